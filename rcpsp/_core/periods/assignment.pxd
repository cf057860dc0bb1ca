# A preemptive schedule as an assignment of activities to periods.
#
# Links always hold in it, but a period may be overloaded. Demands are scaled so that all resources
# have about the same capacity, which lets overloads be added up.
#
# `present` is (periods, groups): a bit for each activity that runs in a period. `excess` is
# (periods, width): load less capacity. `demand` is (size, width), where `width` is the number of
# resources rounded up to four. The other arrays are (size,) or (periods,), as their comments say.

from libc.stdint cimport int32_t, uint64_t

from rcpsp._core.data.problem cimport Network, Problem, Time


cdef struct Assignment:
    const Problem* problem
    const int32_t* demand  # with a row of zeros after the last activity
    const int32_t* capacity  # (periods, width)
    Py_ssize_t groups
    Py_ssize_t width
    int periods
    uint64_t* present
    int32_t* excess
    int32_t* overload  # by period: the sum of the positive excesses
    int overloaded  # periods
    # By activity: where it is, and where its links and time limits would let it be.
    int* start
    int* finish
    int* earliest
    int* latest


cdef inline bint runs_in(const Assignment* assignment, int activity, int period) noexcept nogil:
    if not 0 <= period < assignment.periods:
        return False
    return assignment.present[period * assignment.groups + (activity >> 6)] >> (activity & 63) & 1


cdef inline int32_t overload_after(
    const Assignment* assignment, int period, int leaving, int coming
) noexcept nogil:
    """Either activity may be `size`, for none."""
    cdef Py_ssize_t resource, width = assignment.width
    cdef const int32_t* excess = assignment.excess + period * width
    cdef const int32_t* freed = assignment.demand + leaving * width
    cdef const int32_t* taken = assignment.demand + coming * width
    cdef int32_t over, total = 0
    for resource in range(width):
        over = excess[resource] - freed[resource] + taken[resource]
        total += over & ~(over >> 31)
    return total


cdef inline bint may_move(
    const Assignment* assignment, int activity, int source, int target
) noexcept nogil:
    """Whether a period of an activity may go elsewhere. One that is whole may only slide."""
    cdef int start = assignment.start[activity], finish = assignment.finish[activity]
    if not assignment.earliest[activity] <= target < assignment.latest[activity]:
        return False
    if assignment.problem.preemptive[activity] or finish - start == 1:
        return not runs_in(assignment, activity, target)
    return (source == start and target == finish) or (source == finish - 1 and target == start - 1)


cdef inline int splits_added(
    const Assignment* assignment, int activity, int source, int target
) noexcept nogil:
    """By that move."""
    cdef int lost = (
        runs_in(assignment, activity, source - 1) + runs_in(assignment, activity, source + 1)
    )
    cdef int won = (
        runs_in(assignment, activity, target - 1) + runs_in(assignment, activity, target + 1)
    )
    return lost - won + (source - target == 1 or target - source == 1)


cdef inline void toggle(Assignment* assignment, int activity, int period) noexcept nogil:
    """Put an activity into a period, or take it out. Its ends are left as they were."""
    cdef Py_ssize_t resource, width = assignment.width
    cdef int sign = -1 if runs_in(assignment, activity, period) else 1
    cdef int none = assignment.problem.size
    assignment.present[period * assignment.groups + (activity >> 6)] ^= 1ULL << (activity & 63)
    for resource in range(width):
        assignment.excess[period * width + resource] += (
            sign * assignment.demand[activity * width + resource]
        )
    assignment.overloaded -= assignment.overload[period] > 0
    assignment.overload[period] = overload_after(assignment, period, none, none)
    assignment.overloaded += assignment.overload[period] > 0


cdef inline void move(Assignment* assignment, int activity, int source, int target) noexcept nogil:
    cdef int start = min(assignment.start[activity], target)
    cdef int finish = max(assignment.finish[activity], target + 1)
    toggle(assignment, activity, source)
    toggle(assignment, activity, target)
    while not runs_in(assignment, activity, start):
        start += 1
    while not runs_in(assignment, activity, finish - 1):
        finish -= 1
    set_ends(assignment, activity, start, finish)


cdef inline void set_ends(
    Assignment* assignment, int activity, int start, int finish
) noexcept nogil:
    """And update the room of its neighbours."""
    cdef const Network* network = &assignment.problem.network[0]
    cdef int index
    if start != assignment.start[activity]:
        assignment.start[activity] = start
        for index in range(network[0].first[activity], network[0].first[activity + 1]):
            measure_latest(assignment, network[0].links[index].other)
    if finish != assignment.finish[activity]:
        assignment.finish[activity] = finish
        for index in range(network[1].first[activity], network[1].first[activity + 1]):
            measure_earliest(assignment, network[1].links[index].other)


cdef inline void measure_earliest(Assignment* assignment, int activity) noexcept nogil:
    cdef const Network* network = &assignment.problem.network[0]
    cdef Time time = assignment.problem.release[activity]
    cdef int index
    for index in range(network.first[activity], network.first[activity + 1]):
        time = max(time, assignment.finish[network.links[index].other] + network.links[index].lag)
    assignment.earliest[activity] = <int>time


cdef inline void measure_latest(Assignment* assignment, int activity) noexcept nogil:
    cdef const Problem* problem = assignment.problem
    cdef const Network* onward = &problem.network[1]
    cdef Time time = min(problem.deadline[activity], assignment.periods)
    cdef int index
    time = min(time, problem.latest_start[activity] + problem.duration[activity])
    for index in range(onward.first[activity], onward.first[activity + 1]):
        time = min(time, assignment.start[onward.links[index].other] - onward.links[index].lag)
    assignment.latest[activity] = <int>time
