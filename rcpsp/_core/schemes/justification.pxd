from rcpsp._core.data.problem cimport Problem
from rcpsp._core.data.solution cimport Solution, Workspace


cdef void reverse_direction(
    const Problem* problem, Workspace* work, Solution* solution
) noexcept nogil
cdef void justify_twice(
    const Problem* problem, Workspace* work, Solution* solutions, Solution* spares, int count
) noexcept nogil
