# A partial schedule of the parallel scheme, and how a move extends it.
#
# A partial schedule is fixed up to some time. A move starts some of the activities that are ready
# then, and goes on to the next finish. Sets of activities are bits, (groups,), and free capacity is
# packed into (words,), so that a partial schedule is small and is copied in one go.

from libc.stdint cimport uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

from rcpsp._core.data.problem cimport Network, Problem, Time
from rcpsp._core.profile.vector cimport lowest_bit


cdef enum:
    RANK_BITS = 11
    MOST_ACTIVITIES = 1 << RANK_BITS  # so that a rank and a time share a word
    MOST_RUNNING = 64  # with those that may join them, so that a set of those is one word


cdef struct Item:
    # An activity as a sweep sees it. Items are tried in the order of their ranks.
    Time duration
    double worth  # of each period that it runs
    double urgency  # more of that, in proportion to the pressure at the time
    uint32_t key
    int activity


cdef struct Partial:
    # A schedule up to `time`. Its arrays follow it, in the order of the functions below.
    Time time
    double worth  # of all the periods run so far
    double urgency
    uint32_t key  # a hash of the activities started
    int last_step
    int unfinished
    uint16_t running
    uint16_t options


cdef struct Step:
    int previous
    int activity


cdef struct Context:
    # What the partial schedules of one sweep share.
    const Problem* problem
    bint backward
    Py_ssize_t groups  # of 64 activities, in a set
    Py_ssize_t words  # of capacity, as in `Layout`
    uint64_t* predecessors  # (size, groups)
    Item* items
    uint64_t* needs  # (words, size) by rank
    int* rank
    Step* steps  # a tree of all the lists so far
    int step_count
    int* finished  # scratch


cdef inline uint64_t* free_of(const Partial* partial) noexcept nogil:
    return <uint64_t*>(partial + 1)


cdef inline uint64_t* ready_of(const Context* context, const Partial* partial) noexcept nogil:
    """A bit for each rank that could start but for the resources."""
    return free_of(partial) + context.words


cdef inline uint64_t* done_of(const Context* context, const Partial* partial) noexcept nogil:
    """A bit for each activity that has finished."""
    return ready_of(context, partial) + context.groups


cdef inline uint64_t* running_of(const Context* context, const Partial* partial) noexcept nogil:
    """The finish of each running item, and in the bits below it its rank."""
    return done_of(context, partial) + context.groups


cdef inline uint16_t* options_of(const Context* context, const Partial* partial) noexcept nogil:
    """The ranks that are ready and fit, in order."""
    return <uint16_t*>(running_of(context, partial) + partial.running)


cdef inline Partial* after(const Context* context, const Partial* partial) noexcept nogil:
    return <Partial*>(running_of(context, partial) + partial.running + (partial.options + 3) // 4)


cdef inline Py_ssize_t most_bytes(const Context* context) noexcept nogil:
    return sizeof(Partial) + 8 * (context.words + 2 * context.groups + MOST_RUNNING)


cdef inline void start_empty(Context* context, Partial* partial) noexcept nogil:
    cdef const Problem* problem = context.problem
    cdef const Network* network = &problem.network[context.backward]
    cdef int activity, finished = 0
    memset(partial, 0, most_bytes(context))
    memcpy(free_of(partial), problem.layout.capacities, 8 * context.words)
    partial.last_step, partial.unfinished, context.step_count = -1, problem.size, 0
    for activity in range(problem.size):
        if network.first[activity] == network.first[activity + 1]:
            finished = _release(context, partial, activity, finished)
    _finish(context, partial, finished)


cdef inline void extend(
    Context* context, const Partial* origin, uint64_t chosen, Partial* partial
) noexcept nogil:
    """Start the options of `origin` that have a bit in `chosen`, and go on to the next finish."""
    cdef const uint16_t* options = options_of(context, origin)
    cdef uint64_t* running = running_of(context, partial)
    cdef uint64_t* free = free_of(partial)
    cdef uint64_t entry, soonest = ~0ULL
    cdef const Item* item
    cdef double worth = 0, urgency = 0
    cdef Py_ssize_t word, rank, size = context.problem.size
    cdef int index, count = origin.running, kept = 0, finished = 0
    cdef bint ends
    memcpy(partial, origin, <const char*>options - <const char*>origin)
    while chosen:
        rank = options[lowest_bit(chosen)]
        chosen &= chosen - 1
        item = &context.items[rank]
        ready_of(context, partial)[rank >> 6] ^= 1ULL << (rank & 63)
        running[count] = <uint64_t>(origin.time + item.duration) << RANK_BITS | rank
        count += 1
        for word in range(context.words):
            free[word] -= context.needs[word * size + rank]
        partial.key ^= item.key
        _record(context, partial, item.activity)
    for index in range(count):
        soonest = min(soonest, running[index])

    soonest >>= RANK_BITS
    for index in range(count):
        entry = running[kept] = running[index]
        item = &context.items[entry & (MOST_ACTIVITIES - 1)]
        worth += item.worth
        urgency += item.urgency
        ends = entry >> RANK_BITS == soonest
        context.finished[finished] = item.activity
        finished += ends
        kept += not ends
    partial.time, partial.running = soonest, kept
    partial.worth += worth * (partial.time - origin.time)
    partial.urgency += urgency * (partial.time - origin.time)
    _finish(context, partial, finished)


cdef inline void write_list(
    const Context* context, const Partial* whole, int* order
) noexcept nogil:
    cdef int position, step = whole.last_step
    for position in reversed(range(context.problem.size)):
        order[position], step = context.steps[step].activity, context.steps[step].previous


cdef inline void _record(Context* context, Partial* partial, int activity) noexcept nogil:
    context.steps[context.step_count] = Step(partial.last_step, activity)
    partial.last_step = context.step_count
    context.step_count += 1


cdef inline void _finish(Context* context, Partial* partial, int count) noexcept nogil:
    """End the first so many of `context.finished`, and release their successors."""
    cdef const Network* onward = &context.problem.network[not context.backward]
    cdef uint64_t* done = done_of(context, partial)
    cdef const uint64_t* needed
    cdef uint64_t missing
    cdef Py_ssize_t word, group, groups = context.groups
    cdef int activity, index, other
    while count:
        count -= 1
        activity = context.finished[count]
        done[activity >> 6] |= 1ULL << (activity & 63)
        partial.unfinished -= 1
        for word in range(context.words):
            free_of(partial)[word] += context.problem.layout.needs[activity * context.words + word]
        for index in range(onward.first[activity], onward.first[activity + 1]):
            other = onward.links[index].other
            needed, missing = context.predecessors + other * groups, 0
            for group in range(groups):
                missing |= needed[group] & ~done[group]
            if not missing:
                count = _release(context, partial, other, count)


cdef inline int _release(
    Context* context, Partial* partial, int activity, int count
) noexcept nogil:
    """An activity without duration runs at once, and so adds to the count of those finished."""
    cdef int rank = context.rank[activity]
    if context.items[rank].duration:
        ready_of(context, partial)[rank >> 6] |= 1ULL << (rank & 63)
        return count
    _record(context, partial, activity)
    context.finished[count] = activity
    return count + 1
