from rcpsp._core.data.problem cimport Problem
from rcpsp._core.data.solution cimport Solution, Workspace


cdef void list_by_start(
    const Problem* problem, Workspace* work, const Solution* solution, int* order
) noexcept nogil
cdef void list_by_falling_finish(
    const Problem* problem, Workspace* work, const Solution* solution, int* order
) noexcept nogil
cdef void list_from_keys(
    const Problem* problem, Workspace* work, bint backward, const double* keys, int* order
) noexcept nogil
cdef void respect_links(
    const Problem* problem, Workspace* work, bint backward, int* order
) noexcept nogil
