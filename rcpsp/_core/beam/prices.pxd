from rcpsp._core.beam.sweep cimport Sweep
from rcpsp._core.data.problem cimport Problem, Time
from rcpsp._core.data.solution cimport Solution, Workspace
from rcpsp._core.search.rng cimport Rng


cdef struct Scoring:
    # The fields of the class in parameters.py, which explains them.
    double tail_bonus
    double tail_order
    double urgency
    double steepness
    double variety


cdef void score_items(
    Sweep* sweep, Workspace* work, Rng* rng, const Scoring* scoring, const double* price,
    Time expected, Solution* spare,
) noexcept nogil
cdef void measure_crowding(
    const Problem* problem, Workspace* work, const Solution* solution, const double* price,
    double* crowding,
) noexcept nogil
