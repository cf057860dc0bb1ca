"""Rewrites of a project's times and calendar that the kernels rely on, or run faster for."""

from dataclasses import replace

import numpy as np

from rcpsp.model.limits import NEVER
from rcpsp.prepare.arrays import LAG, Arrays, InfeasibleError


def fit_timeline(arrays: Arrays) -> Arrays:
    """Every mode must fit each resource's highest capacity."""
    can_split = arrays.preemptive & (arrays.most(arrays.duration) > 1)
    arrays = replace(arrays, preemptive=can_split) if arrays.preemptive.any() else arrays
    return _close_calendar(_divide_times(_reserve_fixed(arrays)))


def _reserve_fixed(arrays: Arrays) -> Arrays:
    """Take what pinned activities need out of the calendar, so that no list can take it first."""
    pinned = (arrays.latest_start != NEVER) & ~arrays.preemptive
    if not pinned.any():
        return arrays
    pinned &= np.diff(arrays.first_mode) == 1
    modes = arrays.first_mode[:-1][pinned]
    starts = arrays.latest_start[pinned]
    finishes = starts + arrays.duration[modes]
    step_time = np.unique(np.concatenate([arrays.step_time, starts, finishes]))
    change = np.zeros((len(step_time), len(arrays.resource_ids)), np.int64)
    np.add.at(change, step_time.searchsorted(starts), arrays.demand[modes])
    np.subtract.at(change, step_time.searchsorted(finishes), arrays.demand[modes])
    free = arrays.step_capacity[arrays.step_time.searchsorted(step_time, "right") - 1]
    free -= change.cumsum(axis=0)

    for step, column in np.argwhere(free < 0)[:1]:
        time = step_time[step]
        active = (starts <= time) & (time < finishes) & (arrays.demand[modes, column] > 0)
        names = ", ".join(repr(arrays.ids[each]) for each in arrays.owner[modes[active]][:10])
        raise InfeasibleError(
            f"the fixed starts of {names} need more of resource "
            f"{arrays.resource_ids[column]!r} than it has at time {time}"
        )
    demand = arrays.demand.copy()
    demand[modes] = 0
    return replace(arrays, demand=demand, step_time=step_time, step_capacity=free)


def _divide_times(arrays: Arrays) -> Arrays:
    """Without splitting, every start in a left-shifted schedule is a multiple of the times' gcd."""
    if arrays.preemptive.any() or arrays.sampled or np.gcd.reduce(arrays.duration) == 1:
        return arrays
    pinned = arrays.latest_start[arrays.latest_start != NEVER]
    times = (arrays.duration, arrays.links[:, LAG], arrays.release, arrays.step_time, pinned)
    unit = int(np.gcd.reduce(np.concatenate(times))) or 1
    links = arrays.links.copy()
    links[:, LAG] //= unit
    return replace(
        arrays,
        unit=unit,
        links=links,
        duration=arrays.duration // unit,
        release=arrays.release // unit,
        step_time=arrays.step_time // unit,
        deadline=np.where(arrays.deadline == NEVER, NEVER, arrays.deadline // unit),
        latest_start=np.where(arrays.latest_start == NEVER, NEVER, arrays.latest_start // unit),
    )


def _close_calendar(arrays: Arrays) -> Arrays:
    """Give a mode that fits only inside a raised window a place to go, too late to be valid.

    If a project has a schedule, it has one that ends by `end`, so that deadline loses none.
    """
    if len(arrays.step_time) == 1 or (arrays.demand <= arrays.step_capacity[-1]).all():
        return arrays
    end = arrays.last_event + arrays.serial_length + 1
    peak = np.maximum(arrays.step_capacity.max(axis=0), arrays.demand.max(axis=0))
    return replace(
        arrays,
        step_time=np.append(arrays.step_time, end),
        step_capacity=np.vstack([arrays.step_capacity, peak]),
        deadline=np.minimum(arrays.deadline, end),
    )
