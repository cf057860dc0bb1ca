from rcpsp._core.beam.context cimport Context, Item
from rcpsp._core.beam.prices cimport Prices
from rcpsp._core.beam.sweep cimport Sweep
from rcpsp._core.data.arena cimport Arena
from rcpsp._core.data.problem cimport Time
from rcpsp._core.search.rng cimport Rng


cdef struct Scoring:
    # The fields of the class in parameters.py, which explains them.
    double tail_bonus
    double tail_order
    double tail_bend
    double work_bonus
    double opening_order
    double bulk_order
    double hindsight
    double urgency
    double steepness
    double evenness
    double bulk
    double commitment
    double variety
    double noise
    double deadline_weight
    double release_weight
    double tail_weight
    double stiffness
    double loss_order
    double loss_at_start
    double path_weight
    double path_urgency


cdef struct Scorer:
    # For one sweep after another.
    Scoring scoring
    Rng rng
    double* tail  # (size,)
    double* opened  # (size,) the successors that it makes ready, shared among their predecessors
    double* work_after  # (size,) the same for all the work that waits for it, from 0 to 1
    double* worth  # (size,)
    Item* by_mode  # (modes,)
    double* priority  # (modes,) lowest first
    int* ranked  # (modes,)
    Time* start  # (size,) scratch
    Time* finish


cdef int allocate_scorer(
    Scorer* scorer, const Context* context, const Prices* prices, Arena arena
) except -1
cdef void score_items(
    Scorer* scorer, Sweep* sweep, const Prices* prices, Time expected
) noexcept nogil
