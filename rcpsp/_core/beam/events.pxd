# What happens in a partial schedule when an event's time has come.
#
# A finish frees resources. The end of a lead follows the activity's links, and releases each
# successor that waits for no other. One that a lag or its release still holds back wakes later.

from libc.stdint cimport int64_t, uint16_t

from rcpsp._core.beam.context cimport FEW_RESOURCES, Context, Item, Set, Step, Timing, is_milestone
from rcpsp._core.beam.partial cimport (
    FINISHES,
    LEADS,
    WAKES,
    Event,
    Partial,
    Scratch,
    events_of,
    free_of,
    ready_of,
)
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
    in_both,
    next_member,
    set_bytes,
    subtract,
    summarise,
    unite,
)
from rcpsp._core.data.network cimport Earliest, earliest_of
from rcpsp._core.data.problem cimport NEVER, Problem, Time


cdef inline Time long_past() noexcept nogil:
    return -(NEVER >> 2)


cdef inline void expect(const Context* context, Partial* partial, Event event) noexcept nogil:
    events_of(context, partial)[partial.events] = event
    partial.events += 1
    partial.soonest = min(partial.soonest, event.time)


cdef inline void book(
    Kind* kind, const Context* context, Partial* partial, Py_ssize_t mode, int64_t sign
) noexcept nogil:
    cdef int64_t* free = free_of(context, partial)
    cdef const int64_t* demands = context.demands + mode * context.resources
    cdef Py_ssize_t index
    if Kind is General:
        for index in range(context.first_use[mode], context.first_use[mode + 1]):
            free[context.uses[index]] += sign * demands[context.uses[index]]
    else:
        for index in range(FEW_RESOURCES):
            free[index] += sign * demands[index]


cdef inline void record(
    Context* context, Partial* partial, const Item* item, Time finish
) noexcept nogil:
    cdef Time reach
    if context.timings != NULL:
        reach = finish + context.reach[item.activity]
        if partial.last_step >= 0:
            reach = max(reach, context.timings[partial.last_step].reach)
        context.timings[context.step_count] = Timing(partial.time, finish, reach)
    context.steps[context.step_count] = Step(partial.last_step, item.mode)
    partial.last_step = context.step_count
    context.step_count += 1
    partial.unstarted -= 1


cdef inline void take_place(
    Kind* kind, Context* context, Scratch* scratch, Partial* partial
) noexcept nogil:
    cdef const Item* item
    cdef Event event
    while scratch.count:
        scratch.count -= 1
        event = scratch.due[scratch.count]
        item = &context.items[event.rank]
        if event.what & FINISHES:
            book(kind, context, partial, item.mode, 1)
            partial.worth_rate -= item.worth * event.pace
            partial.urgency_rate -= item.urgency * event.pace
        if event.what & LEADS:
            _follow_links(kind, context, scratch, partial, item.activity)
        elif event.what & WAKES:
            _admit(context, scratch, partial, event.rank)
    partial.soonest = min(partial.soonest, partial.change.next_rise)


cdef inline void _follow_links(
    Kind* kind, Context* context, Scratch* scratch, Partial* partial, Py_ssize_t activity
) noexcept nogil:
    """Take one from the counts of all its successors at once, plane by plane."""
    cdef Py_ssize_t at, plane, rank, length = set_bytes(kind, context.vectors)
    cdef Py_ssize_t end = (context.planes + 1) * length
    cdef const Set* successors = context.successors + activity * length
    cdef const Set* special = context.special
    cdef Set* released = scratch.released
    cdef Set* ready = ready_of(partial)
    cdef Bytes zero, borrow, bits, kept
    cdef Cursor cursor
    for at in range(0, length, 16):
        zero = borrow = bytes_load(successors + at)
        plane = at + length
        while plane < end:
            bits = bytes_load(ready + plane)
            kept, borrow = bytes_not_and(borrow, bits), bytes_not_and(bits, borrow)
            bits = bytes_or(kept, borrow)
            bytes_store(ready + plane, bits)
            zero = bytes_not_and(bits, zero)
            plane += length
        bytes_store(ready + at, bytes_or(bytes_load(ready + at), zero))
        bytes_store(released + at, in_both(bytes_load(special + at), zero))
    cursor = cursor_on(summarise(kind, released, length))
    while cursor.summary:
        rank = next_member(kind, released, &cursor)
        subtract(ready, ready, context.own + context.items[rank].activity * length, length)
        release(context, scratch, partial, rank)


cdef inline void release(
    Context* context, Scratch* scratch, Partial* partial, Py_ssize_t rank
) noexcept nogil:
    cdef int activity = context.items[rank].activity
    cdef Time time = 0
    if context.delayed[activity]:
        time = _earliest(context, scratch, partial, activity)
    if time > partial.time:
        expect(context, partial, Event(time, <uint16_t>rank, WAKES, 0))
    else:
        _admit(context, scratch, partial, rank)


cdef inline void _admit(
    Context* context, Scratch* scratch, Partial* partial, Py_ssize_t rank
) noexcept nogil:
    cdef const Item* item = &context.items[rank]
    cdef Py_ssize_t length = 16 * context.vectors
    if is_milestone(context.problem, item.activity):
        record(context, partial, item, partial.time)
        scratch.due[scratch.count] = Event(partial.time, <uint16_t>rank, LEADS, 0)
        scratch.count += 1
    else:
        unite(ready_of(partial), ready_of(partial), context.own + item.activity * length, length)


cdef inline Time _earliest(
    const Context* context, Scratch* scratch, const Partial* partial, int activity
) noexcept nogil:
    """The start that its links and its release allow. Only the last few steps can still matter."""
    cdef const Problem* problem = context.problem
    cdef int other, step = partial.last_step, recent = partial.last_step
    while step >= 0 and context.timings[step].reach > partial.time:
        other = context.owner[context.steps[step].mode]
        scratch.start[other] = context.timings[step].start
        scratch.finish[other] = context.timings[step].finish
        step = context.steps[step].previous
    cdef Earliest earliest = earliest_of(
        problem, context.backward, context.mirror, activity, scratch.start, scratch.finish
    )
    while recent != step:
        other = context.owner[context.steps[recent].mode]
        scratch.start[other] = scratch.finish[other] = long_past()
        recent = context.steps[recent].previous
    return max(earliest.start, earliest.finish - problem.longest[activity])
