from libc.stdint cimport int64_t, uint8_t

from rcpsp._core.bounds.domains cimport Domains
from rcpsp._core.bounds.surrogates cimport Surrogate


cdef struct Tables:
    # Each covers the periods up to and including `Domains.end`.
    int64_t* capacity  # (periods, resources)
    int64_t* free  # the same, less what must run then
    int64_t* slope
    uint8_t* visited


cdef bint time_table(Domains* domains, Tables* tables) noexcept nogil
cdef bint has_energy(Domains* domains, Tables* tables, const Surrogate* surrogate) noexcept nogil
