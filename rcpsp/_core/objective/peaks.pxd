from rcpsp._core.data.problem cimport Problem
from rcpsp._core.data.solution cimport Solution, Workspace


cdef double weighted_peaks(
    const Problem* problem, Workspace* work, const Solution* solution, const double* weights
) noexcept nogil
