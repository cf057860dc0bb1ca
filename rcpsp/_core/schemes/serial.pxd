from rcpsp._core.data.solution cimport Plan, Workspace
from rcpsp._core.data.problem cimport Problem


cdef bint decode(const Problem* problem, Workspace* work, Plan* plans, int count) noexcept nogil
