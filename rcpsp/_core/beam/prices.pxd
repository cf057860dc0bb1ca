from rcpsp._core.beam.sweep cimport Sweep
from rcpsp._core.data.solution cimport Plan, Workspace
from rcpsp._core.data.problem cimport Problem, Time
from rcpsp._core.search.rng cimport Rng


cdef struct Appraisal:
    # Settings, which `rcpsp.engine.beam` explains.
    double tail_bonus
    double tail_order
    double urgency
    double steepness
    double variety


cdef void appraise(
    Sweep* sweep, Workspace* work, Rng* rng, const Appraisal* appraisal, const double* price,
    Time expected,
) noexcept nogil
cdef void measure_crowding(
    const Problem* problem, Workspace* work, const Plan* plan, const double* price,
    double* crowding,
) noexcept nogil
