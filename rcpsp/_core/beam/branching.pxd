# The moves from one partial schedule: several ways to fill the capacity that is free.
#
# The options are the ready items that fit. A move takes one of the first few, and fills what that
# leaves from the options after it, with less choice at each depth.

from libc.stdint cimport int64_t, uint16_t, uint32_t, uint64_t

from rcpsp._core.beam.budgets cimport budget_penalty
from rcpsp._core.beam.calendars cimport avoid_drops, book_drops, follow_timetables, list_drops
from rcpsp._core.beam.context cimport FEW_RESOURCES, Context, Item, Set
from rcpsp._core.beam.levels cimport needing_more
from rcpsp._core.beam.partial cimport Partial, Placing, free_of, placings_of, ready_of
from rcpsp._core.beam.sets cimport (
    Bytes,
    Cursor,
    General,
    Kind,
    bytes_load,
    bytes_not_and,
    bytes_or,
    bytes_store,
    cursor_on,
    next_member,
    set_bytes,
    subtract,
    summarise,
)
from rcpsp._core.beam.shortlist cimport Move, propose
from rcpsp._core.beam.sweep cimport MOST_PLACINGS, Sweep
from rcpsp._core.data.problem cimport NEVER, Time


cdef struct Draft:
    # A move in the making. It lasts for `length`, and gains `worth` and `urgency` in each period.
    double worth
    double urgency
    double gained  # before that
    double gained_urgency
    Time length
    uint64_t free  # with few resources: where each one's level is, in 8 bytes from the first set
    uint32_t key
    const Placing* placing


cdef inline void branch(Kind* kind, Sweep* sweep, Partial* origin, int choices) noexcept nogil:
    """Propose the moves from `origin`, and leave `sweep.placing` at the end of its placings."""
    cdef const Context* context = &sweep.context
    cdef const int64_t* free = free_of(context, origin)
    cdef Py_ssize_t resource, length = set_bytes(kind, context.vectors)
    cdef Draft draft = Draft(
        origin.worth_rate, origin.urgency_rate, origin.worth, origin.urgency, 0, 0, origin.key, NULL
    )
    cdef Set* options = sweep.options
    cdef const Set* among = ready_of(origin)
    cdef const Set* too_large
    cdef Placing* first = placings_of(context, origin)
    sweep.origin, sweep.placing, sweep.last_placing = origin, first, first + MOST_PLACINGS
    sweep.items = context.items
    for resource in range(context.resources if Kind is General else FEW_RESOURCES):
        too_large = needing_more(&context.levels[resource], free[resource], length)
        subtract(options, among, too_large, length)
        among = options
        if Kind is not General:
            draft.free |= <uint64_t>(too_large - context.levels.sets) >> 3 << (16 * resource)
    sweep.drop_count = 0
    if origin.change[1].time < NEVER:
        list_drops(sweep, origin)
        avoid_drops(sweep, options, length)
    if Kind is General:
        if context.problem.timetables != NULL:
            follow_timetables(sweep, origin)

    draft.length = origin.soonest - origin.time
    cdef uint64_t summary = summarise(kind, options, length)
    if summary:
        _fill(kind, sweep, &draft, options, summary, choices)
    if origin.soonest < NEVER and (not summary or draft.length <= sweep.branching.longest_wait):
        _end_move(sweep, &draft)
    sweep.effort -= sweep.placing - first


cdef inline void _fill(
    Kind* kind, Sweep* sweep, const Draft* before, Set* options, uint64_t summary, int choices
) noexcept nogil:
    """A move may also leave room unused, if the next event comes soon."""
    cdef Py_ssize_t rank, length = set_bytes(kind, sweep.context.vectors)
    cdef Cursor cursor = cursor_on(summary)
    cdef Set* further = options + length
    cdef const Item* item
    cdef Placing* placing
    cdef Draft draft
    while True:
        rank = next_member(kind, options, &cursor)
        item, placing = &sweep.items[rank], sweep.placing
        placing.rank = <uint16_t>rank
        placing.back = <uint16_t>(placing - before.placing) if before.placing != NULL else 0
        sweep.placing += 1
        draft = Draft(
            before.worth + item.worth, before.urgency + item.urgency, before.gained + item.bonus,
            before.gained_urgency + item.urgency_bonus, min(before.length, item.lead),
            before.free - item.needs, before.key ^ item.key, placing,
        )
        _take(kind, sweep, rank, draft.free, options, further)
        if sweep.drop_count:
            book_drops(sweep, rank, -1)
            avoid_drops(sweep, further, length)
        summary = summarise(kind, further, length)
        if summary and further < sweep.deepest and placing < sweep.last_placing:
            _fill(
                kind, sweep, &draft, further, summary,
                sweep.branching.sixteenths_kept * choices >> 4,
            )
            if draft.length <= sweep.branching.longest_wait:
                _end_move(sweep, &draft)
        else:
            _end_move(sweep, &draft)
        if Kind is General:
            _give_back(sweep, item.mode)
        if sweep.drop_count:
            book_drops(sweep, rank, 1)
        choices -= 1
        if (choices < 0) | (cursor.summary == 0):
            return


cdef inline void _take(
    Kind* kind, Sweep* sweep, Py_ssize_t rank, uint64_t packed, const Set* options, Set* further
) noexcept nogil:
    """Find the options that are left beside `rank`. In general, it is booked in the origin."""
    cdef const Context* context = &sweep.context
    cdef Py_ssize_t at, resource, mode, length = set_bytes(kind, context.vectors)
    cdef const Set* passed = context.passed + rank * length
    cdef const Set* sets = context.levels.sets
    cdef int64_t* free
    cdef Bytes out
    if Kind is General:
        free, mode = free_of(context, sweep.origin), context.items[rank].mode
        subtract(further, options, passed, length)
        for at in range(context.first_use[mode], context.first_use[mode + 1]):
            resource = context.uses[at]
            free[resource] -= context.demands[mode * context.resources + resource]
            sets = needing_more(&context.levels[resource], free[resource], length)
            subtract(further, further, sets, length)
    else:
        for at in range(0, length, 16):
            out = bytes_load(passed + at)
            for resource in range(FEW_RESOURCES):
                out = bytes_or(out, bytes_load(sets + 8 * (packed >> 16 * resource & 0xFFFF) + at))
            bytes_store(further + at, bytes_not_and(out, bytes_load(options + at)))


cdef inline void _give_back(Sweep* sweep, Py_ssize_t mode) noexcept nogil:
    cdef const Context* context = &sweep.context
    cdef int64_t* free = free_of(context, sweep.origin)
    cdef Py_ssize_t at
    for at in range(context.first_use[mode], context.first_use[mode + 1]):
        free[context.uses[at]] += context.demands[mode * context.resources + context.uses[at]]


cdef inline void _end_move(Sweep* sweep, const Draft* draft) noexcept nogil:
    """A period is worth about 1, so scores that are less the time compare across a slice."""
    cdef const Partial* origin = sweep.origin
    cdef Time time = origin.time + draft.length
    cdef int64_t number = min(
        max(time >> sweep.slice_bits, sweep.current + 1), sweep.current + sweep.slices - 1
    )
    cdef Py_ssize_t slot = number & (sweep.slices - 1)
    cdef float score = <float>(
        draft.gained + draft.worth * draft.length - time
        + sweep.pressure[slot] * (draft.gained_urgency + draft.urgency * draft.length)
    )
    if sweep.context.budgets and score > sweep.shortlists[slot].bar:
        score -= <float>budget_penalty(&sweep.context, origin, draft.placing)
    if score > sweep.shortlists[slot].bar:
        sweep.ahead = max(sweep.ahead, number)
        propose(
            &sweep.selection, &sweep.shortlists[slot], sweep.epoch + number,
            Move(
                score, draft.key, <uint32_t>(<const char*>origin - sweep.partials),
                <uint32_t>(<const char*>draft.placing - sweep.partials) if draft.placing else 0,
            ),
        )
