# Who mates in the genetic algorithms. The best `kept` of a ranked population survive, and pairs
# of them fill the other places.

from rcpsp._core.search.ranking cimport triangular
from rcpsp._core.search.rng cimport Rng


cdef struct Pair:
    int father
    int mother


cdef inline int survivors(int population, double crossover_rate) noexcept nogil:
    return min(max(<int>(population * (1 - crossover_rate) + 0.5), 2), population)


cdef inline Pair choose_pair(Rng* rng, bint stud, int kept, int number) noexcept nogil:
    """Ranks. The stud mates with the others in turn; otherwise both are drawn by rank."""
    if stud:
        return Pair(0, 1 + number % (kept - 1))
    return Pair(triangular(rng, kept), triangular(rng, kept))
