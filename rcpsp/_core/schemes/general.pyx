"""The serial scheme with every feature: splitting, timetables, maximum lags and links of any kind.

A list need not respect the links, because the best schedule can need a successor placed before its
predecessor, and a maximum lag is a link that points back. A solution is then `estimated`: until an
activity is placed, its `start` and `finish` hold a guess. If it lands later than that, and too late
for one that is placed already, the solution is not `settled`. Another pass then takes the times of
this one as its estimates.
"""

from rcpsp._core.data.network cimport Earliest, earliest_of, hold_to_maxima
from rcpsp._core.data.problem cimport NEVER, Network
from rcpsp._core.data.solution cimport skipped_past
from rcpsp._core.profile.free_capacity cimport AnyRows, AnyWords, Profile, reset_profile
from rcpsp._core.schemes.multi_mode cimport may_switch, switch_placed_mode
from rcpsp._core.schemes.unit_splitting cimport Placing, place

ctypedef fused AnyKind:
    AnyRows
    AnyWords


cdef void decode_general(
    const Problem* problem, Workspace* work, Solution* solution
) noexcept nogil:
    """One pass. At most `MOST_PASSES` in a row may build on each other's times."""
    cdef bint landed_later
    if problem.has_maxima and not solution.estimated:
        estimate_from_below(problem, solution)
    reset_profile(work.profiles, problem, solution.backward, solution.mirror)
    if problem.layout.stride:
        landed_later = _place_all(<AnyRows*>NULL, problem, work, solution)
    else:
        landed_later = _place_all(<AnyWords*>NULL, problem, work, solution)
    work.profiles[0].used = max(work.profiles[0].used, min(solution.makespan, problem.horizon))
    measure_lateness(problem, solution, solution.estimated and landed_later)


cdef void estimate_from_below(const Problem* problem, Solution* solution) noexcept nogil:
    """Set a solution up for a pass in any order."""
    cdef const Network* network = &problem.network[solution.backward]
    cdef int activity
    solution.estimated = True
    for activity in range(problem.size):
        solution.start[activity] = network.head_start[activity]
        solution.finish[activity] = network.head_finish[activity]
        solution.done[activity] = network.head_finish[activity]


cdef void measure_lateness(const Problem* problem, Solution* solution, bint links) noexcept nogil:
    """End a pass. `links` says whether one of them may be broken."""
    cdef int activity
    cdef Time early
    cdef Earliest earliest
    solution.lateness, solution.settled, solution.estimated = 0, True, False
    if solution.backward and not problem.reversible:
        return  # such a pass only suggests an order
    for activity in range(problem.size if problem.has_deadlines else 0):
        solution.lateness += max(
            0,
            solution.finish[activity] - problem.deadline[activity],
            solution.start[activity] - problem.latest_start[activity],
        )
    for activity in range(problem.size if links else 0):
        earliest = _earliest(problem, solution, activity)
        early = max(
            earliest.start - solution.start[activity], earliest.finish - solution.finish[activity]
        )
        if early > 0:
            solution.lateness += early
            solution.settled = False


cdef void trace_pieces(
    const Problem* problem, Workspace* work, const Solution* solution, Time* counts, Time* pieces
) noexcept nogil:
    """Recover the pieces of a forward solution, which a pass only counts.

    Writes each activity's number of pieces, and their `size + splits` pairs in list order.
    """
    cdef Profile* profile = work.profiles
    cdef int activity, mode
    cdef Earliest ends
    cdef Placing placing
    reset_profile(profile, problem, False, 0)
    for activity in solution.order[:problem.size]:
        mode = solution.mode[activity]
        ends = Earliest(solution.start[activity], solution.finish[activity])
        if problem.layout.stride:
            placing = place(
                <AnyRows*>NULL, problem, profile, solution, activity, mode, ends, True, pieces
            )
        else:
            placing = place(
                <AnyWords*>NULL, problem, profile, solution, activity, mode, ends, True, pieces
            )
        counts[activity] = placing.pieces
        pieces += 2 * placing.pieces
    profile.used = max(profile.used, solution.makespan)


cdef inline Earliest _earliest(
    const Problem* problem, const Solution* solution, int activity
) noexcept nogil:
    cdef Earliest earliest = earliest_of(
        problem, solution.backward, solution.mirror, activity, solution.start, solution.finish
    )
    if problem.has_maxima:
        hold_to_maxima(
            problem, solution.backward, solution.mirror, activity, solution.start, solution.finish,
            &earliest,
        )
    return earliest


cdef bint _place_all(
    AnyKind* kind, const Problem* problem, Workspace* work, Solution* solution
) noexcept nogil:
    """Returns whether an activity landed later than the times that the solution held for it."""
    cdef Profile* profile = work.profiles
    cdef int activity, mode
    cdef Earliest earliest
    cdef Placing placing
    cdef Time past = 0, lead_in
    cdef bint later = False
    solution.makespan = solution.splits = 0
    for activity in solution.order[:problem.size]:
        earliest = _earliest(problem, solution, activity)
        if problem.latest_start[activity] == problem.deadline[activity] == NEVER:
            earliest.start = max(earliest.start, past)
        if may_switch(solution):
            switch_placed_mode(kind, problem, profile, solution, activity, earliest)
        mode = solution.mode[activity]
        placing = place(kind, problem, profile, solution, activity, mode, earliest, True, NULL)
        later |= placing.start > solution.start[activity]
        later |= placing.finish > solution.finish[activity]
        solution.start[activity], solution.finish[activity] = placing.start, placing.finish
        lead_in = problem.release[activity] if solution.backward else 0
        solution.makespan = max(solution.makespan, placing.finish + lead_in)
        solution.splits += placing.pieces - 1
        past += skipped_past(work, placing.start - max(earliest.start, earliest.finish))
    return later
