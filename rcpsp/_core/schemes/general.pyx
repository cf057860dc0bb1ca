"""The serial scheme with every feature: lags, calendars, time limits, modes and splitting.

A list may be any permutation, because the best schedule can need a successor placed before its
predecessor. Until an activity is placed, its times are an estimate from below. If it then lands
too late for a successor, the solution is not `settled`, and another pass takes the times of this
one as its estimates.
"""

from libc.string cimport memcpy

from rcpsp._core.data.network cimport Earliest, earliest_of
from rcpsp._core.data.problem cimport NEVER, Network
from rcpsp._core.data.solution cimport skipped_past
from rcpsp._core.profile.free_capacity cimport AnyRows, AnyWords, Profile, reset_profile
from rcpsp._core.schemes.multi_mode cimport may_switch, switch_placed_mode
from rcpsp._core.schemes.unit_splitting cimport Placing, place

ctypedef fused AnyKind:
    AnyRows
    AnyWords


cdef void decode_general(
    const Problem* problem, Workspace* work, Solution* solution, bint fresh
) noexcept nogil:
    """One pass. A fresh one may be followed by at most `MOST_PASSES - 1` that are not."""
    cdef const Network* network = &problem.network[solution.backward]
    if fresh and problem.overlapping:
        memcpy(solution.start, network.head_start, problem.size * sizeof(Time))
        memcpy(solution.finish, network.head_finish, problem.size * sizeof(Time))
    reset_profile(work.profiles, problem, solution.backward, solution.mirror)
    if problem.layout.stride:
        _place_all(<AnyRows*>NULL, problem, work, solution)
    else:
        _place_all(<AnyWords*>NULL, problem, work, solution)
    work.profiles[0].used = max(work.profiles[0].used, solution.makespan)
    _measure_lateness(problem, solution)


cdef void trace_pieces(
    const Problem* problem, Workspace* work, const Solution* solution, Time* counts, Time* pieces
) noexcept nogil:
    """Recover the pieces of a forward solution, which a pass only counts.

    Writes each activity's number of pieces, and their `size + splits` pairs in list order.
    """
    cdef Profile* profile = work.profiles
    cdef int position, activity, mode
    cdef Earliest earliest
    cdef Placing placing
    reset_profile(profile, problem, False, 0)
    for position in range(problem.size):
        activity = solution.order[position]
        mode, earliest = solution.mode[activity], Earliest(
            solution.start[activity], solution.finish[activity]
        )
        if problem.layout.stride:
            placing = place(
                <AnyRows*>NULL, problem, profile, activity, mode, earliest, True, pieces
            )
        else:
            placing = place(
                <AnyWords*>NULL, problem, profile, activity, mode, earliest, True, pieces
            )
        counts[activity] = placing.pieces
        pieces += 2 * placing.pieces
    profile.used = max(profile.used, solution.makespan)


cdef void _place_all(
    AnyKind* kind, const Problem* problem, Workspace* work, Solution* solution
) noexcept nogil:
    cdef Profile* profile = work.profiles
    cdef int position, activity
    cdef Earliest earliest
    cdef Placing placing
    cdef Time past = 0
    solution.makespan = solution.splits = 0
    for position in range(problem.size):
        activity = solution.order[position]
        earliest = earliest_of(
            problem, solution.backward, solution.mirror, activity, solution.start, solution.finish
        )
        if problem.latest_start[activity] == problem.deadline[activity] == NEVER:
            earliest.start = max(earliest.start, past)
        if may_switch(solution):
            switch_placed_mode(kind, problem, profile, solution, activity, earliest)
        placing = place(
            kind, problem, profile, activity, solution.mode[activity], earliest, True, NULL
        )
        solution.start[activity], solution.finish[activity] = placing.start, placing.finish
        solution.makespan = max(solution.makespan, placing.finish)
        solution.splits += placing.pieces - 1
        past += skipped_past(work, placing.start - max(earliest.start, earliest.finish))


cdef void _measure_lateness(const Problem* problem, Solution* solution) noexcept nogil:
    cdef int activity
    cdef Time early
    cdef Earliest earliest
    solution.lateness, solution.settled = 0, True
    if solution.backward:
        return  # a backward pass only suggests an order
    for activity in range(problem.size):
        solution.lateness += max(
            0,
            solution.finish[activity] - problem.deadline[activity],
            solution.start[activity] - problem.latest_start[activity],
        )
        if problem.overlapping:
            earliest = earliest_of(problem, False, 0, activity, solution.start, solution.finish)
            early = max(
                earliest.start - solution.start[activity],
                earliest.finish - solution.finish[activity],
            )
            if early > 0:
                solution.lateness += early
                solution.settled = False
