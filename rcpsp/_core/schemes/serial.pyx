"""The serial schedule generation scheme (Kelley 1963).

Each activity of a list, in turn, starts at the earliest time at which its predecessors have
finished and its resources are free for its whole duration. Some list gives a shortest schedule,
so a search need only look among lists.

This module has the lean loop for plain projects, and hands any other to `general`. It reads a
solution's `order` and `mode`, and writes its `start`, `finish` and `done`; see solution.pxd.
"""

from libc.stdint cimport uint64_t

from rcpsp._core.data.problem cimport NEVER, Layout, Network, Time
from rcpsp._core.data.solution cimport LANES, skipped_past
from rcpsp._core.profile.free_capacity cimport (
    AnyRows,
    AnyWords,
    FourRows,
    Kind,
    OneRow,
    OneWord,
    Profile,
    TwoRows,
    book,
    find_runs,
    probe,
    reset_profile,
    resolve,
)
from rcpsp._core.profile.grid cimport GRID_DENSE
from rcpsp._core.schemes.general cimport decode_general
from rcpsp._core.schemes.multi_mode cimport may_switch, switch_mode


# Tags, as for the kinds of profile: with all lanes in use, the loops over them unroll.
cdef struct AllLanes:
    char tag
cdef struct SomeLanes:
    char tag

ctypedef fused Lanes:
    AllLanes
    SomeLanes


cdef bint decode(
    const Problem* problem, Workspace* work, Solution* solutions, int count
) noexcept nogil:
    """One pass over each of up to `LANES` solutions, which share a direction.

    In a plain project, lists must respect the links. A caller that cannot be sure of that sets
    all of `done` to NEVER first, and gets False if a list does not.
    """
    cdef const Layout* layout = &problem.layout
    cdef int lane
    if not problem.plain:
        for lane in range(count):
            decode_general(problem, work, &solutions[lane], True)
        return True
    if layout.rows == GRID_DENSE:
        return _decode_plain(<FourRows*>NULL, problem, work, solutions, count)
    if layout.rows == 2:
        return _decode_plain(<TwoRows*>NULL, problem, work, solutions, count)
    if layout.rows == 1:
        return _decode_plain(<OneRow*>NULL, problem, work, solutions, count)
    if layout.stride:
        return _decode_plain(<AnyRows*>NULL, problem, work, solutions, count)
    if layout.words == 1:
        return _decode_plain(<OneWord*>NULL, problem, work, solutions, count)
    return _decode_plain(<AnyWords*>NULL, problem, work, solutions, count)


cdef inline bint _decode_plain(
    Kind* kind, const Problem* problem, Workspace* work, Solution* solutions, int count
) noexcept nogil:
    if count == LANES:
        return _lockstep(kind, <AllLanes*>NULL, problem, work, solutions, count)
    return _lockstep(kind, <SomeLanes*>NULL, problem, work, solutions, count)


cdef bint _lockstep(
    Kind* kind, Lanes* lanes, const Problem* problem, Workspace* work, Solution* solutions,
    int count,
) noexcept nogil:
    """Placing an activity is a chain of steps that each wait for the last, so each step is taken
    for all the lists before the next, and the processor overlaps them.
    """
    # Local copies: a store to the grid could alias anything that is reached through a pointer.
    cdef Layout layout = problem.layout
    cdef Network network = problem.network[solutions.backward]
    cdef Profile* profiles = work.profiles
    cdef const Time* duration = problem.duration
    cdef bint skipping = work.longest_search > 0
    cdef bint switching = False, dense = network.first_further[problem.size] > 0
    cdef Py_ssize_t[LANES] activities
    cdef int[LANES] modes
    cdef uint64_t[LANES] hints
    cdef double[LANES] ready
    cdef Time[LANES] times, starts, past
    cdef Py_ssize_t position, lane
    cdef Time start, length, latest = 0
    cdef Solution* solution
    if Lanes is AllLanes:
        count = LANES

    for lane in range(count):
        reset_profile(&profiles[lane], problem, False, 0)
        past[lane] = 0
        switching |= solutions[lane].switching.rate > 0

    for position in range(problem.size):
        for lane in range(count):
            activities[lane] = solutions[lane].order[position]
            modes[lane] = solutions[lane].mode[activities[lane]]
        for lane in range(count):
            ready[lane] = _last_of_four(
                solutions[lane].done, network.leading + 4 * activities[lane]
            )
        if dense:
            for lane in range(count):
                solution = &solutions[lane]
                ready[lane] = _last_of_rest(&network, solution.done, activities[lane], ready[lane])
        for lane in range(count):
            times[lane] = <Time>ready[lane]
            latest |= times[lane]
        if latest >= NEVER:
            for lane in range(count):
                profiles[lane].used = problem.horizon
            return False
        if skipping:
            for lane in range(count):
                times[lane] = max(times[lane], past[lane])

        for lane in range(count):
            hints[lane] = probe(kind, &layout, &profiles[lane], modes[lane], times[lane])
        for lane in range(count):
            hints[lane] = find_runs(kind, &layout, modes[lane], hints[lane])
        for lane in range(count):
            starts[lane] = resolve(
                kind, &layout, &profiles[lane], modes[lane], duration[modes[lane]], times[lane],
                hints[lane],
            )
        if skipping:
            for lane in range(count):
                past[lane] += skipped_past(work, starts[lane] - times[lane])
        if switching:
            for lane in range(count):
                solution = &solutions[lane]
                if may_switch(solution):
                    starts[lane] = switch_mode(
                        kind, problem, &profiles[lane], solution, activities[lane], times[lane],
                        starts[lane],
                    )
                    modes[lane] = solution.mode[activities[lane]]
        for lane in range(count):
            solution, start, length = &solutions[lane], starts[lane], duration[modes[lane]]
            solution.start[activities[lane]] = start
            solution.finish[activities[lane]] = start + length
            solution.done[activities[lane]] = start + length
            book(kind, &layout, &profiles[lane], modes[lane], start, length)

    for lane in range(count):
        solution = &solutions[lane]
        ready[lane] = _last_of_four(solution.done, network.leading + 4 * problem.size)
        solution.makespan = <Time>_last_of_rest(&network, solution.done, problem.size, ready[lane])
        solution.settled = True
        profiles[lane].used = solution.makespan
    return True


cdef inline double _last_of_rest(
    const Network* network, const double* finish, Py_ssize_t activity, double time
) noexcept nogil:
    """When the predecessors after the first four have finished, or `time` if that is later."""
    cdef const int* group = network.further + network.first_further[activity]
    cdef const int* end = network.further + network.first_further[activity + 1]
    cdef double other = 0
    while group != end:
        time = max(time, _last_of_four(finish, group))
        other = max(other, _last_of_four(finish, group + 4))
        group += 8
    return max(time, other)


cdef inline double _last_of_four(const double* finish, const int* group) noexcept nogil:
    return max(max(finish[group[0]], finish[group[1]]), max(finish[group[2]], finish[group[3]]))
