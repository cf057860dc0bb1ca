"""Changes to an assignment of activities to periods; assignment.pxd describes its arrays.

To shorten a schedule, a period is dropped and its work is put elsewhere, which overloads some other
periods. Moves and swaps of single periods of work then pass the overload on until it meets idle
capacity. `weight` (periods,) grows wherever it gets stuck, as in the breakout method (Morris 1993).
"""

from libc.math cimport INFINITY
from libc.stdint cimport INT32_MAX, int32_t, uint64_t
from libc.string cimport memcpy, memset

from rcpsp._core.data.problem cimport Problem
from rcpsp._core.periods.assignment cimport (
    may_move,
    measure_earliest,
    measure_latest,
    move,
    overload_after,
    runs_in,
    set_ends,
    splits_added,
    toggle,
)
from rcpsp._core.profile.vector cimport lowest_bit
from rcpsp._core.search.rng cimport below, chance, uniform


cdef enum:
    MOST_TARGETS = 64  # periods that one activity tries in one step


cdef struct Exchange:
    double cost
    int activity
    int target
    int other  # that comes back from there, or `size` for none


cdef void refresh(Assignment* assignment) noexcept nogil:
    """Work everything else out from `present`. A milestone goes as early as it may."""
    cdef const Problem* problem = assignment.problem
    cdef Py_ssize_t index, width = assignment.width
    cdef int period, group, activity
    cdef uint64_t bits
    memset(assignment.finish, 0, problem.size * sizeof(int))
    assignment.overloaded = 0
    for period in range(assignment.periods):
        for index in range(period * width, (period + 1) * width):
            assignment.excess[index] = -assignment.capacity[index]
        for group in range(assignment.groups):
            bits = assignment.present[period * assignment.groups + group]
            while bits:
                activity, bits = 64 * group + lowest_bit(bits), bits & (bits - 1)
                if not assignment.finish[activity]:
                    assignment.start[activity] = period
                assignment.finish[activity] = period + 1
                for index in range(width):
                    assignment.excess[period * width + index] += (
                        assignment.demand[activity * width + index]
                    )
        assignment.overload[period] = overload_after(assignment, period, problem.size, problem.size)
        assignment.overloaded += assignment.overload[period] > 0
    for activity in problem.network[0].order[:problem.size]:
        measure_earliest(assignment, activity)
        if not assignment.finish[activity]:
            assignment.start[activity] = assignment.finish[activity] = assignment.earliest[activity]
    for activity in range(problem.size):
        measure_latest(assignment, activity)


cdef bint drop_period(Assignment* assignment, const Assignment* source, int period) noexcept nogil:
    """Make `assignment` the `source` without that period. False if the links do not allow it."""
    cdef const Problem* problem = source.problem
    cdef size_t row = source.groups * sizeof(uint64_t)
    cdef int activity
    for activity in range(problem.size):
        if runs_in(source, activity, period) and (
            source.latest[activity] - source.earliest[activity] == problem.duration[activity]
        ):
            return False
    assignment.periods = source.periods - 1
    memcpy(assignment.present, source.present, period * row)
    memcpy(
        assignment.present + period * source.groups, source.present + (period + 1) * source.groups,
        (assignment.periods - period) * row,
    )
    refresh(assignment)
    for activity in range(problem.size):
        if runs_in(source, activity, period) and not _add_period(assignment, activity):
            return False
    for activity in range(problem.size):
        if (
            assignment.start[activity] < assignment.earliest[activity]
            or assignment.finish[activity] > assignment.latest[activity]
        ):
            return False
    return True


cdef bint _add_period(Assignment* assignment, int activity) noexcept nogil:
    """Where it adds the least overload."""
    cdef int period, best = -1, none = assignment.problem.size
    cdef int start = assignment.start[activity], finish = assignment.finish[activity]
    cdef bint anywhere = assignment.problem.preemptive[activity] or start == finish
    cdef int32_t added, least = INT32_MAX
    for period in range(assignment.earliest[activity], assignment.latest[activity]):
        if runs_in(assignment, activity, period):
            continue
        if anywhere or period in (start - 1, finish):
            added = overload_after(assignment, period, none, activity) - assignment.overload[period]
            if added < least:
                best, least = period, added
    if best < 0:
        return False
    toggle(assignment, activity, best)
    if start == finish:
        start = finish = best
    set_ends(assignment, activity, min(start, best), max(finish, best + 1))
    return True


cdef int64_t relieve(Assignment* assignment, double* weight, Rng* rng) noexcept nogil:
    """Make the best exchange out of one overloaded period. Returns how many were looked at."""
    cdef int group, activity, none = assignment.problem.size, period = below(
        rng, assignment.periods
    )
    cdef Exchange best = Exchange(INFINITY, none, 0, none)
    cdef int64_t effort = assignment.periods // 16
    cdef uint64_t bits
    while not assignment.overload[period]:
        period = period + 1 if period + 1 < assignment.periods else 0
    for group in range(assignment.groups):
        bits = assignment.present[period * assignment.groups + group]
        while bits:
            activity, bits = 64 * group + lowest_bit(bits), bits & (bits - 1)
            if overload_after(assignment, period, activity, none) < assignment.overload[period]:
                effort += _try_targets(assignment, weight, rng, activity, period, &best)
    if best.cost < 1:
        move(assignment, best.activity, period, best.target)
        if best.other != none:
            move(assignment, best.other, best.target, period)
    if best.cost > -1:
        weight[period] += 1
    return effort + 20


cdef inline int64_t _try_targets(
    const Assignment* assignment, const double* weight, Rng* rng, int activity, int period,
    Exchange* best,
) noexcept nogil:
    cdef int none = assignment.problem.size, earliest = assignment.earliest[activity]
    cdef int room = assignment.latest[activity] - earliest, offset = below(rng, room)
    cdef int group, other, target, _try
    cdef int64_t effort = 0
    cdef uint64_t bits
    for _try in range(min(room, <int>MOST_TARGETS)):
        offset = offset + 1 if offset + 1 < room else 0
        target = earliest + offset
        if not may_move(assignment, activity, period, target):
            continue
        _consider(assignment, weight, rng, period, Exchange(0, activity, target, none), best)
        for group in range(assignment.groups):
            bits = assignment.present[target * assignment.groups + group]
            while bits:
                other, bits = 64 * group + lowest_bit(bits), bits & (bits - 1)
                effort += 1
                if may_move(assignment, other, target, period):
                    _consider(
                        assignment, weight, rng, period, Exchange(0, activity, target, other), best
                    )
    return effort + room // 4


cdef inline void _consider(
    const Assignment* assignment, const double* weight, Rng* rng, int period, Exchange exchange,
    Exchange* best,
) noexcept nogil:
    """Changes of overload are whole numbers. Less than 1 is added for splits, and at random."""
    cdef int activity = exchange.activity, target = exchange.target, other = exchange.other
    cdef int32_t here = overload_after(assignment, period, activity, other)
    if here >= assignment.overload[period]:
        return
    exchange.cost = weight[period] * (here - assignment.overload[period]) + weight[target] * (
        overload_after(assignment, target, other, activity) - assignment.overload[target]
    )
    if exchange.cost > best.cost:
        return
    exchange.cost += 0.1 * (uniform(rng) + 4 + _splits_added(assignment, period, exchange))
    if exchange.cost < best.cost:
        best[0] = exchange


cdef int make_whole(Assignment* assignment, int activity) noexcept nogil:
    """Put a split activity into the first gap that holds all of it. Returns the splits added."""
    cdef int start = assignment.start[activity], finish = assignment.finish[activity]
    cdef int period, gap = 0, pieces = 0, none = assignment.problem.size
    cdef int duration = <int>assignment.problem.duration[activity]
    cdef int end = assignment.earliest[activity]
    if finish - start == duration:
        return 0
    while gap < duration and end < assignment.latest[activity]:
        gap += 1
        if not runs_in(assignment, activity, end):
            gap *= not overload_after(assignment, end, none, activity)
        end += 1
    if gap < duration:
        return 0
    for period in range(start, finish):
        if runs_in(assignment, activity, period):
            pieces += not runs_in(assignment, activity, period + 1)
            toggle(assignment, activity, period)
    for period in range(end - duration, end):
        toggle(assignment, activity, period)
    set_ends(assignment, activity, end - duration, end)
    return 1 - pieces


cdef int rejoin(Assignment* assignment, Rng* rng, double uphill) noexcept nogil:
    """Try to put a period of some activity next to another, with no overload.

    An exchange that adds a split is made at the rate `uphill`. Returns the splits added.
    """
    cdef int none = assignment.problem.size, activity = below(rng, none), added, other
    cdef int start = assignment.start[activity], span = assignment.finish[activity] - start
    if span == 0:
        return 0
    cdef int source = _edge(assignment, rng, activity, start + below(rng, span), True)
    cdef int target = _edge(assignment, rng, activity, start + below(rng, span), False)
    if not may_move(assignment, activity, source, target):
        return 0
    other = none
    if overload_after(assignment, target, none, activity):
        other = _random_member(assignment, rng, target)
        if (
            other == none
            or overload_after(assignment, target, other, activity)
            or overload_after(assignment, source, activity, other)
            or not may_move(assignment, other, target, source)
        ):
            return 0
    added = _splits_added(assignment, source, Exchange(0, activity, target, other))
    if added > 1 or (added == 1 and not chance(rng, uphill)):
        return 0
    move(assignment, activity, source, target)
    if other != none:
        move(assignment, other, target, source)
    return added


cdef inline int _edge(
    const Assignment* assignment, Rng* rng, int activity, int period, bint inside
) noexcept nogil:
    """The period just inside or outside the next end of a piece, in a random direction."""
    cdef int step = 2 * below(rng, 2) - 1
    cdef bint running = runs_in(assignment, activity, period)
    while runs_in(assignment, activity, period + step) == running:
        period += step
    return period if running == inside else period + step


cdef inline int _random_member(const Assignment* assignment, Rng* rng, int period) noexcept nogil:
    cdef int group, count = 0, chosen = assignment.problem.size
    cdef uint64_t bits
    for group in range(assignment.groups):
        bits = assignment.present[period * assignment.groups + group]
        while bits:
            count += 1
            chosen = chosen if below(rng, count) else 64 * group + lowest_bit(bits)
            bits &= bits - 1
    return chosen


cdef inline int _splits_added(
    const Assignment* assignment, int period, Exchange exchange
) noexcept nogil:
    cdef int added = splits_added(assignment, exchange.activity, period, exchange.target)
    if exchange.other != assignment.problem.size:
        added += splits_added(assignment, exchange.other, exchange.target, period)
    return added
