from libc.stdint cimport int64_t, uint64_t

from rcpsp._core.beam.partial cimport Context, Partial
from rcpsp._core.beam.shortlist cimport Move, Selection, Shortlist
from rcpsp._core.data.arena cimport Arena
from rcpsp._core.data.problem cimport Problem, Time


cdef enum:
    MOST_SLICES = 32  # that are open at once


cdef struct Sweep:
    # The caller sets `context.items` and the next five before `begin_sweep`.
    Context context
    Time expected  # makespan
    double steepness  # of the pressure, which grows by e to this power until then
    int choices  # how many options a move may pass over
    Time longest_wait  # for which a move may leave an option out that would fit
    int64_t effort  # placings that may still be tried
    # Time is cut into slices, and a ring holds those from the current one on.
    int slice_bits
    int slices
    int64_t current
    int64_t ahead  # the furthest that a move has reached
    int64_t epoch  # the slices of earlier sweeps
    char* partials  # (slices, width, at most `most_bytes`)
    Shortlist[MOST_SLICES] shortlists
    double[MOST_SLICES] pressure
    Selection selection
    int most_steps
    # In the current slice:
    const Move* move  # the next to make
    const Move* moves_end
    Partial* vacant
    const Partial* best  # of those that are whole
    # While one partial schedule branches:
    Partial* origin
    uint64_t* needs  # (words, MOST_RUNNING) of its options


cdef enum Outcome:
    PAUSED
    COMPLETE
    ABANDONED


cdef int allocate_sweep(
    Sweep* sweep, const Problem* problem, Arena arena, bint backward, int most_width
) except -1
cdef void begin_sweep(Sweep* sweep, int width) noexcept nogil
cdef Outcome continue_sweep(Sweep* sweep, int64_t placings, int* order) noexcept nogil


cdef inline double growth(double power) noexcept nogil:
    """About `exp(power)`, and unlike it the same on every platform. `power` must be above -256."""
    cdef double value = 1 + power / 256
    cdef int _squaring
    for _squaring in range(8):
        value *= value
    return value
