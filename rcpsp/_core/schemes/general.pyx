"""The serial scheme with every feature: lags, calendars, time limits, modes and splitting.

A list may be any permutation, because the best schedule can need a successor placed before its
predecessor. Until an activity is placed, its times are an estimate from below. If it then lands
too late for a successor, the plan is not `settled`, and another pass takes the times of this one
as its estimates.
"""

from libc.math cimport INFINITY
from libc.string cimport memcpy

from rcpsp._core.schemes.multi_mode cimport finish_score, may_switch, mode_score, set_mode
from rcpsp._core.data.network cimport Floor, floor_of
from rcpsp._core.data.solution cimport given_up
from rcpsp._core.data.problem cimport NEVER, Network
from rcpsp._core.profile.free_capacity cimport AnyRows, AnyWords, Profile, reset_profile
from rcpsp._core.schemes.unit_splitting cimport Placing, place

ctypedef fused AnyKind:
    AnyRows
    AnyWords


cdef void decode_general(
    const Problem* problem, Workspace* work, Plan* plan, bint fresh
) noexcept nogil:
    """One pass. A fresh one may be followed by at most `MOST_PASSES - 1` that are not."""
    cdef const Network* network = &problem.network[plan.backward]
    if fresh and problem.loose:
        memcpy(plan.start, network.head_start, problem.size * sizeof(Time))
        memcpy(plan.finish, network.head_finish, problem.size * sizeof(Time))
    reset_profile(work.profiles, problem, plan.backward, plan.mirror)
    if problem.layout.stride:
        _place_all(<AnyRows*>NULL, problem, work, plan)
    else:
        _place_all(<AnyWords*>NULL, problem, work, plan)
    work.profiles[0].used = max(work.profiles[0].used, plan.makespan)
    _measure_lateness(problem, plan)


cdef void trace_pieces(
    const Problem* problem, Workspace* work, const Plan* plan, Time* counts, Time* pieces
) noexcept nogil:
    """Recover the pieces of a forward plan, which a pass only counts.

    Writes each activity's number of pieces, and their `size + splits` pairs in list order.
    """
    cdef Profile* profile = work.profiles
    cdef int position, activity, mode
    cdef Floor floor
    cdef Placing placing
    reset_profile(profile, problem, False, 0)
    for position in range(problem.size):
        activity = plan.order[position]
        mode, floor = plan.mode[activity], Floor(plan.start[activity], plan.finish[activity])
        if problem.layout.stride:
            placing = place(<AnyRows*>NULL, problem, profile, activity, mode, floor, True, pieces)
        else:
            placing = place(<AnyWords*>NULL, problem, profile, activity, mode, floor, True, pieces)
        counts[activity] = placing.pieces
        pieces += 2 * placing.pieces
    profile.used = max(profile.used, plan.makespan)


cdef void _place_all(
    AnyKind* kind, const Problem* problem, Workspace* work, Plan* plan
) noexcept nogil:
    cdef Profile* profile = work.profiles
    cdef int position, activity
    cdef Floor floor
    cdef Placing placing
    cdef Time past = 0
    plan.makespan = plan.splits = 0
    for position in range(problem.size):
        activity = plan.order[position]
        floor = floor_of(problem, plan.backward, plan.mirror, activity, plan.start, plan.finish)
        if problem.latest_start[activity] == problem.deadline[activity] == NEVER:
            floor.start = max(floor.start, past)
        if may_switch(plan):
            _switch_mode(kind, problem, profile, plan, activity, floor)
        placing = place(kind, problem, profile, activity, plan.mode[activity], floor, True, NULL)
        plan.start[activity], plan.finish[activity] = placing.start, placing.finish
        plan.makespan = max(plan.makespan, placing.finish)
        plan.splits += placing.pieces - 1
        past += given_up(work, placing.start - max(floor.start, floor.finish))


cdef void _switch_mode(
    AnyKind* kind, const Problem* problem, Profile* profile, Plan* plan, int activity, Floor floor
) noexcept nogil:
    cdef int mode, best = plan.mode[activity]
    cdef double score, lowest = INFINITY
    cdef Time finish
    for mode in range(problem.first_mode[activity], problem.first_mode[activity + 1]):
        finish = place(kind, problem, profile, activity, mode, floor, False, NULL).finish
        score = mode_score(problem, plan, activity, mode) + finish_score(plan, activity, finish)
        if score < lowest or (score == lowest and mode == plan.mode[activity]):
            best, lowest = mode, score
    set_mode(problem, plan, activity, best)


cdef void _measure_lateness(const Problem* problem, Plan* plan) noexcept nogil:
    cdef int activity
    cdef Time early
    cdef Floor floor
    plan.lateness, plan.settled = 0, True
    if plan.backward:
        return  # a backward pass only suggests an order
    for activity in range(problem.size):
        plan.lateness += max(
            0,
            plan.finish[activity] - problem.deadline[activity],
            plan.start[activity] - problem.latest_start[activity],
        )
        if problem.loose:
            floor = floor_of(problem, False, 0, activity, plan.start, plan.finish)
            early = max(floor.start - plan.start[activity], floor.finish - plan.finish[activity])
            if early > 0:
                plan.lateness += early
                plan.settled = False
