from libc.stdint cimport int64_t

from rcpsp._core.periods.assignment cimport Assignment
from rcpsp._core.search.rng cimport Rng


cdef void refresh(Assignment* assignment) noexcept nogil
cdef bint drop_period(Assignment* assignment, const Assignment* source, int period) noexcept nogil
cdef int64_t relieve(Assignment* assignment, double* weight, Rng* rng) noexcept nogil
cdef int rejoin(Assignment* assignment, Rng* rng, double uphill) noexcept nogil
cdef int make_whole(Assignment* assignment, int activity) noexcept nogil
