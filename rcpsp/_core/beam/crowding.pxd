# How well each activity of a schedule was packed, which is what prices learn from.
#
# An activity's crowding is the mean sum of the prices of all that runs beside it and its own, over
# the same mean for the whole schedule. A period in which some capacity is reduced is lean through
# no fault of the prices, and counts for little.

from libc.stdint cimport int64_t

from rcpsp._core.data.problem cimport Problem, Time, capacities_in
from rcpsp._core.data.solution cimport Solution, Workspace
from rcpsp._core.schemes.lists cimport list_by_falling_finish, list_by_start


cdef inline void measure_crowding(
    const Problem* problem, Workspace* work, const Solution* solution, const double* price,
    double* crowding,
) noexcept nogil:
    """`price` is (modes,), and `crowding` is (size,)."""
    cdef int* starting = work.lists[0]
    cdef int* finishing = work.lists[1]
    cdef double* periods = work.keys
    cdef int activity, started = 0, unfinished = problem.size
    cdef Time time, now = 0
    cdef double rate = 0, total = 0, counted = 0, length
    cdef bint starts
    list_by_start(problem, work, solution, starting)
    list_by_falling_finish(problem, work, solution, finishing)
    while unfinished:
        activity = finishing[unfinished - 1]
        time = solution.finish[activity]
        starts = started < problem.size and solution.start[starting[started]] <= time
        if starts:
            activity = starting[started]
            time = solution.start[activity]
        length = time - now
        if problem.steps > 1 and length and _is_reduced(problem, solution, (now + time - 1) // 2):
            length *= 0.05
        total, counted, now = total + rate * length, counted + length, time
        rate += price[solution.mode[activity]] * (1 if starts else -1)
        crowding[activity] = total if starts else total - crowding[activity]
        periods[activity] = counted if starts else counted - periods[activity]
        started += starts
        unfinished -= not starts
    for activity in range(problem.size):
        length = solution.finish[activity] - solution.start[activity]
        if length and total > 0:
            rate = crowding[activity] / total - periods[activity] / counted
            crowding[activity] = max(0, 1 + rate * now / length)
        else:
            crowding[activity] = 1


cdef inline bint _is_reduced(
    const Problem* problem, const Solution* solution, Time period
) noexcept nogil:
    cdef const int64_t* usual = capacities_in(problem, problem.steps - 1)
    cdef Py_ssize_t resource, half, step = 0, count = problem.steps
    if solution.backward:
        period = solution.mirror - 1 - period
    while count > 1:
        half = count >> 1
        step += half if problem.step_time[step + half] <= period else 0
        count -= half
    for resource in range(problem.resources):
        if capacities_in(problem, step)[resource] < usual[resource]:
            return True
    return False
