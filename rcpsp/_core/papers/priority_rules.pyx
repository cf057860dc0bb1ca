"""The priority rules that seed the genetic algorithm.

Each rule ranks the activities by a critical-path time, a slack or a demand. The arrays of `Floats`
are (size,), by activity.
"""

from rcpsp._core.data.network cimport longest_paths
from rcpsp._core.data.problem cimport Network, demands_of
from rcpsp._core.schemes.lists cimport list_from_keys


cdef enum:
    EARLIEST_START, EARLIEST_FINISH, LATEST_START, LATEST_FINISH
    TOTAL_SLACK, FREE_SLACK, SAFETY_SLACK, GREATEST_DEMAND


cdef void measure_floats(const Problem* problem, const int* mode, Floats* floats) noexcept nogil:
    longest_paths(problem, True, 0, mode, floats.after_finish, floats.after_start)
    floats.length = longest_paths(
        problem, False, 0, mode, floats.earliest_start, floats.earliest_finish
    )


cdef void list_by_rule(
    const Problem* problem, Workspace* work, const Floats* floats, int rule, Solution* solution
) noexcept nogil:
    cdef int activity
    for activity in range(problem.size):
        work.keys[activity] = -_value(problem, floats, rule, activity, solution.mode[activity])
    list_from_keys(problem, work, False, work.keys, solution.order)


cdef inline double _value(
    const Problem* problem, const Floats* floats, int rule, int activity, int mode
) noexcept nogil:
    """The lowest goes first."""
    cdef Time latest_start = floats.length - floats.after_start[activity]
    cdef double demand = 0
    cdef int resource
    if rule == EARLIEST_START:
        return floats.earliest_start[activity]
    if rule == EARLIEST_FINISH:
        return floats.earliest_finish[activity]
    if rule == LATEST_START:
        return latest_start
    if rule == LATEST_FINISH:
        return floats.length - floats.after_finish[activity]
    if rule == TOTAL_SLACK:
        return latest_start - floats.earliest_start[activity]
    if rule == FREE_SLACK:
        return _next_start(&problem.network[1], floats, floats.earliest_start, activity) - (
            floats.earliest_finish[activity]
        )
    if rule == SAFETY_SLACK:  # the free slack of the reversed project
        return _next_start(&problem.network[0], floats, floats.after_finish, activity) - (
            floats.after_start[activity]
        )
    for resource in range(problem.resources):
        demand += demands_of(problem, mode)[resource]
    return -demand * problem.duration[mode]


cdef inline Time _next_start(
    const Network* onward, const Floats* floats, const Time* start, int activity
) noexcept nogil:
    """The first start among the activities that follow, or the end of the project."""
    cdef Time first = floats.length
    cdef int index
    for index in range(onward.first[activity], onward.first[activity + 1]):
        first = min(first, start[onward.links[index].other])
    return first
