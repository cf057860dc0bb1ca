"""A project in its simplest equivalent form: without whatever cannot bind.

The fastest searches need the fewest features, so the way a project is spelt must not hide them.
"""

from dataclasses import replace
from graphlib import TopologicalSorter

import numpy as np

from rcpsp._core.data.instance import Instance
from rcpsp.model.limits import NEVER
from rcpsp.prepare.arrays import (
    FROM_FINISH,
    LAG,
    PREDECESSOR,
    SUCCESSOR,
    TIMETABLE,
    TO_FINISH,
    Arrays,
)

_LARGEST_CLOSED = 10_000  # activities; the closure of the links has a bit for each pair


def drop_loose_resources(arrays: Arrays) -> Arrays:
    """Without the resources that could serve all their users at once."""
    binding = arrays.most(arrays.demand).sum(axis=0) > arrays.step_capacity.min(axis=0)
    if terms := arrays.terms:
        binding |= terms.peak > 0
        terms = replace(terms, peak=terms.peak[binding])
    if binding.all() and len(arrays.step_time) == 1:
        return arrays
    capacity = arrays.step_capacity[:, binding]
    changes = np.append(True, np.diff(capacity, axis=0).any(axis=1))
    return replace(
        arrays,
        resource_ids=tuple(id for id, b in zip(arrays.resource_ids, binding, strict=True) if b),
        demand=np.ascontiguousarray(arrays.demand[:, binding]),
        step_time=arrays.step_time[changes],
        step_capacity=np.ascontiguousarray(capacity[changes]),
        terms=terms,
    )


def drop_implied(instance: Instance) -> Instance:
    """Without the releases, and the links that allow an overlap, which other links imply."""
    arrays = instance.arrays
    if instance.plain:
        return instance
    simpler = _drop_implied_links(_drop_implied_releases(instance))
    return instance if simpler is arrays else Instance(simpler)


def drop_beyond(arrays: Arrays, end: int) -> Arrays:
    """Without the deadlines and changes of capacity from `end` on.

    The schedules that end by then are the same, so no shortest one is lost or gained.
    """
    if arrays.terms:
        return arrays
    steps = max(int(arrays.step_time.searchsorted(end)), 1)
    far = (arrays.deadline >= end) & (arrays.deadline != NEVER)
    if steps < len(arrays.step_time) and (arrays.demand <= arrays.step_capacity[steps - 1]).all():
        arrays = replace(
            arrays, step_time=arrays.step_time[:steps], step_capacity=arrays.step_capacity[:steps]
        )
    return replace(arrays, deadline=np.where(far, NEVER, arrays.deadline)) if far.any() else arrays


def _drop_implied_releases(instance: Instance) -> Arrays:
    arrays = instance.arrays
    if not arrays.release.any():
        return arrays
    links = arrays.links[(arrays.links[:, TO_FINISH] == 0) & (arrays.links[:, TIMETABLE] < 0)]
    ends = np.array(instance.earliest_times())[links[:, FROM_FINISH], links[:, PREDECESSOR]]
    linked = np.zeros(arrays.size, np.int64)
    np.maximum.at(linked, links[:, SUCCESSOR], ends + links[:, LAG])
    implied = (arrays.release > 0) & (arrays.release <= linked) & (arrays.latest_start == NEVER)
    return replace(arrays, release=arrays.release * ~implied) if implied.any() else arrays


def _drop_implied_links(arrays: Arrays) -> Arrays:
    links = arrays.links
    strict = (links[:, FROM_FINISH] == 1) & (links[:, TO_FINISH] == 0) & (links[:, LAG] >= 0)
    doubtful = np.flatnonzero(~strict & (links[:, LAG] <= 0))
    lean = not (arrays.timetables or len(arrays.max_links))  # or else little is gained
    if not (lean and len(doubtful)) or arrays.size > _LARGEST_CLOSED:
        return arrays
    direct: dict[int, list[int]] = {activity: [] for activity in range(arrays.size)}
    for first, second in links[strict, :2].tolist():
        direct[second].append(first)
    before = [0] * arrays.size  # a bit for each activity that has finished when this one starts
    for activity in TopologicalSorter(direct).static_order():
        for other in direct[activity]:
            before[activity] |= before[other] | 1 << other
    implied = [before[second] >> first & 1 for first, second in links[doubtful, :2].tolist()]
    if not any(implied):
        return arrays
    return replace(arrays, links=np.delete(links, doubtful.compress(implied), axis=0))
