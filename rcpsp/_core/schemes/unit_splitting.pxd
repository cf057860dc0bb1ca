# The unit-splitting scheme: placing one activity that may be preemptive.
#
# A preemptive activity is a chain of parts of one period, each of which takes the next period in
# which its resources are free. The parts are placed a free stretch at a time, so a long activity
# costs no more than a short one. Any other activity is placed whole.
#
# `pieces`, where it is wanted, is (pieces, 2): the start and the finish of each.

from libc.stdint cimport int64_t

from rcpsp._core.data.network cimport Earliest
from rcpsp._core.data.problem cimport NEVER, Problem, Time
from rcpsp._core.profile.free_capacity cimport Kind, Profile, book, find, next_free, next_full


cdef struct Placing:
    Time start
    Time finish
    int64_t pieces


cdef inline Placing place(
    Kind* kind, const Problem* problem, Profile* profile, int activity, int mode, Earliest earliest,
    bint commit, Time* pieces,
) noexcept nogil:
    """The earliest placing above `earliest`, booked if `commit` is set.

    Unless `pieces` is NULL, it receives the start and the finish of each piece.
    """
    cdef Time left = problem.duration[mode]
    cdef Time start, end = earliest.start
    cdef bint whole = left < 2 or not problem.preemptive[activity]
    cdef Placing placing = Placing(NEVER, -1, 0)
    while placing.pieces == 0 or left > 0:
        if whole:
            start = find(
                kind, &problem.layout, profile, mode, left, max(end, earliest.finish - left)
            )
            end = start + left
        else:
            # A bound on the finish holds back the last period alone.
            start = end if left > 1 else max(end, earliest.finish - 1)
            start = next_free(kind, &problem.layout, profile, mode, start)
            end = start + left - (start + left < earliest.finish)
            end = next_full(kind, &problem.layout, profile, mode, start, end)
        if commit:
            book(kind, &problem.layout, profile, mode, start, end - start)
        if start != placing.finish:
            placing.pieces += 1
            if pieces != NULL:
                pieces[2 * placing.pieces - 2] = start
        if pieces != NULL:
            pieces[2 * placing.pieces - 1] = end
        placing.start, placing.finish = min(placing.start, start), end
        left -= end - start
    return placing
