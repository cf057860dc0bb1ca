"""From new lists to members of the population: decode, justify, and judge."""

from libc.stdint cimport uint8_t
from libc.string cimport memcpy

from rcpsp._core.schemes.general cimport decode_general
from rcpsp._core.schemes.lists cimport list_by_falling_finish, list_by_start, respect_links, turn
from rcpsp._core.data.solution cimport (
    MOST_PASSES,
    Switching,
    allocate_plan,
    allocate_workspace,
    copy_plan,
    is_better,
    is_feasible,
)
from rcpsp._core.data.problem cimport Problem
from rcpsp._core.search.rng cimport Rng, chance, random_bits, uniform
from rcpsp._core.memetic.population cimport screen
from rcpsp._core.memetic.parameters cimport Recipe
from rcpsp._core.schemes.serial cimport decode


cdef int allocate_litter(Litter* litter, const Context* context, Arena arena) except -1:
    cdef int lane
    allocate_workspace(&litter.work, context.problem, arena)
    litter.work.patience = context.recipe.patience
    allocate_plan(&litter.best, context.problem, arena)
    for lane in range(LANES):
        allocate_plan(&litter.plans[lane], context.problem, arena)
        litter.due[lane] = arena.longs(context.problem.size)
    return 0


cdef void develop(const Context* context, Litter* litter) noexcept nogil:
    """Decode the lists, and justify them once with changes of mode.

    Only a plain project's backward schedules are valid as they stand, so any other's last pass is
    forward, and a list that starts forward is not justified.
    """
    cdef const Problem* problem = context.problem
    cdef Plan* plan
    cdef int lane
    for lane in range(litter.count):
        litter.plans[lane].switching.rate = 0
    _pass(problem, litter)
    if litter.allowance == 0 or not (problem.plain or litter.plans[0].backward):
        return
    for lane in range(litter.count):
        plan = &litter.plans[lane]
        if context.multi_mode:
            _allow_switching(context, litter, lane)
        turn(problem, &litter.work, plan)
        if problem.loose and chance(&litter.rng, 0.5):
            respect_links(problem, &litter.work, plan.backward, plan.order)
    _pass(problem, litter)


cdef void _allow_switching(const Context* context, Litter* litter, int lane) noexcept nogil:
    """With thrift, an activity takes its cheapest mode that keeps the schedule's length, or cuts
    it by a period. Slack is thus sold for budget, which critical activities then spend. Without,
    it takes the affordable mode that finishes first.
    """
    cdef const Recipe* recipe = &context.recipe
    cdef Plan* plan = &litter.plans[lane]
    cdef Switching* switching = &plan.switching
    cdef Rng* rng = &litter.rng
    cdef Time end = plan.makespan - chance(rng, recipe.squeeze_rate)
    cdef int activity
    switching.rng = random_bits(rng)
    switching.rate = recipe.switch_rate * uniform(rng)
    switching.price = context.price
    if chance(rng, recipe.thrift_rate):
        for activity in range(context.problem.size):
            litter.due[lane][activity] = end - plan.start[activity]
        switching.due = litter.due[lane]
        switching.late_weight = recipe.late_weight
        switching.price_weight = recipe.thrift_weight * uniform(rng)
        switching.excess_weight = recipe.thrift_excess
    else:
        switching.due = NULL
        switching.price_weight = recipe.haste_price * uniform(rng)
        switching.excess_weight = 1000


cdef void _pass(const Problem* problem, Litter* litter) noexcept nogil:
    cdef Plan* plan
    cdef int lane, _repeat
    decode(problem, &litter.work, litter.plans, litter.count)
    litter.allowance -= 1
    litter.passes += litter.count

    for lane in range(litter.count):
        plan = &litter.plans[lane]
        for _repeat in range(min(litter.allowance, MOST_PASSES - 1)):
            if plan.settled:
                break
            plan.switching.rate = 0
            decode_general(problem, &litter.work, plan, False)
            litter.passes += 1
        if (problem.plain or not plan.backward) and is_feasible(plan):
            if is_better(plan, &litter.best):
                copy_plan(problem, &litter.best, plan)
                litter.best_task = litter.task


cdef void assess(
    const Context* context, const Population* population, Litter* litter, int lane,
    Member* child, const Member* parent,
) noexcept nogil:
    """Write a developed plan into `child`, in full only if it has a chance to survive.

    Most children share a makespan, so the mean finish of the work breaks ties: the more that is
    done early, the closer the schedule is to losing a period.
    """
    cdef const Problem* problem = context.problem
    cdef const Recipe* recipe = &context.recipe
    cdef const Plan* plan = &litter.plans[lane]
    cdef const int* modes = plan.mode
    cdef const Time* finish = plan.finish
    cdef const Time* times = plan.finish if plan.backward else plan.start
    cdef const double* works = context.work
    cdef double scale = -context.shape_scale if plan.backward else context.shape_scale
    cdef double origin = context.shape_scale * plan.makespan if plan.backward else 0
    cdef double work, total_work = 1e-9, finishes = 0
    cdef uint8_t* shape = child.shape
    cdef int activity, size = problem.size
    for activity in range(size):
        work = works[modes[activity]]
        total_work += work
        finishes += work * finish[activity]
        shape[activity] = <uint8_t><int64_t>min(origin + scale * times[activity] + 0.5, 1e18)
    if context.multi_mode:
        for activity in range(size):
            shape[size + activity] = <uint8_t>(
                (modes[activity] - problem.first_mode[activity]) * <int>recipe.mode_distance
            )
    child.makespan = plan.makespan
    child.quality = (
        plan.makespan + recipe.finish_weight * finishes / total_work + 0.01 * plan.splits
    )
    child.violation = plan.excess + 10 * plan.lateness  # an excess is the easier to mend
    child.fitness = child.quality + population.penalty_weight * child.violation
    child.viable = screen(population, child, parent)
    if child.viable:
        list_by_start(problem, &litter.work, plan, child.order[plan.backward])
        list_by_falling_finish(problem, &litter.work, plan, child.order[not plan.backward])
        if context.multi_mode:
            memcpy(child.mode, modes, size * sizeof(int))
