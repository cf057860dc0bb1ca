"""Random forward lists, drawn one eligible activity at a time.

With regret-based sampling, an activity's chance grows with how much more urgent it is than the
least urgent that is eligible. `urgency` is (size,) by activity, and `order` (size,) by position.
"""

from rcpsp._core.data.problem cimport NEVER, Network
from rcpsp._core.search.rng cimport below, uniform


cdef void sample_list(
    const Problem* problem, Workspace* work, Rng* rng, const Time* urgency, int* order
) noexcept nogil:
    """Each draw is uniform if `urgency` is NULL, and otherwise biased by regret."""
    cdef const Network* network = &problem.network[0]
    cdef const Network* onward = &problem.network[1]
    cdef int* waiting = work.waiting
    cdef int* eligible = work.spare_list
    cdef int position, activity, index, other, count = 0
    for activity in range(problem.size):
        waiting[activity] = network.first[activity + 1] - network.first[activity]
        eligible[count] = activity
        count += waiting[activity] == 0
    for position in range(problem.size):
        index = below(rng, count) if urgency == NULL else _by_regret(rng, urgency, eligible, count)
        activity = order[position] = eligible[index]
        count -= 1
        eligible[index] = eligible[count]
        for index in range(onward.first[activity], onward.first[activity + 1]):
            other = eligible[count] = onward.links[index].other
            waiting[other] -= 1
            count += waiting[other] == 0


cdef inline int _by_regret(
    Rng* rng, const Time* urgency, const int* eligible, int count
) noexcept nogil:
    """An activity weighs one more than it is more urgent than the least urgent."""
    cdef Time least = NEVER
    cdef double ticket = 0
    cdef int index
    for index in range(count):
        least = min(least, urgency[eligible[index]])
        ticket += urgency[eligible[index]]
    ticket = uniform(rng) * (ticket + count * (1.0 - least))
    for index in range(count - 1):
        ticket -= urgency[eligible[index]] - least + 1
        if ticket < 0:
            return index
    return count - 1
