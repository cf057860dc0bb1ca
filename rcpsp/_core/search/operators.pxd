# Changes to activity lists that keep every activity after its predecessors.
#
# `order` and `model` are lists, (size,). Each change works in place, with the workspace's `marks`
# and `spare_list` as scratch.

from libc.stdint cimport uint8_t
from libc.string cimport memcpy, memmove, memset

from rcpsp._core.data.problem cimport Network, Problem
from rcpsp._core.data.solution cimport Workspace
from rcpsp._core.search.rng cimport Rng, below


cdef inline void reorder(
    int size, Workspace* work, int* order, int low, int high, const int* model
) noexcept nogil:
    """Put the activities at positions `[low, high)` in the order that they have in `model`."""
    cdef uint8_t* marks = work.marks
    cdef int* picked = work.spare_list
    cdef int position, activity, count = 0
    for position in range(low, high):
        marks[order[position]] = 1
    for position in range(size):
        activity = picked[count] = model[position]
        count += marks[activity]
    memcpy(order + low, picked, count * sizeof(int))
    memset(marks, 0, size)


cdef inline void move(int* order, int source, int target) noexcept nogil:
    cdef int activity = order[source]
    if target < source:
        memmove(order + target + 1, order + target, (source - target) * sizeof(int))
    else:
        memmove(order + source, order + source + 1, (target - source) * sizeof(int))
    order[target] = activity


cdef inline void shift_at_random(
    const Problem* problem, Workspace* work, Rng* rng, int* order, int position
) noexcept nogil:
    """Move one activity to anywhere between its last predecessor and its first successor."""
    cdef int low = position, high = position
    _mark_neighbours(problem, work.marks, order[position], 1)
    while low > 0 and not work.marks[order[low - 1]]:
        low -= 1
    while high < problem.size - 1 and not work.marks[order[high + 1]]:
        high += 1
    _mark_neighbours(problem, work.marks, order[position], 0)
    move(order, position, low + below(rng, high - low + 1))


cdef inline bint swap_with_next(const Problem* problem, int* order, int position) noexcept nogil:
    """Swap two neighbours in a forward list, unless a link joins them."""
    cdef const Network* network = &problem.network[0]
    cdef int index, first = order[position], second = order[position + 1]
    for index in range(network.first[second], network.first[second + 1]):
        if network.links[index].other == first:
            return False
    order[position], order[position + 1] = second, first
    return True


cdef inline void _mark_neighbours(
    const Problem* problem, uint8_t* marks, int activity, uint8_t mark
) noexcept nogil:
    cdef const Network* network
    cdef int backward, index
    for backward in range(2):
        network = &problem.network[backward]
        for index in range(network.first[activity], network.first[activity + 1]):
            marks[network.links[index].other] = mark
