"""A `Project` as `Arrays`, with a mode for each listed mode and each value of a duration range."""

import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import TypeAlias

import numpy as np

from rcpsp.model import Activity, InputError, Project, Resource
from rcpsp.model.limits import MAX_CELLS, MAX_HORIZON
from rcpsp.model.values import exact
from rcpsp.prepare.arrays import NEVER, Arrays, Longs
from rcpsp.prepare.scaling import Exact, scale

_Amounts: TypeAlias = Mapping[str, Exact | float]
_KINDS = {"FS": (1, 0), "SS": (0, 0), "FF": (1, 1), "SF": (0, 1)}


def flatten(
    project: Project, *, most_durations: int | None = None, cautious: bool = True
) -> Arrays:
    """A range of more than `most_durations` is sampled. `cautious` is as in `scale`."""
    activities = project.activities
    resources = {resource.id: resource for resource in project.resources}
    renewable = [resource for resource in project.resources if resource.renewable]
    budgets = [resource for resource in project.resources if not resource.renewable]
    counts = [_count_modes(activity) for activity in activities]
    _check_cells(sum(min(count, most_durations or count) for count in counts), len(resources))

    rows: list[int] = []
    used: dict[str, tuple[list[int], list[Exact | float]]] = {name: ([], []) for name in resources}
    for position, activity in enumerate(activities):
        for listed, duration, amounts in _modes(activity, resources, most_durations):
            for name, amount in amounts.items():
                if amount and (duration or not resources[name].renewable):
                    used[name][0].append(len(rows) // 3)
                    used[name][1].append(amount)
            rows += (position, listed, duration)
    owner, listed_as, durations = np.array(rows, np.int64).reshape(-1, 3).T.copy()

    edges = {edge for each in renewable for w in each.windows for edge in (w.start, w.end)}
    step_time = np.array(sorted(edges | {0}), np.int64)
    _check_cells(len(step_time), len(renewable))
    limit = (1 << 61) // (len(activities) + 2)  # so that a sum over all activities cannot overflow
    demand, step_capacity, fine = _tabulate(renewable, used, len(owner), step_time, limit, cautious)
    cost, budget, also_fine = _tabulate(budgets, used, len(owner), step_time[:1], limit, cautious)

    fixed = _times([activity.fixed_start for activity in activities])
    release = _times([activity.release for activity in activities])
    ranged = np.array([isinstance(activity.duration, tuple) for activity in activities], bool)
    arrays = Arrays(
        ids=tuple(activity.id for activity in activities),
        resource_ids=tuple(resource.id for resource in renewable),
        budget_ids=tuple(resource.id for resource in budgets),
        owner=owner,
        listed=listed_as,
        duration=durations,
        demand=demand,
        cost=cost,
        budget=budget[0],
        step_time=step_time,
        step_capacity=step_capacity,
        links=_links(activities),
        release=np.where(fixed == NEVER, release, np.maximum(release, fixed)),
        deadline=_times([activity.deadline for activity in activities]),
        latest_start=fixed,
        preemptive=np.array([activity.preemptive for activity in activities], bool),
        ranged=ranged,
        rounded=fine or also_fine,
        sampled=bool(most_durations and (np.array(counts)[ranged] > most_durations).any()),
    )
    if arrays.last_event + arrays.serial_length > MAX_HORIZON:
        raise InputError(f"the durations and lags add up to more than {MAX_HORIZON:,} periods")
    return arrays


def _count_modes(activity: Activity) -> int:
    if isinstance(activity.duration, tuple):
        return activity.duration[1] - activity.duration[0] + 1
    return len(activity.modes) or 1


def _check_cells(rows: int, resources: int) -> None:
    if rows * max(resources, 10) > MAX_CELLS:
        raise InputError(
            f"{rows:,} modes, durations or window edges are too many for {resources:,} resources: "
            f"their product may be at most {MAX_CELLS:,}, counting at least 10 resources"
        )


def _modes(
    activity: Activity, resources: Mapping[str, Resource], most_durations: int | None
) -> Iterator[tuple[int, int, _Amounts]]:
    if isinstance(activity.duration, int):
        yield 0, activity.duration, activity.demands
    elif activity.duration is None:
        for listed, mode in enumerate(activity.modes):
            yield listed, mode.duration, mode.demands
    else:
        for duration in _durations(activity, *activity.duration, resources, most_durations):
            spread = {
                name: Fraction(exact(work), duration if resources[name].renewable else 1)
                for name, work in activity.work.items()
            }
            yield duration - activity.duration[0], duration, {**activity.demands, **spread}


def _durations(
    activity: Activity, low: int, high: int, resources: Mapping[str, Resource], most: int | None
) -> Sequence[int]:
    if most is None or high - low < most:
        return range(low, high + 1)
    # The shortest duration that can run must stay, or the critical path would be no bound.
    for name, work in activity.work.items():
        resource = resources[name]
        peak = max(exact(level.capacity) for level in (resource, *resource.windows))
        if resource.renewable and peak:
            low = min(max(low, math.ceil(Fraction(exact(work), peak))), high)
    spread = np.geomspace(max(low, 1), high, most // 2).round().clip(low, high)
    return sorted({low, high, *map(int, spread)})


def _tabulate(
    resources: Sequence[Resource],
    used: Mapping[str, tuple[list[int], list[Exact | float]]],
    modes: int,
    step_time: Longs,
    limit: int,
    cautious: bool,
) -> tuple[Longs, Longs, bool]:
    """Amounts by mode, capacities by step, and whether any was rounded."""
    by_mode = np.zeros((modes, len(resources)), np.int64)
    by_step = np.zeros((len(step_time), len(resources)), np.int64)
    any_rounded = False
    for column, resource in enumerate(resources):
        rows, amounts = used[resource.id]
        levels = [resource.capacity, *(window.capacity for window in resource.windows)]
        values = np.array([*levels, *amounts])
        if values.dtype.kind == "i" and values.max() <= limit:
            values //= np.gcd.reduce(values) or 1
        else:
            fractions = [
                exact(amount) if isinstance(amount, float) else amount for amount in amounts
            ]
            scaled, capacities, rounded = scale(
                fractions, [exact(level) for level in levels], limit, cautious=cautious
            )
            values = np.array([*capacities, *scaled], np.int64)
            any_rounded |= rounded
        by_mode[rows, column] = values[len(levels) :]
        by_step[:, column] = values[0]
        for window, capacity in zip(resource.windows, values[1:], strict=False):
            by_step[slice(*step_time.searchsorted((window.start, window.end))), column] = capacity
    return by_mode, by_step, any_rounded


def _links(activities: Sequence[Activity]) -> Longs:
    positions = {activity.id: position for position, activity in enumerate(activities)}
    links = [link for activity in activities for link in activity.after]
    table = np.zeros((len(links), 5), np.int64)
    table[:, 0] = [positions[link.id] for link in links]
    table[:, 1] = np.repeat(np.arange(len(activities)), [len(each.after) for each in activities])
    table[:, 2] = 1
    for row, link in enumerate(links):
        if link.lag or link.kind != "FS":
            table[row, 2:] = (*_KINDS[link.kind], link.lag)
    return table


def _times(values: Sequence[int | None]) -> Longs:
    return np.array([NEVER if value is None else value for value in values], np.int64)
