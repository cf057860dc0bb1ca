# Numbered tasks that any thread may claim. One thread leads: it opens a batch, works on it like
# the others, and waits for the rest of it. It never needs help, so helpers may come late or never.

from libc.stdint cimport int64_t

from rcpsp._core.profile.headers cimport back_off, counter_add, counter_claim, counter_read


cdef struct Crew:
    # The counters only grow, so a thread that slept through a batch cannot claim from it.
    int64_t opened
    int64_t claimed
    int64_t first  # of the open batch
    int64_t dismissed
    char[64] gap  # so that waiting for `done` does not slow claims down
    int64_t done


cdef inline void open_batch(Crew* crew, int tasks) noexcept nogil:
    crew.first = counter_read(&crew.opened)
    counter_add(&crew.opened, tasks)


cdef inline int claim_task(Crew* crew) noexcept nogil:
    """The number of a task within its batch, or -1 if none is left."""
    cdef int64_t seen = counter_read(&crew.claimed)
    while seen < counter_read(&crew.opened):
        if counter_claim(&crew.claimed, seen):
            return <int>(seen - crew.first)
        seen = counter_read(&crew.claimed)
    return -1


cdef inline int await_task(Crew* crew) noexcept nogil:
    """Like `claim_task`, but -1 only once the crew is dismissed."""
    cdef int64_t attempts = 0
    cdef int task = claim_task(crew)
    while task < 0 and not counter_read(&crew.dismissed):
        attempts += 1
        back_off(attempts)
        task = claim_task(crew)
    return task


cdef inline void finish_task(Crew* crew) noexcept nogil:
    counter_add(&crew.done, 1)


cdef inline void await_batch(Crew* crew) noexcept nogil:
    cdef int64_t attempts = 0, opened = counter_read(&crew.opened)
    while counter_read(&crew.done) < opened:
        attempts += 1
        back_off(attempts)


cdef inline void dismiss_crew(Crew* crew) noexcept nogil:
    counter_add(&crew.dismissed, 1)
