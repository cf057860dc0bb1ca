"""Whether any choice of modes meets all the budgets."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from rcpsp.prepare.arrays import Arrays, InfeasibleError, Longs

_WEIGHINGS = 30
_MOST_STATES = 4_000_000  # over all activities


def find_affordable_modes(arrays: Arrays, out_of_time: Callable[[], bool]) -> Longs | None:
    """Modes that meet the budgets, or None if that cannot be decided cheaply."""
    if not arrays.budget_ids:
        return None
    least = arrays.least(arrays.cost)
    extra, spare = arrays.cost - least[arrays.owner], arrays.budget - least.sum(axis=0)

    # Weigh the budgets into one. Its cheapest modes meet them all, or show which to weigh more.
    shares = extra / np.maximum(spare, 1)
    weights = np.ones(len(spare))
    for attempt in range(_WEIGHINGS):
        modes = arrays.cheapest((shares * weights).sum(axis=1))
        if (extra[modes].sum(axis=0) <= spare).all():
            return modes
        used = shares[modes].sum(axis=0)
        if (used * weights).sum() > weights.sum() * (1 + 1e-6):
            raise _impossible(arrays)
        if out_of_time():
            return None
        weights *= 1 + (used / used.max() - 1) * 4 / (attempt + 5)
        weights /= weights.max()
    return _enumerate(arrays, extra, spare, weights / np.maximum(spare, 1), out_of_time)


def make_affordable(arrays: Arrays, modes: Longs, affordable: Longs) -> Longs:
    """`modes`, with some taken from `affordable` if need be: those that save most by the period."""
    excess = arrays.cost[modes].sum(axis=0) - arrays.budget
    if (excess <= 0).all():
        return modes
    savings = arrays.cost[modes] - arrays.cost[affordable]
    delays = np.maximum(arrays.duration[affordable] - arrays.duration[modes], 0) + 1
    weights = np.where(excess > 0, 1, 0.5) / np.maximum(arrays.budget, 1)
    order = np.argsort(-(savings * weights).sum(axis=1) / delays, kind="stable")
    changed = order[: 1 + np.argmax((savings[order].cumsum(axis=0) >= excess).all(axis=1))]
    mixed = modes.copy()
    mixed[changed] = affordable[changed]
    return mixed


def _enumerate(
    arrays: Arrays,
    extra: Longs,
    spare: Longs,
    weights: NDArray[np.float64],
    out_of_time: Callable[[], bool],
) -> Longs | None:
    """Dynamic programming over what is spent. It is exact unless the states grow too many."""
    weighed = (extra * weights).sum(axis=1)
    cheapest = weighed[arrays.cheapest(weighed)]
    room = (spare * weights).sum() * (1 + 1e-6) + 1e-6 - (cheapest.sum() - cheapest.cumsum())
    width = max(_MOST_STATES // extra.size, 8)
    states = np.zeros((1, len(spare)), np.int64)
    trail: list[Longs] = []
    exact = True
    for activity in range(arrays.size):
        options = extra[arrays.first_mode[activity] : arrays.first_mode[activity + 1]]
        states = (states[:, None] + options).reshape(-1, len(spare))
        totals = (states * weights).sum(axis=1)
        kept = np.flatnonzero((states <= spare).all(axis=1) & (totals <= room[activity]))
        if not len(kept) and exact:
            raise _impossible(arrays)
        if not len(kept) or out_of_time():
            return None
        kept = kept[_undominated(states[kept])]
        if len(kept) > width:
            kept, exact = kept[np.argsort(totals[kept], kind="stable")[:width]], False
        states = states[kept]
        trail.append(kept)

    modes, state = arrays.first_mode[:-1].astype(np.int64), 0
    for activity in reversed(range(arrays.size)):
        count = int(arrays.first_mode[activity + 1] - arrays.first_mode[activity])
        state, option = divmod(int(trail[activity][state]), count)
        modes[activity] += option
    return modes


def _undominated(states: Longs) -> Longs:
    """All the states that matter, and with more than two budgets some that do not."""
    order = np.lexsort(states.T[::-1])
    ranked = states[order]
    above = np.minimum.accumulate(ranked) if states.shape[1] == 2 else ranked
    return order.compress(np.append(True, (ranked[1:] < above[:-1]).any(axis=1)))


def _impossible(arrays: Arrays) -> InfeasibleError:
    names = " and ".join(map(repr, arrays.budget_ids))
    return InfeasibleError(f"no choice of modes stays within the budgets {names} together")
