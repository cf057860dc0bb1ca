from rcpsp._core.data.arena cimport Arena
from rcpsp._core.data.problem cimport Problem, Time
from rcpsp._core.data.solution cimport Solution, Workspace


cdef struct Terms:
    double makespan
    const Time* due
    const double* tardiness
    const double* flow
    const double* spending  # NULL if no mode has any
    const double* peak  # NULL if no resource has a weight
    int* timed  # the activities whose finish counts
    int timed_count


cdef const Terms* build_terms(terms, Arena arena) except? NULL
cdef double value_of(
    const Problem* problem, const Terms* terms, Workspace* work, const Solution* solution
) noexcept nogil
