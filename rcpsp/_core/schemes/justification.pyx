"""Forward-backward justification (Valls, Ballestin and Quintanilla 2005).

The activities of a schedule are taken by falling finish, and each is shifted as far right as it
goes. That is a pass of the serial scheme in reversed time. The same again shifts them back to the
left, and gaps close on the way. Unless activities are split, each still finds its old place
free, so the schedule never gets longer. A link to one that has not moved yet counts from where that
one still is, which keeps overlaps and maximum lags intact.

A solution's `start` and `finish`, each (size,), are in its own direction of time, and its `order`
(size,) is overwritten with the list for the next pass.
"""

from rcpsp._core.data.problem cimport Time
from rcpsp._core.data.solution cimport copy_solution
from rcpsp._core.schemes.lists cimport list_by_falling_finish
from rcpsp._core.schemes.serial cimport decode


cdef void reverse_direction(
    const Problem* problem, Workspace* work, Solution* solution
) noexcept nogil:
    """Set up the pass that justifies a decoded solution the other way."""
    cdef Time start, end = solution.makespan
    cdef int activity
    list_by_falling_finish(problem, work, solution, solution.order)
    if solution.backward and not problem.reversible:
        end = max(end, solution.mirror)
    solution.backward = not solution.backward
    solution.mirror = 0 if problem.reversible else min(end, problem.horizon - problem.serial_length)
    solution.estimated = problem.overlapping
    for activity in range(problem.size if problem.overlapping else 0):
        start = min(end - solution.finish[activity], problem.latest_estimate)
        solution.finish[activity] = min(end - solution.start[activity], problem.latest_estimate)
        solution.start[activity], solution.done[activity] = start, solution.finish[activity]


cdef void justify_twice(
    const Problem* problem, Workspace* work, Solution* solutions, Solution* spares, int count
) noexcept nogil:
    """Right, then left. Where that can do harm, `spares` keep each solution to fall back on."""
    cdef Solution* solution
    cdef int lane, _direction
    for lane in range(0 if problem.plain else count):
        copy_solution(problem, &spares[lane], &solutions[lane])
    for _direction in range(2):
        for lane in range(count):
            reverse_direction(problem, work, &solutions[lane])
        decode(problem, work, solutions, count)
    for lane in range(0 if problem.plain else count):
        solution = &solutions[lane]
        if solution.lateness > spares[lane].lateness or solution.makespan > spares[lane].makespan:
            copy_solution(problem, solution, &spares[lane])
