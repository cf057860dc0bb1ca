from rcpsp._core.data.problem cimport Problem
from rcpsp._core.data.solution cimport Solution, Workspace


cdef tuple export_solution(const Problem* problem, Workspace* work, const Solution* solution)
