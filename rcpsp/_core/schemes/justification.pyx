"""Forward-backward justification (Valls, Ballestin and Quintanilla 2005).

The activities of a schedule are taken by falling finish, and each is shifted as far right as it
goes. That is a pass of the serial scheme in reversed time. The same again shifts them back to the
left, and gaps close on the way. Each activity of a plain project still finds its old place free,
so the schedule never gets longer.

A solution's `start` and `finish`, each (size,), are in its own direction of time, and its `order`
(size,) is overwritten with the list for the next pass.
"""

from rcpsp._core.data.solution cimport copy_solution
from rcpsp._core.schemes.lists cimport list_by_falling_finish, respect_links
from rcpsp._core.schemes.serial cimport decode


cdef void reverse_direction(
    const Problem* problem, Workspace* work, Solution* solution
) noexcept nogil:
    """Set up the pass that justifies a decoded solution the other way."""
    list_by_falling_finish(problem, work, solution, solution.order)
    solution.backward = not solution.backward
    solution.mirror = solution.makespan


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
            solution = &solutions[lane]
            reverse_direction(problem, work, solution)
            if problem.overlapping:
                respect_links(problem, work, solution.backward, solution.order)
        decode(problem, work, solutions, count)
    for lane in range(0 if problem.plain else count):
        solution = &solutions[lane]
        if solution.lateness > spares[lane].lateness or solution.makespan > spares[lane].makespan:
            copy_solution(problem, solution, &spares[lane])
