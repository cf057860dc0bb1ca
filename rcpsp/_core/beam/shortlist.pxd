# The best moves that lead into one slice of time, with no two that reach the same activities.
#
# Moves are gathered until there are twice as many as the beam is wide, and then cut to the best
# half, which raises the bar for later ones. A small hash table recognises the duplicates.

from libc.math cimport INFINITY
from libc.stdint cimport int64_t, uint32_t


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
    """Keep the best `width`, in the order that they came."""
    cdef Move* moves = shortlist.moves
    cdef const Entry* entry
    cdef uint32_t key
    cdef int index, kept = 0, ties = selection.width
    if shortlist.count <= selection.width:
        return
    for index in range(shortlist.count):
        key = _key(moves[index].key, number)
        entry = &selection.seen[key & selection.mask]
        if (entry.key == key) & (entry.score > moves[index].score):
            moves[index].score = -INFINITY
        selection.scores[index] = moves[index].score
    cdef float bar = _nth_highest(selection.scores, shortlist.count, selection.width - 1)
    for index in range(shortlist.count):
        ties -= moves[index].score > bar
    if bar == -INFINITY:
        ties = 0
    for index in range(shortlist.count):
        moves[kept] = moves[index]
        ties -= moves[index].score == bar
        kept += (moves[index].score > bar) | ((moves[index].score == bar) & (ties >= 0))
    shortlist.count, shortlist.bar = kept, max(bar, shortlist.bar)


cdef inline uint32_t _key(uint32_t key, int64_t number) noexcept nogil:
    return key + <uint32_t>number * 0x9E3779B9U


cdef inline float _nth_highest(float* scores, int count, int n) noexcept nogil:
    """Quickselect, with partitions that have no branch to mispredict."""
    cdef float pivot, score
    cdef int index, higher, low = 0, high = count
    while True:
        index = (low + high) >> 1
        pivot, scores[index] = scores[index], scores[high - 1]
        higher = low
        for index in range(low, high - 1):
            score = scores[index]
            scores[index] = scores[higher]
            scores[higher] = score
            higher += score > pivot
        if higher == n:
            return pivot
        if higher > n:
            high = higher
        else:
            scores[high - 1] = scores[higher]
            low = higher + 1
