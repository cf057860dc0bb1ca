from rcpsp._core.data.solution cimport Plan, Workspace
from rcpsp._core.data.problem cimport Problem, Time


cdef void decode_general(
    const Problem* problem, Workspace* work, Plan* plan, bint fresh
) noexcept nogil
cdef void trace_pieces(
    const Problem* problem, Workspace* work, const Plan* plan, Time* counts, Time* pieces
) noexcept nogil
