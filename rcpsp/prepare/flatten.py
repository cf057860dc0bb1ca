"""A `Project` as `Arrays`, with a mode for each listed mode and each value of a duration range."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import TypeAlias

import numpy as np

from rcpsp._core.data.columns import activity_table, link_tables, mode_table
from rcpsp.model import InputError, Objective, Project, Resource
from rcpsp.model.limits import MAX_HORIZON, NEVER
from rcpsp.model.objective import MAKESPAN
from rcpsp.model.sizes import check_cells
from rcpsp.model.values import exact
from rcpsp.prepare.arrays import Arrays, Longs
from rcpsp.prepare.ranges import spread_range
from rcpsp.prepare.scaling import scale
from rcpsp.prepare.terms import tabulate_terms
from rcpsp.prepare.timetables import number_timetables

# A resource's amounts by mode: the whole ones, and the others.
_Uses: TypeAlias = tuple[Longs, Mapping[int, Fraction | float]]


def flatten(
    project: Project,
    *,
    most_durations: int | None = None,
    cautious: bool = True,
    objective: Objective = MAKESPAN,
) -> Arrays:
    """A range of more than `most_durations` is sampled. `cautious` is as in `scale`."""
    activities = project.activities
    resources = {resource.id: resource for resource in project.resources}
    renewable = [resource for resource in project.resources if resource.renewable]
    budgets = [resource for resource in project.resources if not resource.renewable]
    ids, table = activity_table(activities)
    counts, shortest, release, deadline, fixed, preemptive, link_counts = table
    ranged = shortest >= 0
    sampled = ranged & (counts > (most_durations or NEVER))
    check_cells(int(np.where(sampled, most_durations or 0, counts).sum()), len(resources))

    ranges = {}
    for position in ranged.nonzero()[0].tolist():
        lengths = range(shortest[position], shortest[position] + counts[position])
        ranges[position] = spread_range(activities[position], lengths, resources, most_durations)
        counts[position] = len(ranges[position])
    owner = np.arange(len(ids), dtype=np.int64).repeat(counts)
    durations, whole, others = mode_table(activities, ranges, resources, len(owner))
    place = np.arange(len(owner)) - (counts.cumsum() - counts)[owner]
    used = dict(zip(resources, zip(whole, others, strict=True), strict=True))

    edges = {edge for each in renewable for w in each.windows for edge in (w.start, w.end)}
    step_time = np.array(sorted(edges | {0}), np.int64)
    check_cells(len(step_time), len(renewable))
    limit = (1 << 61) // (len(activities) + 2)  # so that a sum over all activities cannot overflow
    demand, step_capacity, units, fine = _tabulate(
        renewable, used, len(owner), step_time, limit, cautious
    )
    cost, budget, budget_units, also_fine = _tabulate(
        budgets, used, len(owner), step_time[:1], limit, cautious
    )

    demand[durations == 0] = 0
    links, max_links = link_tables(activities, ids, project.timetables, link_counts.sum())
    terms = None
    if objective != MAKESPAN:
        terms = tabulate_terms(objective, activities, units, budget_units, cost)

    arrays = Arrays(
        ids=ids,
        resource_ids=tuple(resource.id for resource in renewable),
        budget_ids=tuple(resource.id for resource in budgets),
        owner=owner,
        listed=np.where(ranged[owner], durations - shortest[owner], place),
        duration=durations,
        demand=demand,
        cost=cost,
        budget=budget[0],
        step_time=step_time,
        step_capacity=step_capacity,
        links=links,
        max_links=max_links,
        timetable=np.full(len(owner), -1, np.int64),
        frees_breaks=np.zeros(len(owner), bool),
        terms=terms,
        release=np.where(fixed == NEVER, release, np.maximum(release, fixed)),
        deadline=deadline,
        latest_start=fixed,
        preemptive=preemptive.astype(bool),
        ranged=ranged,
        rounded=fine or also_fine,
        sampled=bool(sampled.any()),
    )
    if project.timetables:
        arrays = number_timetables(project, arrays)
    if arrays.last_event + arrays.serial_length > MAX_HORIZON:
        raise InputError(f"the durations and lags add up to more than {MAX_HORIZON:,} periods")
    return arrays


def _tabulate(
    resources: Sequence[Resource],
    used: Mapping[str, _Uses],
    modes: int,
    step_time: Longs,
    limit: int,
    cautious: bool,
) -> tuple[Longs, Longs, dict[str, Fraction], bool]:
    """Amounts by mode, capacities by step, what 1 stands for, and whether any was rounded."""
    by_mode = np.zeros((modes, len(resources)), np.int64)
    by_step = np.zeros((len(step_time), len(resources)), np.int64)
    units, any_rounded = {}, False
    for column, resource in enumerate(resources):
        whole, others = used[resource.id]
        levels = [resource.capacity, *(window.capacity for window in resource.windows)]
        rows = whole.nonzero()[0]
        values = np.concatenate([levels, whole[rows]])
        if not others and values.dtype.kind == "i" and values.max() <= limit:
            common = int(np.gcd.reduce(values)) or 1
            values //= common
            units[resource.id] = Fraction(common)
        else:
            # Fractions are slow and amounts repeat. A float stands for its digits, so it is not
            # the same as an equal fraction.
            amounts = [(type(each), each) for each in (*whole[rows].tolist(), *others.values())]
            distinct = list(dict.fromkeys(amounts))
            scaled, capacities, units[resource.id], rounded = scale(
                [exact(amount) for _, amount in distinct],
                [exact(level) for level in levels],
                limit,
                cautious=cautious,
            )
            as_scaled = dict(zip(distinct, scaled, strict=True))
            rows = np.array([*rows.tolist(), *others], np.intp)
            values = np.array([*capacities, *(as_scaled[amount] for amount in amounts)], np.int64)
            any_rounded |= rounded
        by_mode[rows, column] = values[len(levels) :]
        by_step[:, column] = values[0]
        for window, capacity in zip(resource.windows, values[1:], strict=False):
            by_step[slice(*step_time.searchsorted((window.start, window.end))), column] = capacity
    return by_mode, by_step, units, any_rounded
