from rcpsp._core.data.solution cimport Plan, Workspace
from rcpsp._core.search.rng cimport Rng
from rcpsp._core.memetic.population cimport Member
from rcpsp._core.memetic.parameters cimport Context


cdef void seed_plan(
    const Context* context, Workspace* work, Rng* rng, Plan* plan, bint first
) noexcept nogil
cdef void cross(
    const Context* context, Workspace* work, Rng* rng, Plan* plan, const Member* a, const Member* b
) noexcept nogil
