from rcpsp._core.plan cimport Plan, Workspace
from rcpsp._core.problem cimport Problem


cdef bint decode(const Problem* problem, Workspace* work, Plan* plans, int count) noexcept nogil
