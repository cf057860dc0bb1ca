"""From the prices to one sweep's items: what each is worth, and the order of trying them.

Finishing an activity is worth its expected work, whatever the mode, and more if a long path comes
after it. A mode that spends more of the budgets than expected has that taken off. Its urgency is
a second worth, which the sweep multiplies by a pressure that grows with time, so that it counts
once the time and the path after the activity come close to the makespan.
"""

from libc.stdint cimport uint16_t, uint32_t

from rcpsp._core.beam.context cimport Budget
from rcpsp._core.data.network cimport longest_paths
from rcpsp._core.data.problem cimport NEVER, Network, Problem, costs_of
from rcpsp._core.search.arithmetic cimport clipped, growth
from rcpsp._core.search.ranking cimport rank
from rcpsp._core.search.rng cimport random_bits, uniform


cdef struct Value:
    # Of an activity, in any mode.
    double worth
    double urgency
    double priority


cdef int allocate_scorer(
    Scorer* scorer, const Context* context, const Prices* prices, Arena arena
) except -1:
    cdef const Problem* problem = context.problem
    cdef int mode
    scorer.tail, scorer.worth = arena.doubles(problem.size), arena.doubles(problem.size)
    scorer.by_mode = <Item*>arena.take(problem.modes, sizeof(Item))
    scorer.priority, scorer.ranked = arena.doubles(problem.modes), arena.ints(problem.modes)
    scorer.start, scorer.finish = arena.longs(problem.size), arena.longs(problem.size)
    for mode in range(problem.modes):
        scorer.ranked[mode] = mode
    scorer.opened, scorer.work_after = arena.doubles(problem.size), arena.doubles(problem.size)
    _share_successors(scorer, context, prices)
    return 0


cdef void _share_successors(Scorer* scorer, const Context* context, const Prices* prices) noexcept:
    cdef const Network* onward = &context.problem.network[not context.backward]
    cdef int activity, index, other, size = context.problem.size
    cdef double share, mean = 1e-9
    for activity in onward.order[:size]:
        mean += prices.work[activity] / size
        for index in range(onward.first[activity], onward.first[activity + 1]):
            other = onward.links[index].other
            share = 1.0 / context.waiting[other]
            scorer.opened[activity] += share
            scorer.work_after[activity] += share * (scorer.work_after[other] + prices.work[other])
    for activity in range(size):
        scorer.opened[activity] = min(scorer.opened[activity], 4)
        scorer.work_after[activity] = 1 - 4 / (4 + scorer.work_after[activity] / mean)


cdef void score_items(
    Scorer* scorer, Sweep* sweep, const Prices* prices, Time expected
) noexcept nogil:
    """Set a sweep up for a schedule of about the `expected` length."""
    cdef Context* context = &sweep.context
    cdef const Problem* problem = context.problem
    cdef const Scoring* scoring = &scorer.scoring
    cdef double longest = _blend_tails(scorer, prices, context.backward, expected)
    cdef double bonus = scoring.tail_bonus * (1 + scoring.variety * _around_zero(scorer))
    cdef double urgency = scoring.urgency * growth(scoring.variety * _around_zero(scorer))
    cdef double share, price, work, duration, total = 1e-9, periods = 1e-9
    cdef int index, activity, mode
    cdef Value value
    sweep.expected, sweep.steepness = expected, scoring.steepness
    _set_latest_starts(scorer, context, prices, expected)
    _set_budgets(scoring, context, prices, <double>expected / problem.size)
    for activity in range(problem.size):
        periods += prices.duration[activity]
    for activity in range(problem.size):
        work, duration = prices.work[activity], max(prices.duration[activity], 1e-3)
        share = min(scorer.tail[activity] / longest, 1)
        scorer.worth[activity] = work * growth(
            share * (bonus + scoring.tail_bend * (1 - share)) + scoring.noise * _around_zero(scorer)
            + scoring.bulk * min(work * periods / (duration * expected), 3)
        ) + scoring.work_bonus * scorer.work_after[activity] * expected / problem.size
        total += scorer.worth[activity]

    for activity in range(problem.size):
        work, duration = prices.work[activity], prices.duration[activity]
        share = min(scorer.tail[activity] / longest, 1)
        price = work / max(duration, 1e-3)
        value.priority = price * growth(
            scoring.tail_order * share + scoring.opening_order * scorer.opened[activity]
            + scoring.bulk_order * min(price * periods / expected, 1)
        )
        value.worth = scorer.worth[activity] * expected / total
        share = min((scorer.tail[activity] - 0.5 * duration) / expected, 1.1)
        work /= 1 - prices.path_share
        work += scoring.evenness * (expected * duration / periods - work)
        value.urgency = urgency * work * growth(scoring.steepness * (share - 1))
        for mode in range(problem.first_mode[activity], problem.first_mode[activity + 1]):
            _score_mode(scorer, context, prices, mode, value, <double>expected / problem.size)
    # The last order is nearly right, which suits an insertion sort.
    rank(scorer.ranked, problem.modes, 1, scorer.priority)
    for index in range(problem.modes):
        context.items[index] = scorer.by_mode[scorer.ranked[index]]


cdef inline double _around_zero(Scorer* scorer) noexcept nogil:
    return 2 * uniform(&scorer.rng) - 1


cdef void _score_mode(
    Scorer* scorer, Context* context, const Prices* prices, int mode, Value value, double unit
) noexcept nogil:
    """Most of its worth is spread over its periods. `unit` is an activity's mean work."""
    cdef const Problem* problem = context.problem
    cdef const Scoring* scoring = &scorer.scoring
    cdef Item* item = &scorer.by_mode[mode]
    cdef Py_ssize_t budget, activity = context.owner[mode]
    cdef double duration = problem.duration[mode], longer = duration - prices.duration[activity]
    cdef double deviation, charge = scoring.path_weight * prices.of_path[activity] * longer
    for budget in range(context.budgets):
        deviation = (
            costs_of(problem, mode)[budget] - prices.cost[activity * context.budgets + budget]
        )
        context.deviation[mode * context.budgets + budget] = deviation
        charge += context.budget[budget].price * deviation
    cdef double loss = charge + prices.of_mode[mode] * duration - prices.work[activity]
    scorer.priority[mode] = -value.priority * growth(
        clipped(-scoring.loss_order * loss / unit, -30, 3)
    )
    item.mode, item.key = <uint16_t>mode, <uint32_t>random_bits(&scorer.rng)
    item.bonus, item.urgency_bonus = value.worth - charge, value.urgency
    item.worth = item.urgency = 0
    if duration:
        item.worth = (
            (1 - scoring.commitment) * (item.bonus + scoring.loss_at_start * loss) / duration
        )
        item.bonus -= item.worth * duration
        item.urgency_bonus *= -scoring.path_urgency * longer / max(prices.duration[activity], 1)
        item.urgency = (value.urgency - item.urgency_bonus) / duration


cdef double _blend_tails(
    Scorer* scorer, const Prices* prices, bint backward, Time expected
) noexcept nogil:
    """A path ignores the resources; schedules made the other way do not. Returns the longest."""
    cdef double weight = scorer.scoring.hindsight if prices.lessons[backward] else 0
    cdef double tail, longest = 1
    cdef int activity
    for activity in range(prices.problem.size):
        tail = prices.tail[backward][activity]
        tail += weight * (expected * prices.remaining[backward][activity] - tail)
        scorer.tail[activity], longest = tail, max(longest, tail)
    return longest


cdef void _set_latest_starts(
    Scorer* scorer, Context* context, const Prices* prices, Time expected
) noexcept nogil:
    """Deadlines take the makespan's place, and lengthen the tails that lead to them."""
    cdef const Problem* problem = context.problem
    cdef int activity
    context.late_weight = scorer.scoring.tail_weight
    for activity in range(problem.size):
        context.latest[activity] = expected - 1 - prices.tail[context.backward][activity]
        if context.backward and problem.release[activity]:
            context.late_weight = scorer.scoring.release_weight
    if problem.has_deadlines and not context.backward:
        context.late_weight = scorer.scoring.deadline_weight
        longest_paths(problem, True, expected, prices.likely, scorer.start, scorer.finish)
        for activity in range(problem.size):
            context.latest[activity] = NEVER
            if scorer.finish[activity] > prices.tail[0][activity]:
                context.latest[activity] = expected - scorer.finish[activity]
                scorer.tail[activity] = max(scorer.tail[activity], scorer.finish[activity])
    if context.late_weight:
        for activity in range(problem.size):
            scorer.worth[activity] = context.latest[activity]  # which is set later
        rank(context.by_latest, problem.size, 1, scorer.worth)


cdef void _set_budgets(
    const Scoring* scoring, Context* context, const Prices* prices, double unit
) noexcept nogil:
    cdef Budget* budget
    cdef Py_ssize_t index, activity
    for index in range(context.budgets):
        budget = &context.budget[index]
        budget.price = prices.of_budget[index] * prices.bias[index]
        budget.stiffness = scoring.stiffness * unit / (prices.spread[index] * prices.spread[index])
        budget.fine = budget.price + 3 * unit / prices.spread[index]
        budget.start = -context.problem.budget[index]
        for activity in range(context.problem.size):
            budget.start += prices.cost[activity * context.budgets + index]
