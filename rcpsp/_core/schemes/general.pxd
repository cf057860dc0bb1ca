from rcpsp._core.data.problem cimport Problem, Time
from rcpsp._core.data.solution cimport Solution, Workspace


cdef void decode_general(const Problem* problem, Workspace* work, Solution* solution) noexcept nogil
cdef void estimate_from_below(const Problem* problem, Solution* solution) noexcept nogil
cdef void measure_lateness(const Problem* problem, Solution* solution, bint links) noexcept nogil
cdef void trace_pieces(
    const Problem* problem, Workspace* work, const Solution* solution, Time* counts, Time* pieces
) noexcept nogil
