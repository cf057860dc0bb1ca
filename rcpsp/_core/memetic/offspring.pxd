from libc.stdint cimport int64_t

from rcpsp._core.data.arena cimport Arena
from rcpsp._core.data.solution cimport LANES, Plan, Workspace
from rcpsp._core.data.problem cimport Time
from rcpsp._core.search.rng cimport Rng
from rcpsp._core.memetic.population cimport Member, Population
from rcpsp._core.memetic.parameters cimport Context


cdef struct Litter:
    # One thread's memory for up to `LANES` children, which it decodes side by side.
    Workspace work
    Plan[LANES] plans
    Time* due[LANES]
    int count
    int allowance  # passes that each child may still take
    Rng rng
    int task
    # Since the generation began:
    int64_t passes
    Plan best
    int best_task


cdef int allocate_litter(Litter* litter, const Context* context, Arena arena) except -1
cdef void develop(const Context* context, Litter* litter) noexcept nogil
cdef void assess(
    const Context* context, const Population* population, Litter* litter, int lane,
    Member* child, const Member* parent,
) noexcept nogil
