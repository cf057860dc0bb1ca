# How a move extends a partial schedule.
#
# It starts some of the items that are ready, and goes on to the next event: a finish, the end of a
# lag, a release or a rise in capacity. Each start is a step in a tree that all lists share.

from libc.stdint cimport uint16_t
from libc.string cimport memcpy, memset

from rcpsp._core.beam.context cimport Context, Item, Set
from rcpsp._core.beam.events cimport book, expect, record, release, take_place
from rcpsp._core.beam.partial cimport (
    FINISHES,
    LEADS,
    Account,
    Event,
    Partial,
    Placing,
    Scratch,
    accounts_of,
    events_of,
    free_of,
    ready_of,
    stretched,
)
from rcpsp._core.beam.sets cimport (
    Cursor,
    General,
    Kind,
    cursor_on,
    next_member,
    set_bytes,
    subtract,
    summarise,
    unite,
)
from rcpsp._core.data.problem cimport NEVER, Problem, Time
from rcpsp._core.data.solution cimport Solution


cdef inline void start_empty(
    Kind* kind, Context* context, Scratch* scratch, Partial* partial
) noexcept nogil:
    cdef const Problem* problem = context.problem
    cdef Py_ssize_t activity, budget, length = set_bytes(kind, context.vectors)
    memset(partial, 0, context.fixed_bytes)
    memcpy(ready_of(partial) + length, context.counts, context.planes * length)
    memcpy(free_of(context, partial), context.changes.capacities, 8 * problem.resources)
    for budget in range(context.budgets):
        accounts_of(context, partial)[budget] = Account(
            context.budget[budget].start, context.budget[budget].spare
        )
    partial.last_step, partial.unstarted, context.step_count = -1, problem.size, 0
    partial.soonest, partial.change, scratch.count = NEVER, context.changes, 0
    for activity in range(problem.size):
        if not context.waiting[activity]:
            release(context, scratch, partial, context.rank[problem.first_mode[activity]])
    take_place(kind, context, scratch, partial)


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
    if context.late_weight:
        _charge_lateness(kind, context, scratch.released, partial, time)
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
    take_place(kind, context, scratch, partial)


cdef inline void write_solution(
    const Context* context, int step, Solution* solution
) noexcept nogil:
    cdef int position, mode
    for position in reversed(range(context.problem.size)):
        mode, step = context.steps[step].mode, context.steps[step].previous
        solution.order[position] = context.owner[mode]
        solution.mode[context.owner[mode]] = mode


cdef inline void _start(
    Kind* kind, Context* context, Partial* partial, Py_ssize_t rank
) noexcept nogil:
    cdef const Item* item = &context.items[rank]
    cdef Py_ssize_t budget, length = set_bytes(kind, context.vectors)
    cdef Account* account
    cdef Event finish = Event(0, <uint16_t>rank, FINISHES | LEADS, 1)
    cdef Item longer
    if Kind is General:
        if context.problem.timetables != NULL and item.duration:
            longer = stretched(context, item, partial.time)
            finish.pace, item = <float>(<double>item.duration / longer.duration), &longer
    finish.time = partial.time + item.duration
    if item.lead < item.duration:
        finish.what = FINISHES
        expect(context, partial, Event(partial.time + item.lead, <uint16_t>rank, LEADS, 0))
    expect(context, partial, finish)
    book(kind, context, partial, item.mode, -1)
    for budget in range(context.budgets):
        account = &accounts_of(context, partial)[budget]
        account.deviation += context.deviation[item.mode * context.budgets + budget]
        account.spare -= context.surcharge[item.mode * context.budgets + budget]
    partial.worth += item.bonus
    partial.urgency += item.urgency_bonus
    partial.worth_rate += item.worth
    partial.urgency_rate += item.urgency
    partial.key ^= item.key
    record(context, partial, item, finish.time)
    subtract(ready_of(partial), ready_of(partial), context.own + item.activity * length, length)


cdef inline void _charge_lateness(
    Kind* kind, Context* context, Set* waiting, Partial* partial, Time until
) noexcept nogil:
    """For each period that a ready item waits past its latest start. `waiting` is scratch."""
    cdef Py_ssize_t activity, length = set_bytes(kind, context.vectors)
    cdef Time latest
    while context.late_count < context.problem.size:
        activity = context.by_latest[context.late_count]
        if context.latest[activity] >= until:
            break
        unite(context.late, context.late, context.own + activity * length, length)
        context.late_count += 1
    subtract(waiting, ready_of(partial), context.late, length)
    subtract(waiting, ready_of(partial), waiting, length)
    cdef Cursor cursor = cursor_on(summarise(kind, waiting, length))
    while cursor.summary:
        latest = context.latest[context.items[next_member(kind, waiting, &cursor)].activity]
        partial.worth -= context.late_weight * max(0, until - max(latest, partial.time))
