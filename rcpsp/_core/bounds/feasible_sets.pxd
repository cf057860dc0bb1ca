from libc.stdint cimport int64_t, uint8_t

from rcpsp._core.bounds.domains cimport Domains
from rcpsp._core.data.arena cimport Arena


cdef enum:
    LARGEST_SET = 12


cdef struct FeasibleSet:
    int count
    int[LARGEST_SET] members


cdef struct SetSearch:
    # For finding heavy sets: sets of activities that links and capacities let run together.
    Domains* domains
    int size
    Py_ssize_t resources
    uint8_t* compatible  # (size, size)
    const int64_t* weight
    int* candidates  # (LARGEST_SET + 1, size)
    int64_t* free  # (LARGEST_SET + 1, resources)
    FeasibleSet current
    FeasibleSet best
    int64_t heaviest
    int64_t tries  # that are left
    bint exhaustive  # no feasible set was left untried


cdef int allocate_set_search(SetSearch* search, Domains* domains, Arena arena) except -1
cdef void find_heaviest(
    SetSearch* search, const int* order, int count, int64_t tries
) noexcept nogil
