# Numbered tasks that any thread may claim. One thread leads: it opens a batch, works on it like
# the others, and waits for the rest of it. It never needs help, so helpers may come late or never.

from libc.stdint cimport int64_t

from rcpsp._core.search.system cimport back_off, counter_add, counter_claim, counter_read


cdef struct TaskQueue:
    # The counters only grow, so a thread that slept through a batch cannot claim from it.
    int64_t opened
    int64_t claimed
    int64_t first  # of the open batch
    int64_t dismissed
    char[64] gap  # so that waiting for `done` does not slow claims down
    int64_t done
    int64_t locked


cdef inline void open_batch(TaskQueue* queue, int tasks) noexcept nogil:
    queue.first = counter_read(&queue.opened)
    counter_add(&queue.opened, tasks)


cdef inline int claim_task(TaskQueue* queue) noexcept nogil:
    """The number of a task within its batch, or -1 if none is left."""
    cdef int64_t seen = counter_read(&queue.claimed)
    while seen < counter_read(&queue.opened):
        if counter_claim(&queue.claimed, seen):
            return <int>(seen - queue.first)
        seen = counter_read(&queue.claimed)
    return -1


cdef inline int await_task(TaskQueue* queue) noexcept nogil:
    """Like `claim_task`, but -1 only once the queue is dismissed."""
    cdef int64_t attempts = 0
    cdef int task = claim_task(queue)
    while task < 0 and not counter_read(&queue.dismissed):
        attempts += 1
        back_off(attempts)
        task = claim_task(queue)
    return task


cdef inline void finish_task(TaskQueue* queue) noexcept nogil:
    counter_add(&queue.done, 1)


cdef inline void await_batch(TaskQueue* queue) noexcept nogil:
    cdef int64_t attempts = 0, opened = counter_read(&queue.opened)
    while counter_read(&queue.done) < opened:
        attempts += 1
        back_off(attempts)


cdef inline void lock(TaskQueue* queue) noexcept nogil:
    """For a task that writes what it shares with the others, which must be brief."""
    cdef int64_t attempts = 0
    while not counter_claim(&queue.locked, 0):
        attempts += 1
        back_off(attempts)


cdef inline void unlock(TaskQueue* queue) noexcept nogil:
    counter_add(&queue.locked, -1)


cdef inline void close_queue(TaskQueue* queue) noexcept nogil:
    counter_add(&queue.dismissed, 1)
