from libc.stdint cimport int64_t

from rcpsp._core.beam.context cimport Context, Item, Set
from rcpsp._core.beam.partial cimport Partial, Placing, Scratch
from rcpsp._core.beam.shortlist cimport Move, Selection, Shortlist
from rcpsp._core.data.arena cimport Arena
from rcpsp._core.data.problem cimport Problem, Time
from rcpsp._core.data.solution cimport Solution


cdef enum:
    MOST_SLICES = 32  # that are open at once
    MOST_CHOICES = 15
    MOST_DEPTH = 128  # items that one move starts
    MOST_PLACINGS = 2048  # from one partial schedule, past which no move is filled further
    MOST_DROPS = 16


cdef struct Branching:
    # The fields of the class in parameters.py, which explains them.
    int choices
    int fewer_choices
    int sixteenths_kept
    Time longest_wait


cdef struct Drop:
    # Of one resource's capacity, `ahead` of the partial schedule that is branching.
    Py_ssize_t resource
    Time ahead
    int64_t free  # then
    const Set* reaching  # the ranks that last longer


cdef struct Sweep:
    # The caller sets `context.items`, `context.mirror` and the next four before `begin_sweep`.
    Context context
    Time expected  # makespan
    double steepness  # of the pressure, which grows by e to this power until then
    Branching branching
    int64_t effort  # placings that may still be tried
    # Time is cut into slices, and a ring holds those from the current one on.
    int slice_bits
    int slices
    int64_t current
    int64_t ahead  # the furthest that a move has reached
    int64_t epoch  # the slices of earlier sweeps
    char* partials  # (slices, slice_bytes)
    Py_ssize_t slice_bytes
    Py_ssize_t most_bytes  # of a partial schedule with its placings
    Shortlist[MOST_SLICES] shortlists
    double[MOST_SLICES] pressure
    Selection selection
    int most_steps
    Scratch scratch
    # In the current slice:
    const Move* move  # the next to make
    const Move* moves_end
    double mean_score  # of its moves
    char* vacant
    const char* last_vacant  # with room for any partial schedule
    # The best of the whole schedules so far:
    int best_step  # its last, or -1
    Time best_time
    double best_fine  # for its budgets
    # While one partial schedule branches:
    Partial* origin
    const Item* items  # those of the context, or else `stretched`
    Item* stretched  # by rank, for the options
    Set* options  # (MOST_DEPTH + 1,) at each depth
    const Set* deepest
    Placing* placing  # the next
    const Placing* last_placing
    int drop_count
    Drop[MOST_DROPS] drops


cdef enum Outcome:
    PAUSED
    COMPLETE
    ABANDONED


cdef int allocate_sweep(
    Sweep* sweep, const Problem* problem, Arena arena, bint backward, int most_width
) except -1
cdef void begin_sweep(Sweep* sweep, int width) noexcept nogil
cdef Outcome continue_sweep(Sweep* sweep, int64_t placings, Solution* solution) noexcept nogil
