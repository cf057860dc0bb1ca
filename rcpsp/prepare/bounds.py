"""The lower bounds that cost almost nothing, and the conflicts that the links alone reveal."""

from itertools import repeat

import numpy as np

from rcpsp._core.data.instance import Instance
from rcpsp.model.limits import NEVER
from rcpsp.model.working_time import ALWAYS
from rcpsp.prepare.arrays import Arrays, InfeasibleError

_MOST_CELLS = 20_000_000  # modes times resources times timetables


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
    work, bound = demand * arrays.duration[:, None], 0
    # First all activities in every period, then those of each timetable in its own periods.
    for number, working in enumerate((ALWAYS, *arrays.timetables), start=-1):
        if work.size * (number + 1) > _MOST_CELLS:
            break
        own = work if number < 0 else work * (arrays.timetable == number)[:, None]
        times = list(map(working.before, arrays.step_time.tolist()))
        totals = arrays.least(own).sum(axis=0).tolist()
        ends = map(_end_of_work, totals, repeat(times), arrays.step_capacity.T.tolist())
        bound = max(bound, working.finish_of(max(ends, default=0)))
    return bound


def _end_of_work(work: int, times: list[int], capacities: list[int]) -> int:
    """When a resource with these steps of capacity has done so much, or 0 if it never has."""
    for time, until, capacity in zip(times, [*times[1:], NEVER], capacities, strict=True):
        if 0 < work <= capacity * (until - time):
            return time - work // -capacity
        work -= capacity * (until - time)
    return 0
