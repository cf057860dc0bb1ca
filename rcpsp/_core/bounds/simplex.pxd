from rcpsp._core.bounds.domains cimport Domains
from rcpsp._core.bounds.feasible_sets cimport FeasibleSet
from rcpsp._core.data.arena cimport Arena


cdef struct Simplex:
    Domains* domains
    Py_ssize_t size
    double* inverse  # of the basis: (activities, sets in it)
    double* time  # that each feasible set of the basis runs
    double* price  # by activity
    double* direction  # scratch
    double total


cdef int allocate_simplex(Simplex* simplex, Domains* domains, Arena arena) except -1
cdef void improve(Simplex* simplex, FeasibleSet* sets, int count) noexcept nogil
