# The best moves that lead into one slice of time, with no two that reach the same activities.

from libc.math cimport INFINITY
from libc.stdint cimport int64_t, uint32_t, uint64_t


cdef struct Move:
    # From a partial schedule: start some of its options, and go on to the next finish.
    double score  # higher is better
    uint64_t chosen
    uint32_t key  # of the partial schedule that it leads to
    uint32_t origin  # where the one that it leaves is kept


cdef struct Sighting:
    uint64_t key
    double score


cdef struct Shortlist:
    Move* moves  # (2 * width + 2,)
    int count
    double bar  # a move must score more than this


cdef struct Sieve:
    # What the shortlists of one beam share.
    int width
    Sighting* seen  # the best score of recent moves, by key and slice; a collision forgets one
    uint32_t mask
    double* scores  # (2 * width + 2,)


cdef inline void clear(Shortlist* shortlist) noexcept nogil:
    shortlist.count, shortlist.bar = 0, -INFINITY


cdef inline void propose(
    Sieve* sieve, Shortlist* shortlist, int64_t number, Move move
) noexcept nogil:
    """Add a move that is above the bar. `number` tells this shortlist from every other."""
    cdef uint64_t key = _key(move.key, number)
    cdef Sighting* sighting = &sieve.seen[(key >> 32) & sieve.mask]
    if sighting.key == key and sighting.score >= move.score:
        return
    sighting.key, sighting.score = key, move.score
    shortlist.moves[shortlist.count] = move
    shortlist.count += 1
    if shortlist.count == 2 * sieve.width + 2:
        trim(sieve, shortlist, number)


cdef inline void trim(Sieve* sieve, Shortlist* shortlist, int64_t number) noexcept nogil:
    """Keep the best `width`, in the order that they came."""
    cdef Move* moves = shortlist.moves
    cdef const Sighting* sighting
    cdef uint64_t key
    cdef int index, kept = 0, ties = sieve.width
    if shortlist.count <= sieve.width:
        return
    for index in range(shortlist.count):
        key = _key(moves[index].key, number)
        sighting = &sieve.seen[(key >> 32) & sieve.mask]
        if (sighting.key == key) & (sighting.score > moves[index].score):
            moves[index].score = -INFINITY
        sieve.scores[index] = moves[index].score
    cdef double bar = _nth_highest(sieve.scores, shortlist.count, sieve.width - 1)
    for index in range(shortlist.count):
        ties -= moves[index].score > bar
    if bar == -INFINITY:
        ties = 0
    for index in range(shortlist.count):
        moves[kept] = moves[index]
        ties -= moves[index].score == bar
        kept += (moves[index].score > bar) | ((moves[index].score == bar) & (ties >= 0))
    shortlist.count, shortlist.bar = kept, max(bar, shortlist.bar)


cdef inline uint64_t _key(uint32_t key, int64_t number) noexcept nogil:
    return (<uint64_t>number << 32 | key) * 0x9E3779B97F4A7C15ULL


cdef inline double _nth_highest(double* scores, int count, int n) noexcept nogil:
    """Quickselect, with partitions that have no branch to mispredict."""
    cdef double pivot, score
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
