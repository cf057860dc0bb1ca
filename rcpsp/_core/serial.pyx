"""The serial scheme: each activity of a list, in turn, goes into the earliest gap that fits.

This module has the lean loop for plain projects, and hands any other to `general`.
"""

from rcpsp._core.general cimport decode_general, lookback_floor
from rcpsp._core.modes cimport finish_score, may_switch, mode_score, set_mode
from rcpsp._core.plan cimport LANES
from rcpsp._core.problem cimport NEVER, Layout, Network, Time
from rcpsp._core.profile cimport (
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
    reset_profile,
)


cdef bint decode(const Problem* problem, Workspace* work, Plan* plans, int count) noexcept nogil:
    """One pass over each of up to `LANES` plans, which share a direction.

    In a plain project, lists must respect the links. A caller that cannot be sure of that sets
    every finish to NEVER first, and gets False if a list does not.
    """
    cdef const Layout* layout = &problem.layout
    cdef int lane
    if not problem.plain:
        for lane in range(count):
            decode_general(problem, work, &plans[lane], True)
        return True
    if layout.rows == 4:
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


cdef bint _decode_plain(
    Kind* kind, const Problem* problem, Workspace* work, Plan* plans, int count
) noexcept nogil:
    # Local copies: a store to the grid could alias anything that is reached through a pointer.
    cdef Layout layout = problem.layout
    cdef Network network = problem.network[plans.backward]
    cdef const Time* duration = problem.duration
    cdef int lookback = work.lookback
    cdef bint switching = False
    cdef int[LANES] modes
    cdef Time[LANES] starts, floors
    cdef int position, lane, activity, mode
    cdef Time time
    cdef Plan* plan

    for lane in range(count):
        reset_profile(&work.profiles[lane], problem, False, 0)
        switching |= plans[lane].switching.rate > 0
        floors[lane] = 0

    # One list is a chain of steps that each wait for the last. Several in lockstep overlap.
    for position in range(problem.size):
        if lookback and position > lookback:
            for lane in range(count):
                floors[lane] = lookback_floor(&plans[lane], position - lookback)
        for lane in range(count):
            plan = &plans[lane]
            activity = plan.order[position]
            time = _last_finish(&network, plan.finish, activity, floors[lane])
            if time == NEVER:
                for lane in range(count):
                    work.profiles[lane].used = layout.stride
                return False
            if switching and may_switch(plan):
                time = _switch_mode(kind, problem, &work.profiles[lane], plan, activity, time)
                mode = plan.mode[activity]
            else:
                mode = plan.mode[activity]
                time = find(kind, &layout, &work.profiles[lane], mode, duration[mode], time)
            modes[lane], starts[lane] = mode, time
            plan.start[activity], plan.finish[activity] = time, time + duration[mode]
        for lane in range(count):
            mode = modes[lane]
            book(kind, &layout, &work.profiles[lane], mode, starts[lane], duration[mode])

    for lane in range(count):
        plan = &plans[lane]
        plan.makespan = _last_finish(&network, plan.finish, problem.size, 0)
        plan.settled = True
        work.profiles[lane].used = plan.makespan
    return True


cdef inline Time _last_finish(
    const Network* network, const Time* finish, int activity, Time time
) noexcept nogil:
    """When the activity's predecessors have all finished, or `time` if that is later."""
    cdef const int* group = network.padded + network.first_padded[activity]
    cdef const int* end = network.padded + network.first_padded[activity + 1]
    while True:
        time = max(
            time,
            max(max(finish[group[0]], finish[group[1]]), max(finish[group[2]], finish[group[3]])),
        )
        group += 4
        if group == end:
            return time


cdef inline Time _switch_mode(
    Kind* kind, const Problem* problem, const Profile* profile, Plan* plan, int activity, Time time
) noexcept nogil:
    """Give the activity its mode with the lowest score, and return its start."""
    cdef int mode, old = plan.mode[activity], best = old
    cdef Time start, length = problem.duration[old]
    cdef Time best_start = find(kind, &problem.layout, profile, old, length, time)
    cdef double score, fixed, lowest = (
        mode_score(problem, plan, activity, old) + finish_score(plan, activity, best_start + length)
    )
    for mode in range(problem.first_mode[activity], problem.first_mode[activity + 1]):
        length = problem.duration[mode]
        fixed = mode_score(problem, plan, activity, mode)
        if (mode != old) & (fixed + finish_score(plan, activity, time + length) < lowest):
            start = find(kind, &problem.layout, profile, mode, length, time)
            score = fixed + finish_score(plan, activity, start + length)
            if score < lowest:
                best, best_start, lowest = mode, start, score
    if best != old:
        set_mode(problem, plan, activity, best)
    return best_start
