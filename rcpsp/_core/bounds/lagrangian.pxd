from rcpsp._core.bounds.domains cimport Domains


cdef bint can_afford(Domains* domains, const double* supply, double* scratch) noexcept nogil
