from rcpsp._core.data.problem cimport Problem
from rcpsp._core.data.solution cimport Solution, Workspace


cdef bint decode(
    const Problem* problem, Workspace* work, Solution* solutions, int count
) noexcept nogil
