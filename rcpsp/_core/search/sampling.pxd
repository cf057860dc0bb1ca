from rcpsp._core.plan cimport Workspace
from rcpsp._core.problem cimport Problem, Time
from rcpsp._core.rng cimport Rng


cdef void sample_list(
    const Problem* problem, Workspace* work, Rng* rng, const Time* urgency, int* order
) noexcept nogil
