from rcpsp._core.data.arena cimport Arena
from rcpsp._core.bounds.domains cimport Domains
from rcpsp._core.bounds.feasible_sets cimport Team


cdef struct Simplex:
    Domains* domains
    Py_ssize_t size
    double* inverse  # of the basis: (activities, teams in it)
    double* time  # that each team of the basis runs
    double* price  # by activity
    double* direction  # scratch
    double total


cdef int allocate_simplex(Simplex* simplex, Domains* domains, Arena arena) except -1
cdef void improve(Simplex* simplex, Team* teams, int count) noexcept nogil
