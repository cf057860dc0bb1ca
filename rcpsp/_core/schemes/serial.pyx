"""The serial scheme: each activity of a list, in turn, goes into the earliest gap that fits.

This module has the lean loop for plain projects, and hands any other to `general`.
"""

from libc.stdint cimport uint64_t

from rcpsp._core.schemes.general cimport decode_general
from rcpsp._core.profile.headers cimport GRID_DENSE
from rcpsp._core.schemes.multi_mode cimport finish_score, may_switch, mode_score, price_score, set_mode
from rcpsp._core.data.solution cimport LANES, given_up
from rcpsp._core.data.problem cimport NEVER, Layout, Network, Time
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
    find,
    glance,
    reset_profile,
    resolve,
    sift,
)


# Tags, as for the kinds of profile: with all lanes in use, the loops over them unroll.
cdef struct AllLanes:
    char tag
cdef struct SomeLanes:
    char tag

ctypedef fused Lanes:
    AllLanes
    SomeLanes


cdef bint decode(const Problem* problem, Workspace* work, Plan* plans, int count) noexcept nogil:
    """One pass over each of up to `LANES` plans, which share a direction.

    In a plain project, lists must respect the links. A caller that cannot be sure of that sets
    all of `done` to NEVER first, and gets False if a list does not.
    """
    cdef const Layout* layout = &problem.layout
    cdef int lane
    if not problem.plain:
        for lane in range(count):
            decode_general(problem, work, &plans[lane], True)
        return True
    if layout.rows == GRID_DENSE:
        return _decode_plain(<FourRows*>NULL, problem, work, plans, count)
    if layout.rows == 2:
        return _decode_plain(<TwoRows*>NULL, problem, work, plans, count)
    if layout.rows == 1:
        return _decode_plain(<OneRow*>NULL, problem, work, plans, count)
    if layout.stride:
        return _decode_plain(<AnyRows*>NULL, problem, work, plans, count)
    if layout.words == 1:
        return _decode_plain(<OneWord*>NULL, problem, work, plans, count)
    return _decode_plain(<AnyWords*>NULL, problem, work, plans, count)


cdef inline bint _decode_plain(
    Kind* kind, const Problem* problem, Workspace* work, Plan* plans, int count
) noexcept nogil:
    if count == LANES:
        return _lockstep(kind, <AllLanes*>NULL, problem, work, plans, count)
    return _lockstep(kind, <SomeLanes*>NULL, problem, work, plans, count)


cdef bint _lockstep(
    Kind* kind, Lanes* lanes, const Problem* problem, Workspace* work, Plan* plans, int count
) noexcept nogil:
    """Placing an activity is a chain of steps that each wait for the last, so each step is taken
    for all the lists before the next, and the processor overlaps them.
    """
    # Local copies: a store to the grid could alias anything that is reached through a pointer.
    cdef Layout layout = problem.layout
    cdef Network network = problem.network[plans.backward]
    cdef Profile* profiles = work.profiles
    cdef const Time* duration = problem.duration
    cdef bint impatient = work.patience > 0
    cdef bint switching = False, dense = network.first_further[problem.size] > 0
    cdef Py_ssize_t[LANES] activities
    cdef int[LANES] modes
    cdef uint64_t[LANES] hints
    cdef double[LANES] ready
    cdef Time[LANES] times, starts, past
    cdef Py_ssize_t position, lane
    cdef Time start, length, latest = 0
    cdef Plan* plan
    if Lanes is AllLanes:
        count = LANES

    for lane in range(count):
        reset_profile(&profiles[lane], problem, False, 0)
        past[lane] = 0
        switching |= plans[lane].switching.rate > 0

    for position in range(problem.size):
        for lane in range(count):
            activities[lane] = plans[lane].order[position]
            modes[lane] = plans[lane].mode[activities[lane]]
        for lane in range(count):
            ready[lane] = _last_of_four(plans[lane].done, network.leading + 4 * activities[lane])
        if dense:
            for lane in range(count):
                plan = &plans[lane]
                ready[lane] = _last_of_rest(&network, plan.done, activities[lane], ready[lane])
        for lane in range(count):
            times[lane] = <Time>ready[lane]
            latest |= times[lane]
        if latest >= NEVER:
            for lane in range(count):
                profiles[lane].used = problem.horizon
            return False
        if impatient:
            for lane in range(count):
                times[lane] = max(times[lane], past[lane])

        for lane in range(count):
            hints[lane] = glance(kind, &layout, &profiles[lane], modes[lane], times[lane])
        for lane in range(count):
            hints[lane] = sift(kind, &layout, modes[lane], hints[lane])
        for lane in range(count):
            starts[lane] = resolve(
                kind, &layout, &profiles[lane], modes[lane], duration[modes[lane]], times[lane],
                hints[lane],
            )
        if impatient:
            for lane in range(count):
                past[lane] += given_up(work, starts[lane] - times[lane])
        if switching:
            for lane in range(count):
                plan = &plans[lane]
                if may_switch(plan):
                    starts[lane] = _switch_mode(
                        kind, problem, &profiles[lane], plan, activities[lane], times[lane],
                        starts[lane],
                    )
                    modes[lane] = plan.mode[activities[lane]]
        for lane in range(count):
            plan, start, length = &plans[lane], starts[lane], duration[modes[lane]]
            plan.start[activities[lane]] = start
            plan.finish[activities[lane]] = start + length
            plan.done[activities[lane]] = start + length
            book(kind, &layout, &profiles[lane], modes[lane], start, length)

    for lane in range(count):
        plan = &plans[lane]
        ready[lane] = _last_of_four(plan.done, network.leading + 4 * problem.size)
        plan.makespan = <Time>_last_of_rest(&network, plan.done, problem.size, ready[lane])
        plan.settled = True
        profiles[lane].used = plan.makespan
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


cdef Time _switch_mode(
    Kind* kind, const Problem* problem, const Profile* profile, Plan* plan, int activity,
    Time time, Time best_start,
) noexcept nogil:
    """Give the activity its mode with the lowest score, and return its start. `best_start` is
    that of its present mode.
    """
    cdef int other, mode, old = plan.mode[activity], best = old
    cdef Time start, length = problem.duration[old]
    cdef double score, fixed, lowest = (
        price_score(plan, old) + finish_score(plan, activity, best_start + length)
    )
    for other in range(problem.first_mode[activity], problem.first_mode[activity + 1] - 1):
        mode = other + (other >= old)
        length = problem.duration[mode]
        fixed = mode_score(problem, plan, activity, mode)
        if fixed + finish_score(plan, activity, time + length) < lowest:
            start = find(kind, &problem.layout, profile, mode, length, time)
            score = fixed + finish_score(plan, activity, start + length)
            if score < lowest:
                best, best_start, lowest = mode, start, score
    if best != old:
        set_mode(problem, plan, activity, best)
    return best_start
