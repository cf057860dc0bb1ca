"""One beam search from the start of a project to its end, or the other way round.

Many partial schedules advance through time together. At each event, one tries several ways to
fill the capacity that is free. Of those that reach the same slice of time, the `width` that have
done the most valuable work go on. The outcome is a list that respects the links, and a mode for
each activity. A sweep splits nothing and knows no maximum lags, so the serial scheme has the last
word.
"""

from libc.stdint cimport UINT32_MAX

from rcpsp._core.beam.branching cimport branch
from rcpsp._core.beam.budgets cimport overspending
from rcpsp._core.beam.context cimport allocate_context, index_items
from rcpsp._core.beam.events cimport long_past
from rcpsp._core.beam.moves cimport extend, start_empty, write_solution
from rcpsp._core.beam.partial cimport Account, Event
from rcpsp._core.beam.sets cimport (
    FourVectors,
    General,
    Kind,
    OneVector,
    ThreeVectors,
    TwoVectors,
)
from rcpsp._core.beam.shortlist cimport Entry, clear, trim
from rcpsp._core.search.arithmetic cimport growth


cdef enum:
    PLACINGS_A_MOVE = 3  # that take as long as making it
    SLICES_A_DURATION = 4  # at least, in the mean one
    STEPS_AN_ACTIVITY = 16  # for each of the width; a sweep that takes more is abandoned
    USUAL_BYTES = 1024  # of events and placings; a slice that needs more is narrower


cdef int allocate_sweep(
    Sweep* sweep, const Problem* problem, Arena arena, bint backward, int most_width
) except -1:
    cdef Context* context = &sweep.context
    cdef int index, size = problem.size
    sweep.most_steps = STEPS_AN_ACTIVITY * size * (most_width + 4)
    allocate_context(context, problem, arena, backward, sweep.most_steps + size)
    cdef Py_ssize_t length = 16 * context.vectors
    context.fixed_bytes = sizeof(Partial) + (1 + context.planes) * length + 8 * context.resources
    context.fixed_bytes += context.budgets * sizeof(Account)
    sweep.options = <Set*>arena.reserve(MOST_DEPTH + 1, length)
    sweep.deepest = sweep.options + MOST_DEPTH * length
    if problem.timetables != NULL:
        sweep.stretched = <Item*>arena.reserve(problem.modes, sizeof(Item))
    sweep.scratch.due = <Event*>arena.reserve(2 * size + 1, sizeof(Event))
    sweep.scratch.released = <Set*>arena.reserve(1, length)
    sweep.scratch.start, sweep.scratch.finish = arena.longs(size), arena.longs(size)
    for index in range(size):
        sweep.scratch.start[index] = sweep.scratch.finish[index] = long_past()

    _cut_into_slices(sweep)
    sweep.most_bytes = context.fixed_bytes + 2 * size * sizeof(Event) + sizeof(Placing) * (
        MOST_PLACINGS + (MOST_DEPTH + 1) * (MOST_CHOICES + 1)
    )
    sweep.slice_bytes = most_width * (context.fixed_bytes + USUAL_BYTES) + 2 * sweep.most_bytes
    if sweep.slices * <int64_t>sweep.slice_bytes > <int64_t>UINT32_MAX:
        raise ValueError("a sweep of this width is too large for a move to point into")
    sweep.partials = <char*>arena.reserve(sweep.slices, sweep.slice_bytes)
    for index in range(sweep.slices):
        sweep.shortlists[index].moves = <Move*>arena.reserve(2 * most_width + 2, sizeof(Move))
    sweep.selection.seen = <Entry*>arena.take(_table_size(most_width), sizeof(Entry))
    sweep.selection.scores = <float*>arena.reserve(2 * most_width + 2, sizeof(float))
    return 0


cdef void _cut_into_slices(Sweep* sweep) noexcept:
    cdef const Problem* problem = sweep.context.problem
    cdef Time total = 0, longest = 0 if problem.plain else problem.serial_length
    cdef int activity
    for activity in range(problem.size):
        total += problem.longest[activity]
    while total >> (sweep.slice_bits + 1) >= problem.size * SLICES_A_DURATION:
        sweep.slice_bits += 1
    longest = max(longest, sweep.context.longest)
    sweep.slices = 2
    while sweep.slices < min(<Time>MOST_SLICES, (longest >> sweep.slice_bits) + 2):
        sweep.slices *= 2


cdef int _table_size(int width) noexcept nogil:
    cdef int count = 64
    while count < 8 * width:
        count *= 2
    return count


cdef void begin_sweep(Sweep* sweep, int width) noexcept nogil:
    cdef int index
    sweep.epoch += sweep.ahead + 1
    sweep.current = sweep.ahead = 0
    sweep.move, sweep.moves_end, sweep.vacant, sweep.best_step = NULL, NULL, NULL, -1
    sweep.branching.sixteenths_kept = min(sweep.branching.sixteenths_kept, 16)
    sweep.selection.width, sweep.selection.mask = width, _table_size(width) - 1
    for index in range(sweep.slices):
        _open_slice(sweep, index)
    index_items(&sweep.context)


cdef Outcome continue_sweep(Sweep* sweep, int64_t placings, Solution* solution) noexcept nogil:
    """Go on for as long as so many placings take. A complete sweep writes its list and modes."""
    cdef Py_ssize_t vectors = sweep.context.vectors
    cdef Outcome outcome
    if not sweep.context.few:
        outcome = _continue(<General*>NULL, sweep, placings)
    elif vectors == 1:
        outcome = _continue(<OneVector*>NULL, sweep, placings)
    elif vectors == 2:
        outcome = _continue(<TwoVectors*>NULL, sweep, placings)
    elif vectors == 3:
        outcome = _continue(<ThreeVectors*>NULL, sweep, placings)
    else:
        outcome = _continue(<FourVectors*>NULL, sweep, placings)
    if outcome == COMPLETE:
        write_solution(&sweep.context, sweep.best_step, solution)
    return outcome


cdef Outcome _continue(Kind* kind, Sweep* sweep, int64_t placings) noexcept nogil:
    cdef Context* context = &sweep.context
    cdef int64_t pause = sweep.effort - placings
    cdef const Branching* rules = &sweep.branching
    cdef int choices = rules.choices
    cdef const Move* move
    cdef Partial* partial
    while sweep.effort > pause:
        if sweep.vacant == NULL:
            partial = <Partial*>sweep.partials
            start_empty(kind, context, &sweep.scratch, partial)
        else:
            while sweep.move == sweep.moves_end or sweep.vacant > sweep.last_vacant:
                if sweep.best_step >= 0 and (not sweep.best_fine or sweep.current == sweep.ahead):
                    return COMPLETE
                if sweep.current == sweep.ahead:
                    return ABANDONED
                _enter_next_slice(sweep)
            if sweep.effort <= 0 or context.step_count > sweep.most_steps:
                return ABANDONED
            partial, move = <Partial*>sweep.vacant, sweep.move
            extend(
                kind, context, &sweep.scratch, <Partial*>(sweep.partials + move.origin),
                <Placing*>(sweep.partials + move.placing) if move.placing else NULL, partial,
            )
            sweep.move += 1
            choices = rules.choices if move.score >= sweep.mean_score else rules.fewer_choices
        if partial.unstarted or partial.events:
            branch(kind, sweep, partial, min(choices, <int>MOST_CHOICES))
            sweep.vacant = <char*>partial + (<char*>sweep.placing - <char*>partial + 15 & ~15)
        else:
            sweep.vacant = <char*>partial + context.fixed_bytes
            _note_whole(sweep, partial)
        pause += PLACINGS_A_MOVE
    return PAUSED


cdef void _note_whole(Sweep* sweep, const Partial* whole) noexcept nogil:
    cdef double fine = overspending(&sweep.context, whole)
    if sweep.best_step < 0 or fine < sweep.best_fine or (
        fine == sweep.best_fine and whole.time < sweep.best_time
    ):
        sweep.best_step, sweep.best_time, sweep.best_fine = whole.last_step, whole.time, fine


cdef void _enter_next_slice(Sweep* sweep) noexcept nogil:
    _open_slice(sweep, sweep.current + sweep.slices)
    sweep.current += 1
    cdef Py_ssize_t slot = sweep.current & (sweep.slices - 1)
    cdef Shortlist* shortlist = &sweep.shortlists[slot]
    trim(&sweep.selection, shortlist, sweep.epoch + sweep.current)
    sweep.move, sweep.moves_end = shortlist.moves, shortlist.moves + shortlist.count
    cdef int index
    sweep.mean_score = 0
    for index in range(shortlist.count):
        sweep.mean_score += shortlist.moves[index].score
    sweep.mean_score /= max(shortlist.count, 1)
    sweep.vacant = sweep.partials + slot * sweep.slice_bytes
    sweep.last_vacant = sweep.vacant + sweep.slice_bytes - sweep.most_bytes


cdef inline void _open_slice(Sweep* sweep, int64_t number) noexcept nogil:
    cdef double share = min(<double>(number << sweep.slice_bits) / sweep.expected, 1.1)
    clear(&sweep.shortlists[number & (sweep.slices - 1)])
    sweep.pressure[number & (sweep.slices - 1)] = growth(sweep.steepness * share)
