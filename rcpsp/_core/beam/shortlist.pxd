# The best moves that lead into one slice of time, with no two that reach the same modes.
#
# Moves are gathered until there are twice as many as the beam is wide, and then cut to the best
# half, which raises the bar for later ones. A small hash table recognises the duplicates.

from libc.math cimport INFINITY
from libc.stdint cimport int64_t, uint32_t


cdef enum:
    MOST_HALVINGS = 16


cdef struct Move:
    # From a partial schedule: start some of its options, and go on to the next event.
    float score  # higher is better
    uint32_t key  # of the partial schedule that it leads to
    uint32_t origin  # where the one that it leaves is kept
    uint32_t placing  # and the last of those that it makes; 0 for none


cdef struct Entry:
    uint32_t key
    float score


cdef struct Shortlist:
    Move* moves  # (2 * width + 2,)
    int count
    float bar  # a move must score more than this


cdef struct Selection:
    # What the shortlists of one beam share.
    int width
    Entry* seen  # the best score of recent moves, by key and slice; a collision forgets one
    uint32_t mask
    float* scores  # (2 * width + 2,)


cdef inline void clear(Shortlist* shortlist) noexcept nogil:
    shortlist.count, shortlist.bar = 0, -INFINITY


cdef inline void propose(
    Selection* selection, Shortlist* shortlist, int64_t number, Move move
) noexcept nogil:
    """Add a move that is above the bar. `number` tells this shortlist from every other."""
    cdef uint32_t key = _key(move.key, number)
    cdef Entry* entry = &selection.seen[key & selection.mask]
    if entry.key == key and entry.score >= move.score:
        return
    entry.key, entry.score = key, move.score
    shortlist.moves[shortlist.count] = move
    shortlist.count += 1
    if shortlist.count == 2 * selection.width + 2:
        trim(selection, shortlist, number)


cdef inline void trim(Selection* selection, Shortlist* shortlist, int64_t number) noexcept nogil:
    """Drop the duplicates and keep the best `width`, in the order that they came.

    The cut is found by bisection, since counting the scores above one runs in vector registers.
    """
    cdef Move* moves = shortlist.moves
    cdef float* scores = selection.scores
    cdef const Entry* entry
    cdef float score, low = INFINITY, high = -INFINITY
    cdef uint32_t key
    cdef int index, above, _halving, count = 0, kept = 0, room = selection.width
    for index in range(shortlist.count):
        key, score = _key(moves[index].key, number), moves[index].score
        entry = &selection.seen[key & selection.mask]
        moves[count], scores[count] = moves[index], score
        count += (entry.key != key) | (entry.score <= score)
        low, high = min(low, score), max(high, score)
    shortlist.count = count
    if count <= selection.width:
        return
    for _halving in range(MOST_HALVINGS):
        score, above = <float>0.5 * (low + high), 0
        for index in range(count):
            above += scores[index] > score
        low = score if above >= selection.width else low
        high = score if above <= selection.width else high
        room = selection.width - above if above <= selection.width else room
        if room <= selection.width >> 5:
            low = high
            break
    for index in range(count):
        moves[kept] = moves[index]
        above = (scores[index] >= low) & (scores[index] <= high) & (room > 0)
        kept += (scores[index] > high) | above
        room -= above
    shortlist.count, shortlist.bar = min(kept, selection.width), max(low, shortlist.bar)


cdef inline uint32_t _key(uint32_t key, int64_t number) noexcept nogil:
    return key + <uint32_t>number * 0x9E3779B9U
