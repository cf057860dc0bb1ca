"""The stage in which preemptive activities are chains of parts, which a list can interleave."""

import numpy as np

from rcpsp._core.data.instance import Instance
from rcpsp.engine import portfolio
from rcpsp.engine.allowance import Allowance, Limits
from rcpsp.engine.stage import Stage
from rcpsp.prepare.arrays import Arrays, InfeasibleError, Longs
from rcpsp.prepare.bounds import simple_bound
from rcpsp.prepare.parts import cut_into_parts, cuts_of, even_cuts
from rcpsp.prepare.prepared import Prepared
from rcpsp.prepare.schedules import to_solution
from rcpsp.prepare.timeline import finish_to_start

_MOST_PARTS = 800  # in all
_MOST_EACH = 10
_SMALL = 40  # activities, up to which other modes than the best schedule's are tried
_FIRST_MODES_SHARE = 0.3
_DRAWS = 40  # of other modes
_MOST_TRIES = 16  # that what is left is shared between


def spend(stage: Stage, limits: Limits) -> None:
    """Parts cannot change their modes, so each choice of modes is a search of its own."""
    run, arrays, allowance = stage.run, stage.instance.arrays, Allowance.of(stage.run, limits)
    most = min((_MOST_PARTS - arrays.size) // int(arrays.preemptive.sum()) + 1, _MOST_EACH)
    if run.is_over or limits.is_spent:
        return
    if most < 2:
        portfolio.spend(stage, limits)
        return
    modes = stage.prepared.affordable
    modes = arrays.first_mode[:-1].astype(np.int64) if modes is None else modes
    cuts = [set[int]() for _ in arrays.ids]
    if run.best is not None:
        solution = to_solution(arrays, run.best)
        modes, cuts = solution[2].astype(np.int64), cuts_of(arrays, solution)
    explores = arrays.multi_mode and arrays.size <= _SMALL
    if arrays.meets_budgets(modes):
        cuts = [a | b for a, b in zip(cuts, even_cuts(arrays, modes, most), strict=True)]
        if parts := _as_stage(stage, cut_into_parts(arrays, modes, cuts)):
            portfolio.spend(parts, allowance.left(_FIRST_MODES_SHARE if explores else 1))
    if explores:
        _try_other_modes(stage, modes, most, allowance)


def _try_other_modes(stage: Stage, modes: Longs, most: int, allowance: Allowance) -> None:
    run, arrays, rng = stage.run, stage.instance.arrays, np.random.default_rng(stage.run.seed)
    drawn = dict.fromkeys(tuple(_vary(arrays, modes, rng)) for _ in range(_DRAWS))
    choices = [other for other in map(np.array, drawn) if arrays.meets_budgets(other)]
    for done, other in enumerate(choices):
        if run.is_over or allowance.left().is_spent:
            return
        if parts := _as_stage(stage, cut_into_parts(arrays, other, even_cuts(arrays, other, most))):
            parts.breed(allowance.left(1 / min(len(choices) - done, _MOST_TRIES)))


def _as_stage(stage: Stage, parts: Arrays) -> Stage | None:
    """None if these parts cannot do better than the best schedule."""
    instance, incumbent = Instance(finish_to_start(parts)), stage.incumbent
    try:
        bound = simple_bound(instance)
    except InfeasibleError:
        return None
    if not parts.terms and incumbent is not None and bound >= incumbent:
        return None
    return Stage(
        stage.run, instance, Prepared(instance, bound, None), stage.trusted, stage.population
    )


def _vary(arrays: Arrays, modes: Longs, rng: np.random.Generator) -> Longs:
    """With other modes, at random, for one activity or two."""
    counts, other = np.diff(arrays.first_mode), modes.copy()
    for activity in rng.choice(np.flatnonzero(counts > 1), rng.integers(1, 3)).tolist():
        first = arrays.first_mode[activity]
        other[activity] = (
            first + (modes[activity] - first + rng.integers(1, counts[activity])) % counts[activity]
        )
    return other
