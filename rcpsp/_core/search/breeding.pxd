from rcpsp._core.plan cimport Plan, Workspace
from rcpsp._core.rng cimport Rng
from rcpsp._core.search.population cimport Member
from rcpsp._core.search.recipe cimport Context


cdef void seed_plan(
    const Context* context, Workspace* work, Rng* rng, Plan* plan, bint first
) noexcept nogil
cdef void cross(
    const Context* context, Workspace* work, Rng* rng, Plan* plan, const Member* a, const Member* b
) noexcept nogil
