"""Made-up resources, which see the capacity that is lost because demands do not add up to it."""

from rcpsp._core.bounds.simplex cimport Simplex, allocate_simplex, improve
from rcpsp._core.bounds.feasible_sets cimport Roster, Team, allocate_roster, find_heaviest
from rcpsp._core.search.ranking cimport rank


cdef enum:
    WHOLE = 50_400  # the weight of a team that wastes nothing; it has many divisors
    TOLERANCE = 25
    MOST_PARTS = 5
    THRESHOLDS = 8
    TEAMS_AN_ACTIVITY = 3  # that are remembered


cdef int round_demands(Surrogate* surrogate, Domains* domains, Arena arena) except -1:
    """The best of two families of roundings that never make a set of demands too large."""
    cdef Py_ssize_t activity, resource, size = domains.problem.size
    cdef Py_ssize_t resources = domains.problem.resources
    cdef int64_t* trial = arena.longs(size)
    cdef int64_t demand, capacity, parts, small, step
    for resource in range(resources):
        capacity = domains.problem.peak[resource]
        if domains.effort <= 0 or not 0 < capacity <= 1LL << 40:
            continue
        domains.effort -= 8 * size * (MOST_PARTS + THRESHOLDS)
        # Carlier and Néron: what leaves less than a small demand takes all, and less is nothing.
        for step in range(1, THRESHOLDS + 1):
            small = (capacity + 1) * step // (2 * THRESHOLDS)
            for activity in range(size):
                demand = domains.least_demand[activity * resources + resource]
                trial[activity] = demand * (demand >= small)
                if demand > capacity - small:
                    trial[activity] = capacity
            _offer(surrogate, domains, trial, capacity)
        # Fekete and Schepers: round down to multiples of a part, and make those one larger.
        for parts in range(2, MOST_PARTS + 2):
            for activity in range(size):
                demand = parts * domains.least_demand[activity * resources + resource]
                trial[activity] = demand // capacity * (parts - (demand % capacity == 0))
            _offer(surrogate, domains, trial, parts * (parts - 1))
    return 0


cdef int weigh_teams(Surrogate* surrogate, Domains* domains, double useless, Arena arena) except -1:
    """Solve the relaxation of Mingozzi and others, in which teams run for any time in any order.

    Its dual prices are the demands. The capacity is the heaviest team, found in whole numbers, so
    the result is valid however badly the linear program went. It gives up at a load of `useless`.
    """
    cdef int activity, index, count, found, size = domains.problem.size
    cdef int most_teams = TEAMS_AN_ACTIVITY * size, team_count = 0
    cdef Team* teams = <Team*>arena.take(most_teams, sizeof(Team))
    cdef int64_t* weight = arena.longs(size)
    cdef double* keys = arena.doubles(size)
    cdef int* order = arena.ints(size)
    cdef int64_t capacity, tries = 12
    cdef Roster roster
    cdef Simplex simplex
    allocate_roster(&roster, domains, arena)
    allocate_simplex(&simplex, domains, arena)
    roster.weight = weight
    for activity in range(size):
        order[activity] = activity

    with nogil:
        while domains.effort > 0 and simplex.total > useless:
            count = 0
            for activity in range(size):
                weight[activity] = <int64_t>(WHOLE * min(max(0, simplex.price[activity]), 2) + 0.5)
                keys[activity] = -weight[activity]
                count += weight[activity] > 0
            rank(order, size, 1, keys)
            domains.effort -= size * size // 4

            found, capacity, roster.exhaustive = 0, WHOLE, True
            for index in range(count):
                roster.heaviest = WHOLE
                find_heaviest(&roster, order + index, count - index, tries)
                capacity = max(capacity, roster.heaviest)
                if roster.heaviest > WHOLE + TOLERANCE:
                    teams[team_count % most_teams] = roster.best
                    team_count += 1
                    found += 1
            if roster.exhaustive:
                _offer(surrogate, domains, weight, capacity)
                if not found or surrogate.load > simplex.total - 0.3:
                    break
            elif 3 * found < count:
                tries = min(8 * tries, 1LL << 40)
            improve(&simplex, teams, min(team_count, most_teams))
    return 0


cdef void _offer(
    Surrogate* surrogate, const Domains* domains, const int64_t* demand, int64_t capacity
) noexcept nogil:
    cdef int activity
    cdef double work = 0
    for activity in range(domains.problem.size):
        work += <double>demand[activity] * domains.spans[activity].shortest
    if work > surrogate.load * capacity:
        surrogate.load, surrogate.capacity = work / capacity, capacity
        for activity in range(domains.problem.size):
            surrogate.demand[activity] = demand[activity]
