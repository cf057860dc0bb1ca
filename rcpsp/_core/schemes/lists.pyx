"""Activity lists from schedules, and from priorities.

A list is (size,): the activities in the order in which a pass places them. Times are small whole
numbers, so a schedule is sorted by counting. `keys` is (size,), a priority for each activity.
"""

from libc.string cimport memcpy, memset

from rcpsp._core.data.problem cimport Network, Time


cdef void list_by_start(
    const Problem* problem, Workspace* work, const Solution* solution, int* order
) noexcept nogil:
    """Ties keep the solution's order, so a milestone stays before its successors."""
    memcpy(work.spare_list, solution.order, problem.size * sizeof(int))
    _sort(problem.size, work, solution.start, 1, 0, solution.makespan, order)


cdef void list_by_falling_finish(
    const Problem* problem, Workspace* work, const Solution* solution, int* order
) noexcept nogil:
    cdef int position, size = problem.size
    cdef int* reverse = work.spare_list
    for position in range(size):
        reverse[position] = solution.order[size - 1 - position]
    _sort(size, work, solution.finish, -1, solution.makespan, solution.makespan, order)


cdef inline void _sort(
    int size, Workspace* work, const Time* times, Time sign, Time offset, Time highest, int* order
) noexcept nogil:
    """A stable radix sort of `spare_list` by `offset + sign * time`; one round is usual."""
    cdef int* counts = work.counts
    cdef int* source = work.spare_list
    cdef int* digits = work.waiting
    cdef Time mask = (1 << work.digit_bits) - 1
    cdef int position, digit, values, total, count, shift = 0
    while True:
        values = <int>min(highest >> shift, mask) + 1
        memset(counts, 0, values * sizeof(int))
        for position in range(size):
            digit = <int>(((offset + sign * times[source[position]]) >> shift) & mask)
            digits[position] = digit
            counts[digit] += 1
        total = 0
        for digit in range(values):
            count = counts[digit]
            counts[digit] = total
            total += count
        for position in range(size):
            digit = digits[position]
            count = counts[digit]
            counts[digit] = count + 1
            order[count] = source[position]
        shift += work.digit_bits
        if shift > 62 or highest >> shift == 0:
            return
        memcpy(source, order, size * sizeof(int))


cdef void list_from_keys(
    const Problem* problem, Workspace* work, bint backward, const double* keys, int* order
) noexcept nogil:
    """Always take the eligible activity with the highest key, and of equals the first."""
    cdef const Network* network = &problem.network[backward]
    cdef const Network* onward = &problem.network[not backward]
    cdef int* waiting = work.waiting
    cdef int* heap = work.spare_list
    cdef int position, activity, index, other, count = 0
    for activity in range(problem.size):
        waiting[activity] = network.first[activity + 1] - network.first[activity]
        if waiting[activity] == 0:
            _rise(heap, keys, count, activity)
            count += 1
    for position in range(problem.size):
        activity = order[position] = heap[0]
        count -= 1
        _refill_top(heap, keys, count)
        for index in range(onward.first[activity], onward.first[activity + 1]):
            other = onward.links[index].other
            waiting[other] -= 1
            if waiting[other] == 0:
                _rise(heap, keys, count, other)
                count += 1


cdef void respect_links(
    const Problem* problem, Workspace* work, bint backward, int* order
) noexcept nogil:
    """Hold back each activity of any permutation until its predecessors are listed."""
    cdef int position
    for position in range(problem.size):
        work.keys[order[position]] = -position
    list_from_keys(problem, work, backward, work.keys, order)


cdef inline bint _precedes(const double* keys, int a, int b) noexcept nogil:
    return (keys[a] > keys[b]) | ((keys[a] == keys[b]) & (a < b))


cdef inline void _rise(int* heap, const double* keys, int hole, int activity) noexcept nogil:
    while hole > 0 and _precedes(keys, activity, heap[(hole - 1) >> 1]):
        heap[hole] = heap[(hole - 1) >> 1]
        hole = (hole - 1) >> 1
    heap[hole] = activity


cdef inline void _refill_top(int* heap, const double* keys, int count) noexcept nogil:
    """Sink the hole at the top to a leaf, and fill it with the entry past the end."""
    cdef int hole = 0, child = 1
    while child < count:
        child += _precedes(keys, heap[child + 1], heap[child])
        heap[hole] = heap[child]
        hole, child = child, 2 * child + 1
    if hole < count:
        _rise(heap, keys, hole, heap[count])
