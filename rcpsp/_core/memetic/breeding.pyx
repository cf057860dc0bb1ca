"""Where the memetic search's lists and modes come from: noisy priorities, then two parents."""

from libc.math cimport INFINITY
from libc.stdint cimport uint64_t
from libc.string cimport memcpy

from rcpsp._core.schemes.multi_mode cimport other_mode, reduce_excess, set_mode, tally_budgets
from rcpsp._core.data.network cimport longest_paths
from rcpsp._core.search.operators cimport move, reorder, shift_at_random
from rcpsp._core.schemes.lists cimport list_from_keys, respect_links
from rcpsp._core.data.problem cimport Problem, Time
from rcpsp._core.search.rng cimport below, chance, random_bits, uniform
from rcpsp._core.memetic.parameters cimport Recipe


cdef void seed_plan(
    const Context* context, Workspace* work, Rng* rng, Plan* plan, bint first
) noexcept nogil:
    """Urgent and bulky activities first, with noise. The very first plan goes by urgency alone,
    and meets the budgets.
    """
    cdef const Problem* problem = context.problem
    cdef double noise = 0 if first else context.recipe.noise * context.critical_path
    cdef double bulk = 0 if first else context.recipe.bulk * context.critical_path * uniform(rng)
    cdef int activity, mode
    if context.multi_mode:
        if first and context.thrifty != NULL:
            memcpy(plan.mode, context.thrifty, problem.size * sizeof(int))
        else:
            _seed_modes(context, rng, plan)
        tally_budgets(problem, plan)
        reduce_excess(problem, plan, rng, 3 * problem.size)

    # Deadlines count from the end of the project, which is not known yet: try several.
    cdef Time end = <Time>min(context.critical_path * (1 + 2 * uniform(rng)), problem.horizon)
    longest_paths(problem, not plan.backward, end, plan.mode, plan.start, plan.finish)
    for activity in range(problem.size):
        mode = plan.mode[activity]
        work.keys[activity] = (
            0.5 * (plan.start[activity] + plan.finish[activity]) + noise * uniform(rng)
            + bulk * context.work[mode] / max(problem.duration[mode], 1)
        )
    list_from_keys(problem, work, plan.backward, work.keys, plan.order)


cdef void _seed_modes(const Context* context, Rng* rng, Plan* plan) noexcept nogil:
    cdef const Problem* problem = context.problem
    cdef double score, lowest, haste = 0.3 * uniform(rng) * uniform(rng)
    cdef int activity, mode
    for activity in range(problem.size):
        lowest = INFINITY
        for mode in range(problem.first_mode[activity], problem.first_mode[activity + 1]):
            score = (context.price[mode] + haste * problem.duration[mode]) * (2 + uniform(rng))
            if score < lowest:
                plan.mode[activity], lowest = mode, score


cdef void cross(
    const Context* context, Workspace* work, Rng* rng, Plan* plan, const Member* a, const Member* b
) noexcept nogil:
    """Parent `a`'s list, with a window of it, or all but the window, in `b`'s order."""
    cdef const Problem* problem = context.problem
    cdef const Recipe* recipe = &context.recipe
    cdef const int* model = b.order[plan.backward]
    cdef int size = problem.size
    cdef double share = recipe.shortest_window + uniform(rng) * (
        recipe.longest_window - recipe.shortest_window
    )
    cdef int width = min(<int>(share * size) + 1, size)
    cdef int low = below(rng, size - width + 1), high = low + width
    cdef int _move

    memcpy(plan.order, a.order[plan.backward], size * sizeof(int))
    if context.multi_mode:
        _cross_modes(context, rng, plan, a, b, low, high)
    if chance(rng, recipe.outside_rate):
        reorder(size, work, plan.order, 0, low, model)
        reorder(size, work, plan.order, high, size, model)
    else:
        reorder(size, work, plan.order, low, high, model)
    for _move in range(<int>(recipe.moves + uniform(rng))):
        shift_at_random(problem, work, rng, plan.order, below(rng, size))
    if problem.loose:
        if chance(rng, 0.5):
            respect_links(problem, work, plan.backward, plan.order)
        elif chance(rng, 0.5):
            move(plan.order, below(rng, size), below(rng, size))
    plan.mirror = a.makespan


cdef void _cross_modes(
    const Context* context, Rng* rng, Plan* plan, const Member* a, const Member* b,
    int low, int high,
) noexcept nogil:
    cdef const Problem* problem = context.problem
    cdef const Recipe* recipe = &context.recipe
    cdef uint64_t coins = 0
    cdef int activity
    memcpy(plan.mode, a.mode, problem.size * sizeof(int))
    if chance(rng, recipe.window_modes_rate):
        for activity in plan.order[low:high]:
            plan.mode[activity] = b.mode[activity]
    else:
        for activity in range(problem.size):
            coins = coins >> 1 if activity & 63 else random_bits(rng)
            plan.mode[activity] += (b.mode[activity] - a.mode[activity]) & -<int>(coins & 1)
    tally_budgets(problem, plan)
    while chance(rng, recipe.mode_change_rate):
        activity = below(rng, problem.size)
        set_mode(problem, plan, activity, other_mode(problem, rng, activity, plan.mode[activity]))
