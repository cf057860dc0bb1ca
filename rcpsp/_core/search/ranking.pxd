# Ranking the small populations of the published algorithms, and drawing from them by rank.

from rcpsp._core.search.rng cimport Rng, below


cdef inline void rank(int* members, int count, int stride, const double* score) noexcept nogil:
    """Sort every `stride`-th of `count` members, lowest score first. Ties keep their order."""
    cdef int member, hole, index = stride
    while index < count:
        member, hole = members[index], index
        while hole > 0 and score[members[hole - stride]] > score[member]:
            members[hole] = members[hole - stride]
            hole -= stride
        members[hole] = member
        index += stride


cdef inline int triangular(Rng* rng, int count) noexcept nogil:
    """A rank below `count`, with a chance in proportion to `count - rank`."""
    cdef int a = below(rng, count), b = below(rng, count + 1)
    return a if a < b else count - 1 - a  # rank r has count - r ways on each side
