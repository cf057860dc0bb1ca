from rcpsp._core.plan cimport Plan, Workspace
from rcpsp._core.problem cimport Problem


cdef void decode_parallel(const Problem* problem, Workspace* work, Plan* plan) noexcept nogil
