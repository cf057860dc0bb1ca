from rcpsp._core.data.problem cimport Problem, Time
from rcpsp._core.data.solution cimport Workspace
from rcpsp._core.search.rng cimport Rng


cdef void sample_list(
    const Problem* problem, Workspace* work, Rng* rng, const Time* urgency, int* order
) noexcept nogil
