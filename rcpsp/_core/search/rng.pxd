# Random numbers (SplitMix64). The state is one word, so each task can have a stream of its own.

from libc.stdint cimport int64_t, uint64_t

ctypedef uint64_t Rng


cdef inline uint64_t random_bits(Rng* rng) noexcept nogil:
    rng[0] += 0x9E3779B97F4A7C15ULL
    cdef uint64_t bits = rng[0]
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9ULL
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBULL
    return bits ^ (bits >> 31)


cdef inline Rng stream(uint64_t seed, uint64_t number) noexcept nogil:
    """The start of stream `number` of a seed, unrelated to the streams beside it."""
    cdef Rng rng = seed
    rng = random_bits(&rng) + number
    return random_bits(&rng)


cdef inline int below(Rng* rng, int limit) noexcept nogil:
    return <int>(((random_bits(rng) >> 32) * <uint64_t>limit) >> 32)


cdef inline double uniform(Rng* rng) noexcept nogil:
    """In [0, 1)."""
    return <int64_t>(random_bits(rng) >> 11) * (1.0 / 9007199254740992.0)


cdef inline bint chance(Rng* rng, double probability) noexcept nogil:
    return uniform(rng) < probability
