# What capacity windows and timetables do to the options of a partial schedule.
#
# An item that would run into a drop of some capacity must also fit what is left of it then. An item
# with a timetable starts only in a working period, and holds its resources over its breaks.

from libc.stdint cimport int64_t

from rcpsp._core.beam.context cimport Change, Context, Item, Set
from rcpsp._core.beam.levels cimport needing_more
from rcpsp._core.beam.partial cimport FINISHES, Event, Partial, events_of, stretched
from rcpsp._core.beam.sets cimport (
    Bytes,
    Cursor,
    General,
    bytes_load,
    bytes_not_and,
    bytes_store,
    cursor_on,
    in_both,
    next_member,
    summarise,
)
from rcpsp._core.beam.sweep cimport MOST_DROPS, Drop, Sweep
from rcpsp._core.data.network cimport clock_of_mode
from rcpsp._core.data.problem cimport Time
from rcpsp._core.data.working_time cimport Clock, clock_start, clock_worked


cdef inline void list_drops(Sweep* sweep, const Partial* origin) noexcept nogil:
    """The first few that an item could run into."""
    cdef const Context* context = &sweep.context
    cdef const Change* change = origin.change + 1
    cdef const Event* event
    cdef Py_ssize_t resource, index, length = 16 * context.vectors
    cdef Drop* drop
    while change.time < origin.time + context.longest:
        for resource in range(context.problem.resources):
            if change.capacities[resource] >= (change - 1).capacities[resource]:
                continue
            if sweep.drop_count == MOST_DROPS:
                return
            drop = &sweep.drops[sweep.drop_count]
            sweep.drop_count += 1
            drop.resource, drop.free = resource, change.capacities[resource]
            drop.ahead = change.time - origin.time
            drop.reaching = needing_more(&context.levels[context.resources], drop.ahead, length)
            for index in range(origin.events):
                event = &events_of(context, origin)[index]
                drop.free -= (event.what & FINISHES & (event.time > change.time)) * context.demands[
                    context.items[event.rank].mode * context.resources + resource
                ]
        change += 1


cdef inline void book_drops(Sweep* sweep, Py_ssize_t rank, int64_t sign) noexcept nogil:
    cdef const Item* item = &sweep.items[rank]
    cdef const int64_t* demands = sweep.context.demands + item.mode * sweep.context.resources
    cdef Drop* drop
    cdef int index
    for index in range(sweep.drop_count):
        drop = &sweep.drops[index]
        drop.free += sign * (item.duration > drop.ahead) * demands[drop.resource]


cdef inline void avoid_drops(const Sweep* sweep, Set* options, Py_ssize_t length) noexcept nogil:
    cdef const Set* too_large
    cdef const Drop* drop
    cdef Py_ssize_t index, at
    cdef Bytes out
    for index in range(sweep.drop_count):
        drop = &sweep.drops[index]
        too_large = needing_more(&sweep.context.levels[drop.resource], drop.free, length)
        for at in range(0, length, 16):
            out = in_both(bytes_load(too_large + at), bytes_load(drop.reaching + at))
            bytes_store(options + at, bytes_not_and(out, bytes_load(options + at)))


cdef inline void follow_timetables(Sweep* sweep, Partial* origin) noexcept nogil:
    """Stretch the options over their breaks. One in a break waits, and its end is an event."""
    cdef const Context* context = &sweep.context
    cdef Set* options = sweep.options
    cdef Cursor cursor = cursor_on(summarise(<General*>NULL, options, 16 * context.vectors))
    cdef Py_ssize_t rank
    cdef Clock clock
    cdef Time start
    sweep.items = sweep.stretched
    while cursor.summary:
        rank = next_member(<General*>NULL, options, &cursor)
        clock = clock_of_mode(
            context.problem, context.items[rank].mode, context.backward, context.mirror
        )
        start = clock_start(&clock, clock_worked(&clock, origin.time))
        if start > origin.time:
            options[rank >> 3] ^= 1 << (rank & 7)
            origin.soonest = min(origin.soonest, start)
        else:
            sweep.stretched[rank] = stretched(context, &context.items[rank], origin.time)
