"""The sets of activities that can run at the same time, and the heaviest of them."""

from libc.string cimport memcpy

from rcpsp._core.data.problem cimport Link, Network, Problem


cdef int allocate_roster(Roster* roster, Domains* domains, Arena arena) except -1:
    cdef const Problem* problem = domains.problem
    cdef const Network* network = &problem.network[0]
    cdef Py_ssize_t activity, other, index, size = problem.size
    cdef uint8_t* follows = <uint8_t*>arena.take(size * size, 1)
    cdef const Link* link
    roster.domains, roster.size, roster.resources = domains, size, problem.resources
    roster.compatible = <uint8_t*>arena.take(size * size, 1)
    roster.candidates = arena.ints((LARGEST_TEAM + 1) * size)
    roster.free = arena.longs((LARGEST_TEAM + 1) * roster.resources)
    memcpy(roster.free, problem.peak, 8 * roster.resources)
    domains.effort -= size * (size + network.first[size] // 8)
    for activity in network.order[:size]:
        for index in range(network.first[activity], network.first[activity + 1]):
            link = &network.links[index]
            if link.from_finish and not link.to_finish and link.lag >= 0:
                _unite(follows + activity * size, follows + link.other * size, size)
                follows[activity * size + link.other] = True
    for activity in range(size):
        for other in range(size):
            roster.compatible[activity * size + other] = not (
                follows[activity * size + other] | follows[other * size + activity]
            )
    return 0


cdef inline void _unite(uint8_t* target, const uint8_t* source, Py_ssize_t size) noexcept nogil:
    cdef Py_ssize_t index
    for index in range(size):
        target[index] |= source[index]


cdef void find_heaviest(Roster* roster, const int* order, int count, int64_t tries) noexcept nogil:
    """Of the teams of `order[0]` and others after it, put one that is heavier than `heaviest` in
    `best`: the heaviest, unless `tries` are too few, which clears `exhaustive`.
    """
    roster.tries = tries
    _recruit(roster, 0, order, count, 0)


cdef void _recruit(
    Roster* roster, int depth, const int* order, int count, int64_t weight
) noexcept nogil:
    """Add `order[0]`, which fits, to the team so far."""
    cdef Py_ssize_t resource, resources = roster.resources, activity = order[0], other
    cdef const int64_t* demand = roster.domains.least_demand
    cdef const uint8_t* compatible = roster.compatible + activity * roster.size
    cdef int64_t* free = roster.free + (depth + 1) * resources
    cdef int* fitting = roster.candidates + depth * roster.size
    cdef int64_t signs, rest = 0
    cdef int index, kept = 0
    roster.current.members[depth], roster.current.count = activity, depth + 1
    weight += roster.weight[activity]
    if weight > roster.heaviest:
        roster.heaviest, roster.best = weight, roster.current
    for resource in range(resources):
        free[resource] = free[resource - resources] - demand[activity * resources + resource]
    for index in range(1, count):
        other = fitting[kept] = order[index]
        signs = compatible[other] - 1
        for resource in range(resources):
            signs |= free[resource] - demand[other * resources + resource]
        kept += signs >= 0
        rest += roster.weight[other] & ~(signs >> 63)
    roster.domains.effort -= 8 + count * (2 + resources)

    for index in range(kept):
        if weight + rest <= roster.heaviest:
            return
        if roster.tries <= 0 or roster.domains.effort <= 0 or depth + 1 == LARGEST_TEAM:
            roster.exhaustive = False
            return
        roster.tries -= 1
        _recruit(roster, depth + 1, fitting + index, kept - index, weight)
        rest -= roster.weight[fitting[index]]
