"""The lower bounds that cost almost nothing, and the conflicts that the links alone reveal."""

import numpy as np

from rcpsp._core.data.instance import Instance
from rcpsp.model.limits import NEVER
from rcpsp.prepare.arrays import Arrays, InfeasibleError


def simple_bound(instance: Instance) -> int:
    """The critical path, or the time that a resource needs for its work, in `Arrays.unit`."""
    arrays = instance.arrays
    starts, finishes = (np.array(times, np.int64) for times in instance.earliest_times())
    for late in np.flatnonzero(starts > arrays.latest_start).tolist():
        raise _too_late(arrays, late, "start", starts[late], "its fixed start")
    for late in np.flatnonzero(finishes > arrays.deadline).tolist():
        raise _too_late(arrays, late, "finish", finishes[late], "its deadline")
    return max(int(finishes.max(initial=0)), _load_bound(arrays))


def _too_late(arrays: Arrays, activity: int, end: str, time: int, limit: str) -> InfeasibleError:
    return InfeasibleError(
        f"activity {arrays.ids[activity]!r} cannot {end} before {time * arrays.unit}, "
        f"which is after {limit}, given its links, release time and duration"
    )


def _load_bound(arrays: Arrays) -> int:
    demand = arrays.demand
    if float(demand.max(initial=0)) * arrays.serial_length >= NEVER:
        demand = demand.astype(object)  # Python's integers, which cannot overflow
    totals = arrays.least(demand * arrays.duration[:, None]).sum(axis=0).tolist()
    times, bound = arrays.step_time.tolist(), 0
    for work, capacities in zip(totals, arrays.step_capacity.T.tolist(), strict=True):
        for time, until, capacity in zip(times, [*times[1:], NEVER], capacities, strict=True):
            if 0 < work <= capacity * (until - time):
                bound = max(bound, time - work // -capacity)
            work -= capacity * (until - time)
    return bound
