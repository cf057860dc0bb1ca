from rcpsp._core.data.solution cimport Plan, Workspace
from rcpsp._core.data.problem cimport Problem


cdef tuple export_plan(const Problem* problem, Workspace* work, const Plan* plan)
