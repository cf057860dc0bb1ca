from rcpsp._core.data.solution cimport Solution
from rcpsp._core.search.base cimport Search


cdef class FrogSearch(Search):
    cdef int population
    cdef int memeplexes
    cdef int steps
    cdef long long iterations_left
    cdef Solution* frogs
    cdef Solution* child
    cdef double* fitness
    cdef int* ranked  # memeplex k is entries k, k + memeplexes, ..., best first
    cdef int born
    cdef int memeplex
    cdef int leaps  # made in this memeplex

    cdef void spawn(self, Solution* frog) noexcept nogil
    cdef double evaluate_child(self, Solution* frog) noexcept nogil
    cdef void leap(self, const int* members, int count) noexcept nogil
    cdef int global_best(self) noexcept nogil
    cdef void replace(self, int frog, double fitness) noexcept nogil
