from rcpsp._core.plan cimport Plan, Workspace
from rcpsp._core.problem cimport Problem, Time


cdef void decode_general(
    const Problem* problem, Workspace* work, Plan* plan, bint fresh
) noexcept nogil
cdef void trace_pieces(
    const Problem* problem, Workspace* work, const Plan* plan, Time* counts, Time* pieces
) noexcept nogil


cdef inline Time lookback_floor(const Plan* plan, int position) noexcept nogil:
    """A start that was typical at `position`: the middle one of three, so no outlier sets it.

    In a long list, searching every gap since time 0 would make a pass quadratic.
    """
    cdef Time a = plan.start[plan.order[position]]
    cdef Time b = plan.start[plan.order[max(position - 7, 0)]]
    cdef Time c = plan.start[plan.order[max(position - 17, 0)]]
    return max(min(a, b), min(max(a, b), c))
