from rcpsp._core.plan cimport Plan, Workspace
from rcpsp._core.problem cimport Problem


cdef tuple export_plan(const Problem* problem, Workspace* work, const Plan* plan)
