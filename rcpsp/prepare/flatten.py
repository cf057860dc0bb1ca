"""A `Project` as `Arrays`, with a mode for each listed mode and each value of a duration range."""

import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import compress
from typing import TypeAlias

import numpy as np

from rcpsp.model import Activity, InputError, Project, Resource
from rcpsp.model.limits import MAX_CELLS, MAX_HORIZON
from rcpsp.model.values import Amount, exact
from rcpsp.prepare.arrays import NEVER, Arrays, Longs
from rcpsp.prepare.scaling import Exact, scale

_Amounts: TypeAlias = Mapping[str, Exact | float]
_Uses: TypeAlias = tuple[list[int], list[Exact | float]]  # modes, and their amounts
_KINDS = {"FS": (1, 0), "SS": (0, 0), "FF": (1, 1), "SF": (0, 1)}


def flatten(
    project: Project, *, most_durations: int | None = None, cautious: bool = True
) -> Arrays:
    """A range of more than `most_durations` is sampled. `cautious` is as in `scale`."""
    activities = project.activities
    resources = {resource.id: resource for resource in project.resources}
    renewable = [resource for resource in project.resources if resource.renewable]
    budgets = [resource for resource in project.resources if not resource.renewable]
    ranged = np.array([type(activity.duration) is tuple for activity in activities], bool)
    counts = np.array([len(activity.modes) or 1 for activity in activities], np.int64)
    counts[ranged] += np.array([*map(_width, compress(activities, ranged))], np.int64)
    sampled = ranged & (counts > (most_durations or NEVER))
    _check_cells(int(np.where(sampled, most_durations or 0, counts).sum()), len(resources))

    rows: list[int] = []
    demands: list[_Amounts] = []
    for position, activity in enumerate(activities):
        for listed, duration, amounts in _modes(activity, resources, most_durations):
            rows += (position, listed, duration)
            demands.append(amounts)
    owner, listed_as, durations = np.array(rows, np.int64).reshape(-1, 3).T.copy()
    used = _by_resource(demands, resources)

    edges = {edge for each in renewable for w in each.windows for edge in (w.start, w.end)}
    step_time = np.array(sorted(edges | {0}), np.int64)
    _check_cells(len(step_time), len(renewable))
    limit = (1 << 61) // (len(activities) + 2)  # so that a sum over all activities cannot overflow
    demand, step_capacity, fine = _tabulate(renewable, used, len(owner), step_time, limit, cautious)
    cost, budget, also_fine = _tabulate(budgets, used, len(owner), step_time[:1], limit, cautious)

    demand[durations == 0] = 0

    fixed = _times([activity.fixed_start for activity in activities])
    release = _times([activity.release for activity in activities])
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
        sampled=bool(sampled.any()),
    )
    if arrays.last_event + arrays.serial_length > MAX_HORIZON:
        raise InputError(f"the durations and lags add up to more than {MAX_HORIZON:,} periods")
    return arrays


def _width(activity: Activity) -> int:
    duration = activity.duration
    return duration[1] - duration[0] if isinstance(duration, tuple) else 0


def _check_cells(rows: int, resources: int) -> None:
    if rows * max(resources, 10) > MAX_CELLS:
        raise InputError(
            f"{rows:,} modes, durations or window edges are too many for {resources:,} resources: "
            f"their product may be at most {MAX_CELLS:,}, counting at least 10 resources"
        )


def _modes(
    activity: Activity, resources: Mapping[str, Resource], most_durations: int | None
) -> Iterable[tuple[int, int, _Amounts]]:
    duration = activity.duration
    if isinstance(duration, int):
        return ((0, duration, activity.demands),)
    if duration is None:
        return ((listed, mode.duration, mode.demands) for listed, mode in enumerate(activity.modes))

    def spread(length: int) -> _Amounts:
        return {
            name: Fraction(exact(work), length if resources[name].renewable else 1)
            for name, work in activity.work.items()
        }

    return (
        (length - duration[0], length, {**activity.demands, **spread(length)})
        for length in _durations(activity, *duration, resources, most_durations)
    )


def _durations(
    activity: Activity, low: int, high: int, resources: Mapping[str, Resource], most: int | None
) -> Sequence[int]:
    if most is None or high - low < most:
        return range(low, high + 1)
    # The shortest duration that can run must stay, or the critical path would be no bound.
    for name, work in activity.work.items():
        resource = resources[name]
        peak = exact(max(_levels(resource)))
        if resource.renewable and peak:
            low = min(max(low, math.ceil(Fraction(exact(work), peak))), high)
    spread = np.geomspace(max(low, 1), high, most // 2).round().clip(low, high)
    return sorted({low, high, *map(int, spread)})


def _levels(resource: Resource) -> list[Amount]:
    return [resource.capacity, *(window.capacity for window in resource.windows)]


def _by_resource(demands: Sequence[_Amounts], resources: Iterable[str]) -> dict[str, _Uses]:
    used: dict[str, _Uses] = {name: ([], []) for name in resources}
    for mode, amounts in enumerate(demands):
        for name, amount in amounts.items():
            modes, values = used[name]
            modes.append(mode)
            values.append(amount)
    return used


def _tabulate(
    resources: Sequence[Resource],
    used: Mapping[str, _Uses],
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
        levels = _levels(resource)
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
