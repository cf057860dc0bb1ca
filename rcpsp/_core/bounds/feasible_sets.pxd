from libc.stdint cimport int64_t, uint8_t

from rcpsp._core.data.arena cimport Arena
from rcpsp._core.bounds.domains cimport Domains


cdef enum:
    LARGEST_TEAM = 12


cdef struct Team:
    int count
    int[LARGEST_TEAM] members


cdef struct Roster:
    # For finding heavy teams: sets of activities that links and capacities let run together.
    Domains* domains
    int size
    Py_ssize_t resources
    uint8_t* compatible  # (size, size)
    const int64_t* weight
    int* candidates  # (LARGEST_TEAM + 1, size)
    int64_t* free  # (LARGEST_TEAM + 1, resources)
    Team current
    Team best
    int64_t heaviest
    int64_t tries  # that are left
    bint exhaustive  # no team was left untried


cdef int allocate_roster(Roster* roster, Domains* domains, Arena arena) except -1
cdef void find_heaviest(Roster* roster, const int* order, int count, int64_t tries) noexcept nogil
