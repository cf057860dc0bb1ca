# A partial schedule of the parallel scheme, and how a move extends it.
#
# A partial schedule is fixed up to some time. A move starts some of the items that are ready then,
# and goes on to the next event: a finish, the end of a lag, a release or a rise in capacity.
#
# It is one block of memory, which is copied in one go. After `Partial` come the set of the ready
# ranks, (planes,) sets that hold each rank's number of open predecessors bit by bit, what is free
# of (resources,), and (events,) in no order. The placings tried from it come last.

from libc.stdint cimport int64_t, uint16_t, uint32_t
from libc.string cimport memcpy, memset

from rcpsp._core.beam.context cimport (
    FEW_RESOURCES,
    Change,
    Context,
    Item,
    Set,
    Step,
    Timing,
    is_milestone,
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
from rcpsp._core.data.network cimport Earliest, clock_of_mode, earliest_of
from rcpsp._core.data.problem cimport NEVER, Problem, Time
from rcpsp._core.data.solution cimport Solution
from rcpsp._core.data.working_time cimport Clock, clock_finish, clock_worked


cdef enum:
    # What happens at an event, as bits.
    FINISHES = 1
    LEADS = 2  # its links are followed
    WAKES = 4  # its lags and its release are over


cdef struct Event:
    Time time
    uint16_t rank
    uint16_t what
    float pace  # the share of the periods until its finish that it works


cdef struct Placing:
    # An item that a move starts, after the one that is so many placings earlier, unless that is 0.
    uint16_t rank
    uint16_t back


cdef struct Partial:
    Time time
    Time soonest  # event
    double worth  # of all the periods run so far
    double urgency
    double worth_rate  # of the items that are running
    double urgency_rate
    uint32_t key  # a hash of the activities started
    int last_step
    int unstarted
    int events
    const Change* change  # the last so far
    Time unused_


cdef struct Scratch:
    Event* due  # (2 * size + 1,) the events of the present time that are still to take place
    int count
    Set* released
    Time* start  # (size,) long past, between calls
    Time* finish


cdef inline Set* ready_of(const Partial* partial) noexcept nogil:
    return <Set*>(partial + 1)


cdef inline Event* events_of(const Context* context, const Partial* partial) noexcept nogil:
    return <Event*>(<char*>partial + context.fixed_bytes)


cdef inline int64_t* free_of(const Context* context, const Partial* partial) noexcept nogil:
    return <int64_t*>events_of(context, partial) - context.resources


cdef inline Placing* placings_of(const Context* context, const Partial* partial) noexcept nogil:
    return <Placing*>(events_of(context, partial) + partial.events)


cdef inline Time long_past() noexcept nogil:
    return -(NEVER >> 2)


cdef inline void start_empty(
    Kind* kind, Context* context, Scratch* scratch, Partial* partial
) noexcept nogil:
    cdef const Problem* problem = context.problem
    cdef Py_ssize_t activity, length = set_bytes(kind, context.vectors)
    memset(partial, 0, context.fixed_bytes)
    memcpy(ready_of(partial) + length, context.counts, context.planes * length)
    memcpy(free_of(context, partial), context.changes.capacities, 8 * problem.resources)
    partial.last_step, partial.unstarted, context.step_count = -1, problem.size, 0
    partial.soonest, partial.change, scratch.count = NEVER, context.changes, 0
    for activity in range(problem.size):
        if not context.waiting[activity]:
            _release(context, scratch, partial, context.rank[problem.first_mode[activity]])
    _take_place(kind, context, scratch, partial)


cdef inline void extend(
    Kind* kind, Context* context, Scratch* scratch, const Partial* origin, const Placing* placing,
    Partial* partial,
) noexcept nogil:
    """Start `placing`, if not NULL, and those before it, and go on to the next event."""
    cdef Event* events = events_of(context, partial)
    cdef Event* due = scratch.due
    cdef Event event
    cdef Time time, soonest = NEVER
    cdef Py_ssize_t index, kept = 0, count = 0
    memcpy(partial, origin, context.fixed_bytes + origin.events * sizeof(Event))
    while placing != NULL:
        _start(kind, context, partial, placing.rank)
        placing = placing - placing.back if placing.back else NULL

    time = partial.soonest
    if context.latest != NULL:
        _charge_lateness(kind, context, partial, time)
    partial.worth += partial.worth_rate * (time - partial.time)
    partial.urgency += partial.urgency_rate * (time - partial.time)
    for index in range(partial.events):
        event = events[kept] = due[count] = events[index]
        count += event.time == time
        kept = index + 1 - count
        soonest = min(soonest, event.time | (NEVER & -<Time>(event.time == time)))
    partial.time, partial.soonest, partial.events, scratch.count = time, soonest, kept, count
    while partial.change[1].time <= time:
        for index in range(context.problem.resources):
            free_of(context, partial)[index] += (
                partial.change[1].capacities[index] - partial.change.capacities[index]
            )
        partial.change += 1
    _take_place(kind, context, scratch, partial)


cdef inline void write_solution(
    const Context* context, const Partial* whole, Solution* solution
) noexcept nogil:
    cdef int position, mode, step = whole.last_step
    for position in reversed(range(context.problem.size)):
        mode, step = context.steps[step].mode, context.steps[step].previous
        solution.order[position] = context.owner[mode]
        solution.mode[context.owner[mode]] = mode


cdef inline Item stretched(const Context* context, const Item* item, Time time) noexcept nogil:
    """The item if it starts at `time`, with its work spread evenly over its timetable's breaks."""
    cdef Clock clock = clock_of_mode(context.problem, item.mode, context.backward, context.mirror)
    cdef Item longer = item[0]
    if clock.working != NULL:
        longer.duration = clock_finish(&clock, clock_worked(&clock, time) + item.duration) - time
        longer.lead = longer.duration if item.lead == item.duration else item.lead
        longer.worth *= <float>(<double>item.duration / longer.duration)
        longer.urgency *= <float>(<double>item.duration / longer.duration)
    return longer


cdef inline void _start(
    Kind* kind, Context* context, Partial* partial, Py_ssize_t rank
) noexcept nogil:
    cdef const Item* item = &context.items[rank]
    cdef Py_ssize_t length = set_bytes(kind, context.vectors)
    cdef Event finish = Event(0, <uint16_t>rank, FINISHES | LEADS, 1)
    cdef Item longer
    if Kind is General:
        if context.problem.timetables != NULL and item.duration:
            longer = stretched(context, item, partial.time)
            finish.pace, item = <float>(<double>item.duration / longer.duration), &longer
    finish.time = partial.time + item.duration
    if item.lead < item.duration:
        finish.what = FINISHES
        _expect(context, partial, Event(partial.time + item.lead, <uint16_t>rank, LEADS, 0))
    _expect(context, partial, finish)
    _book(kind, context, partial, item.mode, -1)
    partial.worth += item.bonus
    partial.worth_rate += item.worth
    partial.urgency_rate += item.urgency
    partial.key ^= item.key
    _record(context, partial, item, finish.time)
    subtract(ready_of(partial), ready_of(partial), context.own + item.activity * length, length)


cdef inline void _expect(const Context* context, Partial* partial, Event event) noexcept nogil:
    events_of(context, partial)[partial.events] = event
    partial.events += 1
    partial.soonest = min(partial.soonest, event.time)


cdef inline void _book(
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


cdef inline void _record(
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


cdef inline void _take_place(
    Kind* kind, Context* context, Scratch* scratch, Partial* partial
) noexcept nogil:
    cdef const Item* item
    cdef Event event
    while scratch.count:
        scratch.count -= 1
        event = scratch.due[scratch.count]
        item = &context.items[event.rank]
        if event.what & FINISHES:
            _book(kind, context, partial, item.mode, 1)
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
        _release(context, scratch, partial, rank)


cdef inline void _release(
    Context* context, Scratch* scratch, Partial* partial, Py_ssize_t rank
) noexcept nogil:
    cdef int activity = context.items[rank].activity
    cdef Time time = 0
    if context.delayed[activity]:
        time = _earliest(context, scratch, partial, activity)
    if time > partial.time:
        _expect(context, partial, Event(time, <uint16_t>rank, WAKES, 0))
    else:
        _admit(context, scratch, partial, rank)


cdef inline void _admit(
    Context* context, Scratch* scratch, Partial* partial, Py_ssize_t rank
) noexcept nogil:
    cdef const Item* item = &context.items[rank]
    cdef Py_ssize_t length = 16 * context.vectors
    if is_milestone(context.problem, item.activity):
        _record(context, partial, item, partial.time)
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


cdef inline void _charge_lateness(
    Kind* kind, const Context* context, Partial* partial, Time until
) noexcept nogil:
    """Each period that a ready item waits past its latest start costs as much as many idle ones."""
    cdef const Set* ready = ready_of(partial)
    cdef Cursor cursor = cursor_on(summarise(kind, ready, set_bytes(kind, context.vectors)))
    cdef Time latest
    while cursor.summary:
        latest = context.latest[context.items[next_member(kind, ready, &cursor)].activity]
        partial.worth -= 10.0 * max(0, until - max(latest, partial.time))
