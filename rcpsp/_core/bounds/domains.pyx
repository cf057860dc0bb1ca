"""The rules that need no profile: links, modes and budgets, and pairs that cannot overlap.

Each narrows `spans` (size,), the times that an activity may still take, or `alive` (modes,), the
modes that it may still use.
"""

from libc.string cimport memset

from rcpsp._core.data.problem cimport NEVER, Link, Network, costs_of, demands_of


cdef bint open_domains(Domains* domains, Time end) noexcept nogil:
    cdef const Problem* problem = domains.problem
    cdef int activity
    domains.end = end
    memset(domains.alive, 1, problem.modes)
    for activity in range(problem.size):
        domains.spans[activity] = Span(
            problem.release[activity], 0,
            problem.latest_start[activity], min(end, problem.deadline[activity]), 0, 0,
        )
        if not _summarise(domains, activity):
            return False
    return True


cdef bint _summarise(Domains* domains, int activity) noexcept nogil:
    cdef const Problem* problem = domains.problem
    cdef Span* span = &domains.spans[activity]
    cdef int64_t* least = domains.least_demand + <Py_ssize_t>activity * problem.resources
    cdef int mode, resource
    span.shortest, span.longest = NEVER, 0
    for mode in range(problem.first_mode[activity], problem.first_mode[activity + 1]):
        if not domains.alive[mode]:
            continue
        for resource in range(problem.resources):
            if span.shortest == NEVER or demands_of(problem, mode)[resource] < least[resource]:
                least[resource] = demands_of(problem, mode)[resource]
        span.shortest = min(span.shortest, problem.duration[mode])
        span.longest = max(span.longest, problem.duration[mode])
        domains.effort -= 4 + problem.resources
    return span.shortest != NEVER and tie_ends(span, problem.preemptive[activity])


cdef bint follow_links(Domains* domains) noexcept nogil:
    cdef const Problem* problem = domains.problem
    cdef const Network* network
    cdef const Span* other
    cdef Link link
    cdef Time[2] ends
    cdef Time time
    cdef int backward, activity, index
    domains.effort -= 6 * (problem.size + <int64_t>problem.network[0].first[problem.size])
    for backward in range(2):
        network = &problem.network[backward]
        for activity in network.order[:problem.size]:
            ends[0] = ends[1] = -NEVER  # start and finish, negated and swapped if backward
            for index in range(network.first[activity], network.first[activity + 1]):
                link = network.links[index]
                other = &domains.spans[link.other]
                if backward:
                    time = -(other.latest_start if link.from_finish else other.latest_finish)
                else:
                    time = other.earliest_finish if link.from_finish else other.earliest_start
                ends[link.to_finish] = max(ends[link.to_finish], time + link.lag)
            if not (
                narrow(domains, activity, 0, 0, -ends[1], -ends[0]) if backward
                else narrow(domains, activity, ends[0], ends[1], NEVER, NEVER)
            ):
                return False
    return True


cdef bint prune_modes(Domains* domains) noexcept nogil:
    """Drop the modes that are too long for their span, or too dear for what the others leave."""
    cdef const Problem* problem = domains.problem
    cdef const Span* span
    cdef int activity, mode, budget
    cdef int64_t spare, most
    for activity in range(problem.size):
        span = &domains.spans[activity]
        for mode in range(problem.first_mode[activity], problem.first_mode[activity + 1]):
            _drop_if(
                domains, mode, problem.duration[mode] > span.latest_finish - span.earliest_start
            )
        if not _summarise(domains, activity):
            return False

    for budget in range(problem.budgets):
        domains.effort -= 6 * problem.modes
        spare = problem.budget[budget]
        for activity in range(problem.size):
            spare -= _least_cost(domains, activity, budget)
            if spare < 0:
                return False
        for activity in range(problem.size):
            most = spare + _least_cost(domains, activity, budget)
            for mode in range(problem.first_mode[activity], problem.first_mode[activity + 1]):
                _drop_if(domains, mode, costs_of(problem, mode)[budget] > most)
    return True


cdef inline void _drop_if(Domains* domains, int mode, bint impossible) noexcept nogil:
    if impossible and domains.alive[mode]:
        domains.alive[mode], domains.changed = False, True


cdef inline int64_t _least_cost(const Domains* domains, int activity, int budget) noexcept nogil:
    cdef const Problem* problem = domains.problem
    cdef int64_t least = NEVER
    cdef int mode
    for mode in range(problem.first_mode[activity], problem.first_mode[activity + 1]):
        if domains.alive[mode]:
            least = min(least, costs_of(problem, mode)[budget])
    return least


cdef bint order_pairs(Domains* domains, const int* pairs, Py_ssize_t count) noexcept nogil:
    """Of two activities that cannot overlap, if one cannot go first, the other does."""
    cdef const Span* spans = domains.spans
    cdef Py_ssize_t index
    cdef int first, second
    domains.effort -= 4 * count
    for index in range(2 * count):
        first, second = pairs[index], pairs[index ^ 1]
        if spans[second].earliest_finish > spans[first].latest_start and not (
            narrow(domains, second, spans[first].earliest_finish, 0, NEVER, NEVER)
            and narrow(domains, first, 0, 0, NEVER, spans[second].latest_start)
        ):
            return False
    return True
