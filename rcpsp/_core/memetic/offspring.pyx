"""From new lists to members of the population: decode, justify, and evaluate.

A thread takes up to `LANES` children at a time, so that the serial scheme can overlap them. `due`
is (LANES, size): the finish by which each activity keeps its child as short as it was.
"""

from libc.stdint cimport uint8_t
from libc.string cimport memcpy

from rcpsp._core.data.problem cimport Problem
from rcpsp._core.data.solution cimport (
    MOST_PASSES,
    Switching,
    allocate_solution,
    allocate_workspace,
    copy_solution,
    is_better,
    is_feasible,
)
from rcpsp._core.memetic.context cimport Parameters
from rcpsp._core.memetic.population cimport screen
from rcpsp._core.schemes.general cimport decode_general
from rcpsp._core.schemes.justification cimport reverse_direction
from rcpsp._core.schemes.lists cimport list_by_falling_finish, list_by_start, respect_links
from rcpsp._core.schemes.serial cimport decode
from rcpsp._core.search.rng cimport Rng, chance, random_bits, uniform


cdef int allocate_offspring(Offspring* offspring, const Context* context, Arena arena) except -1:
    cdef int lane
    allocate_workspace(&offspring.work, context.problem, arena)
    offspring.work.longest_search = context.parameters.longest_search
    allocate_solution(&offspring.best, context.problem, arena)
    for lane in range(LANES):
        allocate_solution(&offspring.solutions[lane], context.problem, arena)
        offspring.due[lane] = arena.longs(context.problem.size)
    return 0


cdef void decode_and_justify(const Context* context, Offspring* offspring) noexcept nogil:
    """Decode the lists, and justify them once with changes of mode.

    Only a plain project's backward schedules are valid as they stand, so any other's last pass is
    forward, and a list that starts forward is not justified.
    """
    cdef const Problem* problem = context.problem
    cdef Solution* solution
    cdef int lane
    for lane in range(offspring.count):
        offspring.solutions[lane].switching.rate = 0
    _pass(problem, offspring)
    if offspring.allowance == 0 or not (problem.plain or offspring.solutions[0].backward):
        return
    for lane in range(offspring.count):
        solution = &offspring.solutions[lane]
        if context.multi_mode:
            _allow_switching(context, offspring, lane)
        reverse_direction(problem, &offspring.work, solution)
        if problem.overlapping and chance(&offspring.rng, 0.5):
            respect_links(problem, &offspring.work, solution.backward, solution.order)
    _pass(problem, offspring)


cdef void _allow_switching(const Context* context, Offspring* offspring, int lane) noexcept nogil:
    """Mostly, an activity takes its cheapest mode that keeps the schedule's length, or cuts it
    by a period. Slack is thus traded for budget, which critical activities then spend. Otherwise,
    it takes the affordable mode that finishes first.
    """
    cdef const Parameters* parameters = &context.parameters
    cdef Solution* solution = &offspring.solutions[lane]
    cdef Switching* switching = &solution.switching
    cdef Rng* rng = &offspring.rng
    cdef Time end = solution.makespan - chance(rng, parameters.shorten_rate)
    cdef int activity
    switching.rng = random_bits(rng)
    switching.rate = parameters.switch_rate * uniform(rng)
    switching.price = context.price
    if chance(rng, parameters.cheapest_rate):
        for activity in range(context.problem.size):
            offspring.due[lane][activity] = end - solution.start[activity]
        switching.due = offspring.due[lane]
        switching.late_weight = parameters.late_weight
        switching.price_weight = parameters.cheapest_price_weight * uniform(rng)
        switching.excess_weight = parameters.cheapest_excess_weight
    else:
        switching.due = NULL
        switching.price_weight = parameters.fastest_price_weight * uniform(rng)
        switching.excess_weight = 1000


cdef void _pass(const Problem* problem, Offspring* offspring) noexcept nogil:
    cdef Solution* solution
    cdef int lane, _repeat
    decode(problem, &offspring.work, offspring.solutions, offspring.count)
    offspring.allowance -= 1
    offspring.passes += offspring.count

    for lane in range(offspring.count):
        solution = &offspring.solutions[lane]
        for _repeat in range(min(offspring.allowance, MOST_PASSES - 1)):
            if solution.settled:
                break
            solution.switching.rate = 0
            decode_general(problem, &offspring.work, solution, False)
            offspring.passes += 1
        if (problem.plain or not solution.backward) and is_feasible(solution):
            if is_better(solution, &offspring.best):
                copy_solution(problem, &offspring.best, solution)
                offspring.best_task = offspring.task


cdef void evaluate_child(
    const Context* context, const Population* population, Offspring* offspring, int lane,
    Member* child, const Member* parent,
) noexcept nogil:
    """Write a developed solution into `child`, in full only if it has a chance to survive.

    Most children share a makespan, so the mean finish of the work breaks ties: the more that is
    done early, the closer the schedule is to losing a period.
    """
    cdef const Problem* problem = context.problem
    cdef const Parameters* parameters = &context.parameters
    cdef const Solution* solution = &offspring.solutions[lane]
    cdef const int* modes = solution.mode
    cdef const Time* finish = solution.finish
    cdef const Time* times = solution.finish if solution.backward else solution.start
    cdef const double* works = context.work
    cdef double scale = -context.signature_scale if solution.backward else context.signature_scale
    cdef double origin = context.signature_scale * solution.makespan if solution.backward else 0
    cdef double work, total_work = 1e-9, finishes = 0
    cdef uint8_t* signature = child.signature
    cdef int activity, size = problem.size
    for activity in range(size):
        work = works[modes[activity]]
        total_work += work
        finishes += work * finish[activity]
        signature[activity] = <uint8_t><int64_t>min(origin + scale * times[activity] + 0.5, 1e18)
    if context.multi_mode:
        for activity in range(size):
            signature[size + activity] = <uint8_t>(
                (modes[activity] - problem.first_mode[activity]) * <int>parameters.mode_distance
            )
    child.makespan = solution.makespan
    child.quality = (
        solution.makespan + parameters.finish_weight * finishes / total_work
        + 0.01 * solution.splits
    )
    child.violation = solution.excess + 10 * solution.lateness  # an excess is the easier to mend
    child.fitness = child.quality + population.penalty_weight * child.violation
    child.viable = screen(population, child, parent)
    if child.viable:
        list_by_start(problem, &offspring.work, solution, child.order[solution.backward])
        list_by_falling_finish(
            problem, &offspring.work, solution, child.order[not solution.backward]
        )
        if context.multi_mode:
            memcpy(child.mode, modes, size * sizeof(int))
