"""What a period of each mode, and a unit of each budget, is worth in periods of makespan.

A mode's price is the share of the project's pace that it takes up while it runs. With the right
prices, those of the modes that run together add up to 1 at best, and what they fall short by is
time lost. They are found by trial: a mode that ran in lean company was too cheap to be given a
better place, and so, to a degree, are those with like demands.

A budget's price is the one at which it is just spent, if each activity favours the modes that are
cheapest in time and budgets together. Time is dearer on the paths that are often critical.
prices.pxd describes the arrays.
"""

from libc.math cimport INFINITY
from libc.string cimport memset

from rcpsp._core.data.network cimport longest_paths
from rcpsp._core.data.problem cimport costs_of, demands_of
from rcpsp._core.search.arithmetic cimport clipped, growth


cdef enum:
    CLASSES = 11  # of demand for a resource: none, and each tenth of its capacity


cdef int allocate_prices(
    Prices* prices, const Problem* problem, Arena arena, const double[::1] first, Time expected
) except -1:
    """`pricing` must be set. `first` has a positive guess for each mode, on any scale."""
    cdef int mode, resource, budget, backward, _round, size = problem.size
    cdef double share
    prices.problem = problem
    prices.of_mode, prices.share = arena.doubles(problem.modes), arena.doubles(problem.modes)
    prices.of_budget, prices.bias = arena.doubles(problem.budgets), arena.doubles(problem.budgets)
    prices.spread = arena.doubles(problem.budgets)
    prices.of_path, prices.likely = arena.doubles(size), arena.ints(size)
    prices.work, prices.duration = arena.doubles(size), arena.doubles(size)
    prices.cost, prices.head = arena.doubles(size * problem.budgets), arena.longs(size)
    prices.sums = arena.doubles(2 * (CLASSES * problem.resources + problem.budgets))
    prices.demand_class = arena.ints(problem.modes * problem.resources)
    for backward in range(2):
        prices.tail[backward], prices.remaining[backward] = arena.longs(size), arena.doubles(size)
    for mode in range(problem.modes):
        prices.of_mode[mode] = first[mode]
        for resource in range(problem.resources):
            share = <double>demands_of(problem, mode)[resource] / max(problem.peak[resource], 1)
            prices.demand_class[mode * problem.resources + resource] = (
                CLASSES * resource + <int>min(0.999 + (CLASSES - 1) * share, CLASSES - 1)
            )
    for budget in range(problem.budgets):
        prices.bias[budget] = prices.pricing.first_bias
        prices.spread[budget] = _mean_spread(problem, budget)
    prices.start = arena.longs(size)
    _balance(prices, expected, 5)
    for _round in range(prices.pricing.first_rounds if problem.modes > size else 0):
        _price_paths(prices, prices.likely, expected)
        _balance(prices, expected, 2)
    _measure_tails(prices)
    return 0


cdef double _mean_spread(const Problem* problem, int budget) noexcept:
    cdef double least, most, total = 1
    cdef int activity, mode
    for activity in range(problem.size):
        least, most = INFINITY, -INFINITY
        for mode in range(problem.first_mode[activity], problem.first_mode[activity + 1]):
            least = min(least, costs_of(problem, mode)[budget])
            most = max(most, costs_of(problem, mode)[budget])
        total += most - least
    return total / problem.size


cdef void learn(
    Prices* prices, const Solution* solution, const double* crowding, double rate, Time expected
) noexcept nogil:
    """From a sweep's schedule, and its `crowding` (size,) as crowding.pxd measures it."""
    cdef const Problem* problem = prices.problem
    cdef double* remaining = prices.remaining[not solution.backward]
    cdef int activity, budget
    prices.lessons[not solution.backward] += 1
    cdef double weight = max(0.3, 1.0 / prices.lessons[not solution.backward])
    for activity in range(problem.size):
        remaining[activity] += weight * (
            <double>solution.finish[activity] / max(solution.makespan, 1) - remaining[activity]
        )
    _correct_modes(prices, solution, crowding, rate)
    for budget in range(problem.budgets):
        if prices.of_budget[budget] > 0:
            _correct_bias(prices, solution, budget)
    if problem.modes > problem.size:
        _price_paths(prices, solution.mode, solution.makespan)
    _balance(prices, expected, 3)
    if problem.modes > problem.size:
        _measure_tails(prices)


cdef void _correct_modes(
    Prices* prices, const Solution* solution, const double* crowding, double rate
) noexcept nogil:
    cdef const Problem* problem = prices.problem
    cdef Py_ssize_t activity, mode, used, index, resources = problem.resources
    cdef double* error = prices.sums  # by class of demand
    cdef double* periods = error + CLASSES * resources
    cdef double own, shared
    memset(error, 0, 2 * CLASSES * resources * sizeof(double))
    for activity in range(problem.size):
        used = solution.mode[activity]
        for index in range(used * resources, (used + 1) * resources):
            error[prices.demand_class[index]] += (1 - crowding[activity]) * problem.duration[used]
            periods[prices.demand_class[index]] += problem.duration[used]
    for index in range(CLASSES * resources):
        error[index] *= prices.pricing.sharing * rate / ((periods[index] + 1) * resources)
    for activity in range(problem.size):
        own = max(-0.5, rate * (1 - crowding[activity]))
        for mode in range(problem.first_mode[activity], problem.first_mode[activity + 1]):
            shared = 1
            for index in range(mode * resources, (mode + 1) * resources):
                shared += error[prices.demand_class[index]]
            prices.of_mode[mode] *= max(0.5, shared) * (
                1 + own * (1 if mode == solution.mode[activity] else prices.pricing.sibling_share)
            )


cdef void _correct_bias(Prices* prices, const Solution* solution, int budget) noexcept nogil:
    """A sweep that spent ahead of what was expected had to save later, so its price was too low."""
    cdef const Problem* problem = prices.problem
    cdef double deviation = 0, total = 0
    cdef int activity
    for activity in solution.order[:problem.size]:
        deviation += costs_of(problem, solution.mode[activity])[budget]
        deviation -= prices.cost[activity * problem.budgets + budget]
        total += deviation
    total *= prices.pricing.bias_rate / (prices.spread[budget] * problem.size * problem.size)
    prices.bias[budget] = clipped(prices.bias[budget] * (1 + clipped(total, -0.3, 0.3)), 0.3, 3)


cdef void _balance(Prices* prices, Time expected, int rounds) noexcept nogil:
    """Scale the modes' prices to the makespan, and take damped Newton steps on the budgets'."""
    cdef const Problem* problem = prices.problem
    cdef int activity, mode, budget, _round
    cdef double unit = <double>expected / problem.size
    cdef double temperature = prices.pricing.temperature * unit
    cdef double* spent = prices.sums
    cdef double* variance = spent + problem.budgets
    cdef double work, scale, step, usual, most
    for _round in range(rounds if problem.modes > problem.size else 1):
        memset(spent, 0, 2 * problem.budgets * sizeof(double))
        work = 1e-9
        for activity in range(problem.size):
            _share_out(prices, activity, temperature)
            _expect(prices, activity, spent, variance)
            work += prices.work[activity]
        scale = (1 - prices.path_share) * expected / work
        for mode in range(problem.modes):
            prices.of_mode[mode] = clipped(prices.of_mode[mode] * scale, 1e-6, 1e6)
        for activity in range(problem.size):
            prices.work[activity] *= scale
        for budget in range(problem.budgets):
            step = (spent[budget] - problem.budget[budget]) / (variance[budget] + 1e-9)
            usual = unit / prices.spread[budget]
            most = 0.4 * prices.of_budget[budget] + 0.3 * usual
            step = clipped(0.7 * temperature * step, -most, most)
            prices.of_budget[budget] = clipped(prices.of_budget[budget] + step, 0, 30 * usual)


cdef inline void _share_out(Prices* prices, int activity, double temperature) noexcept nogil:
    """A mode's share falls by a factor of e for each `temperature` that it is dearer."""
    cdef const Problem* problem = prices.problem
    cdef int mode, budget
    cdef int first = problem.first_mode[activity], end = problem.first_mode[activity + 1]
    cdef double* share = prices.share
    cdef double least = INFINITY, total = 0
    prices.likely[activity] = first
    for mode in range(first, end):
        share[mode] = (prices.of_mode[mode] + prices.of_path[activity]) * problem.duration[mode]
        for budget in range(problem.budgets):
            share[mode] += prices.of_budget[budget] * costs_of(problem, mode)[budget]
        if share[mode] < least:
            least, prices.likely[activity] = share[mode], mode
    for mode in range(first, end):
        share[mode] = growth(max((least - share[mode]) / temperature, -30))
        total += share[mode]
    for mode in range(first, end):
        share[mode] /= total


cdef inline void _expect(
    Prices* prices, int activity, double* spent, double* variance
) noexcept nogil:
    cdef const Problem* problem = prices.problem
    cdef int mode, budget
    cdef int first = problem.first_mode[activity], end = problem.first_mode[activity + 1]
    cdef double mean, off
    prices.work[activity] = prices.duration[activity] = 0
    for mode in range(first, end):
        prices.work[activity] += prices.share[mode] * prices.of_mode[mode] * problem.duration[mode]
        prices.duration[activity] += prices.share[mode] * problem.duration[mode]
    for budget in range(problem.budgets):
        mean = 0
        for mode in range(first, end):
            mean += prices.share[mode] * costs_of(problem, mode)[budget]
        for mode in range(first, end):
            off = costs_of(problem, mode)[budget] - mean
            variance[budget] += prices.share[mode] * off * off
        prices.cost[activity * problem.budgets + budget] = mean
        spent[budget] += mean


cdef void _price_paths(Prices* prices, const int* modes, Time makespan) noexcept nogil:
    """Move the paths' prices toward the activities that are critical in these modes.

    They account for more of the makespan the nearer the longest path comes to it. Over many calls,
    an activity's price follows how often it was critical, as the flow in a linear program would.
    """
    cdef const Problem* problem = prices.problem
    cdef const Pricing* pricing = &prices.pricing
    cdef double* critical = prices.share
    cdef double total = 1e-9
    cdef int activity
    cdef double longest = max(
        1, longest_paths(problem, False, 0, modes, prices.start, prices.tail[1])
    )
    longest_paths(problem, True, 0, modes, prices.head, prices.tail[0])
    for activity in range(problem.size):
        critical[activity] = growth(pricing.path_narrowness * clipped(
            (prices.start[activity] + prices.tail[0][activity]) / longest - 1, -1, 0
        ))
        total += critical[activity] * problem.duration[modes[activity]]
    cdef double share = pricing.path_share * growth(
        pricing.path_steepness * min(longest / max(makespan, 1) - 1, 0)
    )
    prices.path_lessons += 1
    cdef double weight = max(1 / pricing.path_memory, 1.0 / (prices.path_lessons + 1))
    prices.path_share += weight * (share - prices.path_share)
    for activity in range(problem.size):
        prices.of_path[activity] += weight * (
            share * longest * critical[activity] / total - prices.of_path[activity]
        )


cdef void _measure_tails(Prices* prices) noexcept nogil:
    cdef int backward
    for backward in range(2):
        longest_paths(
            prices.problem, not backward, 0, prices.likely, prices.start, prices.tail[backward]
        )
