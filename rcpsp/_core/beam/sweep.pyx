"""One beam search from the start of a plain project to its end, or the other way round.

Many partial schedules advance through time together. At each finish, one tries several ways to
fill the capacity that came free. Of those that reach the same slice of time, the `width` that
have done the most valuable work go on. The outcome is a list for the serial scheme.
"""

from libc.stdint cimport UINT32_MAX, uint16_t, uint32_t

from rcpsp._core.beam.partial cimport (
    MOST_ACTIVITIES,
    MOST_RUNNING,
    RANK_BITS,
    Item,
    Step,
    after,
    extend,
    free_of,
    most_bytes,
    options_of,
    ready_of,
    running_of,
    start_empty,
    write_list,
)
from rcpsp._core.beam.shortlist cimport Entry, clear, propose, trim
from rcpsp._core.data.problem cimport NEVER, Network
from rcpsp._core.profile.free_capacity cimport AnyWords, OneWord, word_count
from rcpsp._core.profile.vector cimport lowest_bit

ctypedef fused Words:
    OneWord
    AnyWords


cdef enum:
    PLACINGS_A_MOVE = 6  # that take as long as making it
    SLICES_A_DURATION = 4  # at least, in the mean one
    STEPS_AN_ACTIVITY = 16  # for each of the width; a sweep that takes more is abandoned


cdef struct Draft:
    # A move in the making. It lasts for `length`, and gains `worth` and `urgency` in each period.
    uint64_t chosen
    uint32_t key
    Time length
    double worth
    double urgency


cdef int allocate_sweep(
    Sweep* sweep, const Problem* problem, Arena arena, bint backward, int most_width
) except -1:
    """Each activity must have one mode."""
    cdef int index, size = problem.size
    cdef Time longest = 0
    _allocate_context(&sweep.context, problem, arena, backward)
    sweep.most_steps = STEPS_AN_ACTIVITY * size * (most_width + 4)
    sweep.context.steps = <Step*>arena.reserve(sweep.most_steps + size, sizeof(Step))
    sweep.needs = <uint64_t*>arena.longs(problem.layout.words * MOST_RUNNING)

    for index in range(size):
        longest = max(longest, problem.duration[index])
    while problem.serial_length >> (sweep.slice_bits + 1) >= size * SLICES_A_DURATION:
        sweep.slice_bits += 1
    sweep.slices = 2
    while sweep.slices < min(<Time>MOST_SLICES, (longest >> sweep.slice_bits) + 2):
        sweep.slices *= 2
    if sweep.slices * most_width * most_bytes(&sweep.context) > <int64_t>UINT32_MAX:
        raise ValueError("a sweep of this width is too large for a move to point into")
    sweep.partials = <char*>arena.reserve(sweep.slices * most_width, most_bytes(&sweep.context))
    for index in range(sweep.slices):
        sweep.shortlists[index].moves = <Move*>arena.reserve(2 * most_width + 2, sizeof(Move))
    sweep.selection.seen = <Entry*>arena.take(_table_size(most_width), sizeof(Entry))
    sweep.selection.scores = arena.doubles(2 * most_width + 2)
    return 0


cdef int _allocate_context(
    Context* context, const Problem* problem, Arena arena, bint backward
) except -1:
    cdef const Network* network = &problem.network[backward]
    cdef int activity, index, other, size = problem.size
    context.problem, context.backward = problem, backward
    context.groups, context.words = (size + 63) // 64, problem.layout.words
    context.predecessors = <uint64_t*>arena.longs(size * context.groups)
    for activity in range(size):
        for index in range(network.first[activity], network.first[activity + 1]):
            other = network.links[index].other
            context.predecessors[activity * context.groups + (other >> 6)] |= 1ULL << (other & 63)
    context.items = <Item*>arena.take(size, sizeof(Item))
    context.needs = <uint64_t*>arena.longs(context.words * size)
    context.rank, context.finished = arena.ints(size), arena.ints(size + 1)
    return 0


cdef int _table_size(int width) noexcept nogil:
    cdef int count = 64
    while count < 8 * width:
        count *= 2
    return count


cdef void begin_sweep(Sweep* sweep, int width) noexcept nogil:
    cdef Context* context = &sweep.context
    cdef const Problem* problem = context.problem
    cdef int index, word, activity
    sweep.epoch += sweep.ahead + 1
    sweep.current = sweep.ahead = 0
    sweep.move, sweep.moves_end, sweep.best = NULL, NULL, NULL
    sweep.selection.width, sweep.selection.mask = width, _table_size(width) - 1
    for index in range(sweep.slices):
        _open_slice(sweep, index)
    for index in range(problem.size):
        activity = context.items[index].activity
        context.rank[activity] = index
        for word in range(context.words):
            context.needs[word * problem.size + index] = (
                problem.layout.needs[activity * context.words + word]
            )
    start_empty(context, <Partial*>sweep.partials)
    _branch_from(sweep, <Partial*>sweep.partials)


cdef Outcome continue_sweep(Sweep* sweep, int64_t placings, int* order) noexcept nogil:
    """Go on for as long as so many placings take. A complete sweep leaves its list in `order`."""
    cdef Context* context = &sweep.context
    cdef int64_t pause = sweep.effort - placings
    cdef Partial* partial
    while sweep.effort > pause:
        while sweep.move == sweep.moves_end:
            if sweep.best != NULL:
                write_list(context, sweep.best, order)
                return COMPLETE
            if sweep.current == sweep.ahead:
                return ABANDONED
            _enter_next_slice(sweep)
        if sweep.effort <= 0 or context.step_count > sweep.most_steps:
            return ABANDONED
        partial = sweep.vacant
        extend(context, <Partial*>(sweep.partials + sweep.move.origin), sweep.move.chosen, partial)
        if partial.unfinished:
            _branch_from(sweep, partial)
        elif sweep.best == NULL or partial.time < sweep.best.time:
            sweep.best = partial
        sweep.vacant = after(context, partial)
        sweep.move += 1
        pause += PLACINGS_A_MOVE
    return PAUSED


cdef void _enter_next_slice(Sweep* sweep) noexcept nogil:
    _open_slice(sweep, sweep.current + sweep.slices)
    sweep.current += 1
    cdef Py_ssize_t slot = sweep.current & (sweep.slices - 1)
    cdef Shortlist* shortlist = &sweep.shortlists[slot]
    trim(&sweep.selection, shortlist, sweep.epoch + sweep.current)
    sweep.move, sweep.moves_end = shortlist.moves, shortlist.moves + shortlist.count
    sweep.vacant = (
        <Partial*>(sweep.partials + slot * sweep.selection.width * most_bytes(&sweep.context))
    )


cdef inline void _open_slice(Sweep* sweep, int64_t number) noexcept nogil:
    cdef double share = min(<double>(number << sweep.slice_bits) / sweep.expected, 1.1)
    clear(&sweep.shortlists[number & (sweep.slices - 1)])
    sweep.pressure[number & (sweep.slices - 1)] = growth(sweep.steepness * share)


cdef void _branch_from(Sweep* sweep, Partial* partial) noexcept nogil:
    cdef const Item* item
    cdef Draft draft = Draft(0, partial.key, NEVER, 0, 0)
    cdef uint64_t entry
    for entry in running_of(&sweep.context, partial)[:partial.running]:
        item = &sweep.context.items[entry & (MOST_ACTIVITIES - 1)]
        draft.length = min(draft.length, <Time>(entry >> RANK_BITS) - partial.time)
        draft.worth += item.worth
        draft.urgency += item.urgency
    sweep.origin = partial
    if sweep.context.words == 1:
        _try_options(<OneWord*>NULL, sweep, &draft)
    else:
        _try_options(<AnyWords*>NULL, sweep, &draft)


cdef inline void _try_options(Words* kind, Sweep* sweep, const Draft* draft) noexcept nogil:
    cdef const Context* context = &sweep.context
    cdef Partial* partial = sweep.origin
    cdef uint16_t* options = options_of(context, partial)
    cdef Py_ssize_t group, word, rank, count = 0, size = context.problem.size
    cdef Py_ssize_t room = MOST_RUNNING - partial.running
    cdef uint64_t bits
    for group in range(context.groups):
        if count == room:
            break
        bits = _fitting(
            kind, sweep, context.needs + 64 * group, size, ready_of(context, partial)[group]
        )
        while bits and count < room:
            rank = options[count] = 64 * group + lowest_bit(bits)
            for word in range(word_count(kind, sweep.context.words)):
                sweep.needs[word * MOST_RUNNING + count] = context.needs[word * size + rank]
            count += 1
            bits &= bits - 1
    partial.options = count
    if count:
        _fill(kind, sweep, draft, ~0ULL >> (64 - count), sweep.choices)
    if not count or draft.length <= sweep.longest_wait:
        _end_move(sweep, draft)


cdef void _fill(
    Words* kind, Sweep* sweep, const Draft* before, uint64_t options, int choices
) noexcept nogil:
    """Start each of the first few options, and fill what it leaves from those after it.

    A move may also leave room unused, if the next finish comes soon.
    """
    cdef const uint16_t* ranks = options_of(&sweep.context, sweep.origin)
    cdef uint64_t* free = free_of(sweep.origin)
    cdef const Item* item
    cdef Py_ssize_t option, word
    cdef uint64_t further
    cdef Draft draft
    while options and choices >= 0:
        option = lowest_bit(options)
        options &= options - 1
        item = &sweep.context.items[ranks[option]]
        draft = Draft(
            before.chosen | 1ULL << option, before.key ^ item.key,
            min(before.length, item.duration),
            before.worth + item.worth, before.urgency + item.urgency,
        )
        sweep.effort -= 1
        for word in range(word_count(kind, sweep.context.words)):
            free[word] -= sweep.needs[word * MOST_RUNNING + option]
        further = _fitting(kind, sweep, sweep.needs, MOST_RUNNING, options)
        if further:
            _fill(kind, sweep, &draft, further, 7 * choices // 10)
        if not further or draft.length <= sweep.longest_wait:
            _end_move(sweep, &draft)
        for word in range(word_count(kind, sweep.context.words)):
            free[word] += sweep.needs[word * MOST_RUNNING + option]
        choices -= 1


cdef inline uint64_t _fitting(
    Words* kind, const Sweep* sweep, const uint64_t* needs, Py_ssize_t stride, uint64_t bits
) noexcept nogil:
    """Of the `needs` that have a bit, those that fit what the origin has free."""
    cdef uint64_t rest, later, free, guards, need
    cdef Py_ssize_t word
    for word in range(word_count(kind, sweep.context.words)):
        free, guards = free_of(sweep.origin)[word], sweep.context.problem.layout.guards[word]
        rest, bits = bits, 0
        while rest:
            need, later = needs[word * stride + lowest_bit(rest)], rest & (rest - 1)
            bits |= (rest ^ later) & -<uint64_t>((free - need) & guards == guards)
            rest = later
    return bits


cdef inline void _end_move(Sweep* sweep, const Draft* draft) noexcept nogil:
    """A period is worth about 1, so scores that are less the time compare across a slice."""
    cdef const Partial* origin = sweep.origin
    cdef Time time = origin.time + draft.length
    cdef int64_t number = min(
        max(time >> sweep.slice_bits, sweep.current + 1), sweep.current + sweep.slices - 1
    )
    cdef Py_ssize_t slot = number & (sweep.slices - 1)
    cdef double score = (
        origin.worth + draft.worth * draft.length - time
        + sweep.pressure[slot] * (origin.urgency + draft.urgency * draft.length)
    )
    if score > sweep.shortlists[slot].bar:
        sweep.ahead = max(sweep.ahead, number)
        propose(
            &sweep.selection, &sweep.shortlists[slot], sweep.epoch + number,
            Move(score, draft.chosen, draft.key, <uint32_t>(<const char*>origin - sweep.partials)),
        )
