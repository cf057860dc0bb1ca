from rcpsp._core.data.problem cimport Problem, Time
from rcpsp._core.data.solution cimport Solution, Workspace


cdef enum:
    RULES = 8


cdef struct Floats:
    # Critical-path times for one choice of modes. The last two count back from `length`.
    Time length
    Time* earliest_start
    Time* earliest_finish
    Time* after_finish
    Time* after_start


cdef void measure_floats(const Problem* problem, const int* mode, Floats* floats) noexcept nogil
cdef void list_by_rule(
    const Problem* problem, Workspace* work, const Floats* floats, int rule, Solution* solution
) noexcept nogil
