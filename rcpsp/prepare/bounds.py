"""The lower bounds that cost almost nothing, and the conflicts that the links alone reveal."""

import numpy as np

from rcpsp._core.data.instance import Instance
from rcpsp.model.limits import NEVER
from rcpsp.prepare.arrays import Arrays, InfeasibleError
from rcpsp.prepare.timetables import shared_timetables


def simple_bound(instance: Instance) -> int:
    """The critical path, or the time that a resource needs for its work, in the arrays' time."""
    arrays = instance.arrays
    starts, finishes = (np.array(times, np.int64) for times in instance.earliest_times())
    for late in np.flatnonzero(starts > arrays.latest_start).tolist():
        time = arrays.scale.to_start(int(starts[late]))
        raise _too_late(arrays, late, "start", time, "its fixed start")
    for late in np.flatnonzero(finishes > arrays.deadline).tolist():
        if arrays.deadline[late] == arrays.closing:
            raise InfeasibleError(
                f"activity {arrays.ids[late]!r} needs more working time than its timetables, "
                "and those of its resources and links, ever have"
            )
        time = arrays.scale.to_finish(int(finishes[late]))
        raise _too_late(arrays, late, "finish", time, "its deadline")
    return max(int(finishes.max(initial=0)), _load_bound(arrays))


def _too_late(arrays: Arrays, activity: int, end: str, time: int, limit: str) -> InfeasibleError:
    working = " in working time" if arrays.timetables or arrays.scale.working else ""
    return InfeasibleError(
        f"activity {arrays.ids[activity]!r} cannot {end} before {time}, "
        f"which is after {limit}, given its links, release time and duration{working}"
    )


def _load_bound(arrays: Arrays) -> int:
    demand = arrays.demand
    if float(demand.max(initial=0)) * arrays.serial_length >= NEVER:
        demand = demand.astype(object)  # Python's integers, which cannot overflow
    totals = arrays.least(demand * arrays.duration[:, None]).sum(axis=0).tolist()
    timetable = np.full(len(totals), -1)
    if arrays.timetables:
        of_users, shared = shared_timetables(arrays)
        timetable[shared] = of_users[shared]
    bound = 0
    for column, capacities in enumerate(arrays.step_capacity.T.tolist()):
        times, working = arrays.step_time.tolist(), None
        if timetable[column] >= 0:
            working = arrays.timetables[timetable[column]]
            times = list(map(working.before, times))
        end = _end_of_work(totals[column], times, capacities)
        bound = max(bound, working.finish_of(end) if working else end)
    return bound


def _end_of_work(work: int, times: list[int], capacities: list[int]) -> int:
    """When a resource with these steps of capacity has done so much, or 0 if it never has."""
    for time, until, capacity in zip(times, [*times[1:], NEVER], capacities, strict=True):
        if 0 < work <= capacity * (until - time):
            return time - work // -capacity
        work -= capacity * (until - time)
    return 0
