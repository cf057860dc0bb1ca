# A partial schedule of the parallel scheme, which is fixed up to some time.
#
# It is one block of memory, which is copied in one go. After `Partial` come the set of the ready
# ranks, (planes,) sets that hold each rank's number of open predecessors bit by bit, an account
# for each budget, what is free of each resource, and the events in no order. The placings that
# were tried from it come last.

from libc.stdint cimport int64_t, uint16_t, uint32_t

from rcpsp._core.beam.context cimport Change, Context, Item, Set
from rcpsp._core.data.network cimport clock_of_mode
from rcpsp._core.data.problem cimport Time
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


cdef struct Account:
    # Of one budget; see budgets.pxd.
    double deviation
    int64_t spare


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


cdef inline Account* accounts_of(const Context* context, const Partial* partial) noexcept nogil:
    return <Account*>free_of(context, partial) - context.budgets


cdef inline Placing* placings_of(const Context* context, const Partial* partial) noexcept nogil:
    return <Placing*>(events_of(context, partial) + partial.events)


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
