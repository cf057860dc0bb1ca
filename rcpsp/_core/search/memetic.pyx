"""The default search: a genetic algorithm with justification and spaced survivors.

A generation is a batch of tasks. Each has its own stream of random numbers and only reads the
population, so the outcome does not depend on which thread does which.
"""

from libc.stdint cimport int64_t

from rcpsp._core.headers cimport clock_seconds
from rcpsp._core.network cimport longest_paths
from rcpsp._core.plan cimport LANES, MOST_PASSES, Plan, copy_plan, is_better
from rcpsp._core.problem cimport NEVER, Problem, Time
from rcpsp._core.rng cimport chance, stream
from rcpsp._core.search.base cimport Search
from rcpsp._core.search.breeding cimport cross, seed_plan
from rcpsp._core.search.crew cimport (
    Crew,
    await_batch,
    await_task,
    claim_task,
    dismiss_crew,
    finish_task,
    open_batch,
)
from rcpsp._core.search.litter cimport Litter, allocate_litter, assess, develop
from rcpsp._core.search.population cimport (
    Member,
    Population,
    allocate_population,
    mean_distance,
    select_survivors,
    tournament,
)
from rcpsp._core.search.recipe cimport Context


cdef class MemeticSearch(Search):
    """`recipe` is a dict of the fields of `Recipe`. `work` and `price` have an entry a mode.

    `thrifty` has modes that meet the budgets, or is None. Up to `workers - 1` threads may `help`.
    """

    cdef Context context
    cdef Population population
    cdef Litter* litters
    cdef int workers
    cdef int joined
    cdef int seeded  # plans in the nursery, before the first selection
    cdef double first_distance
    # The open batch:
    cdef int children
    cdef int passes_each
    cdef int64_t tasks_before
    cdef char[64] gap
    cdef Crew crew

    def __init__(self, *limits, recipe, work, price, thrifty, Time scale, int workers):
        Search.__init__(self, *limits)
        cdef const Problem* problem = self.problem
        cdef Context* context = &self.context
        cdef int index
        context.problem, context.recipe = problem, recipe
        self.work.patience = 10 * context.recipe.patience  # for the last pass
        context.multi_mode = problem.modes > problem.size
        context.critical_path = max(
            1, longest_paths(problem, False, 0, NULL, self.best.start, self.best.finish)
        )
        context.shape_scale = 160.0 / max(scale, 1)
        context.work = self.arena.doubles(problem.modes)
        context.price = self.arena.doubles(problem.modes)
        for index in range(problem.modes):
            context.work[index], context.price[index] = work[index], price[index]
        if thrifty is not None:
            context.thrifty = self.arena.ints(problem.size)
            for index in range(problem.size):
                context.thrifty[index] = thrifty[index]

        allocate_population(&self.population, problem, self.arena, context.recipe.population)
        self.population.penalty_weight = context.recipe.penalty_weight
        self.litters = <Litter*>self.arena.take(workers, sizeof(Litter))
        self.workers, self.joined = workers, 1
        for index in range(workers):
            allocate_litter(&self.litters[index], context, self.arena)

    def help(self):
        if self.joined == self.workers:
            return
        cdef Litter* litter = &self.litters[self.joined]
        cdef int task
        self.joined += 1
        with nogil:
            task = await_task(&self.crew)
            while task >= 0:
                self._raise_litter(litter, task)
                task = await_task(&self.crew)

    def dismiss(self):
        dismiss_crew(&self.crew)

    cdef void step(self) noexcept nogil:
        cdef Population* population = &self.population
        cdef int most_passes = 2 if self.problem.plain else MOST_PASSES + 1
        cdef int wanted = population.capacity
        if population.count == 0:
            # Batches that double give a first schedule at once, and end an easy project early.
            wanted = min(max(self.seeded, 1), 2 * population.capacity - self.seeded)
        self.passes_each = <int>min(<int64_t>most_passes, self.allowance())
        if self.schedules == 0:
            self.passes_each = 1
        self.children = <int>min(<int64_t>wanted, self.allowance() // self.passes_each)
        self._run_batch()
        self.read_clock()

        if population.count == 0:
            self.seeded += self.children
            if self.seeded < 2 * population.capacity:
                return
            self.children = self.seeded
            self.first_distance = mean_distance(population, self.seeded)
        population.distance = 1 + <int64_t>(
            self.first_distance * self.context.recipe.spacing * self._share_left()
        )
        select_survivors(population, self.children)
        self._adapt_penalty()

    cdef void _run_batch(self) noexcept nogil:
        cdef int index, task, tasks = (self.children + LANES - 1) // LANES
        cdef Litter* litter
        cdef Litter* winner = self.litters
        open_batch(&self.crew, tasks)
        task = claim_task(&self.crew)
        while task >= 0:
            self._raise_litter(self.litters, task)
            task = claim_task(&self.crew)
        await_batch(&self.crew)
        self.tasks_before += tasks

        for index in range(self.workers):
            litter = &self.litters[index]
            self.schedules += litter.passes
            litter.passes = 0
            if is_better(&litter.best, &winner.best) or (
                not is_better(&winner.best, &litter.best) and litter.best_task < winner.best_task
            ):
                winner = litter
        self.offer(&winner.best)
        for index in range(self.workers):
            self.litters[index].best.makespan = self.best.makespan
            self.litters[index].best.splits = self.best.splits

    cdef void _raise_litter(self, Litter* litter, int task) noexcept nogil:
        cdef const Context* context = &self.context
        cdef const Population* population = &self.population
        cdef bint seeding = population.count == 0, first = self.schedules == 0
        cdef Member** children = population.nursery + task * LANES + (self.seeded if seeding else 0)
        cdef const Member* parents[LANES]
        cdef Plan* plan
        cdef const Member* mate
        cdef int lane
        litter.task, litter.allowance = task, self.passes_each
        litter.count = min(<int>LANES, self.children - task * LANES)
        litter.rng = stream(self.seed, self.tasks_before + task + 1)
        if not first and clock_seconds() > self.deadline:
            for lane in range(litter.count):
                children[lane].viable = False
            finish_task(&self.crew)
            return

        cdef bint backward = litter.allowance > 1 and chance(
            &litter.rng, 0.5 if self.problem.plain else 0.7
        )
        for lane in range(litter.count):
            plan = &litter.plans[lane]
            plan.backward = backward
            if seeding:
                parents[lane] = NULL
                seed_plan(context, &litter.work, &litter.rng, plan, first)
                plan.mirror = <Time>context.critical_path
                if self.best.makespan != NEVER:
                    plan.mirror = self.best.makespan
                if first and self.warm:
                    copy_plan(self.problem, plan, &self.given)
            else:
                parents[lane] = tournament(population, &litter.rng)
                mate = tournament(population, &litter.rng)
                cross(context, &litter.work, &litter.rng, plan, parents[lane], mate)
            plan.mirror = min(plan.mirror, self.problem.horizon - self.problem.serial_length)
        develop(context, litter, not first and chance(
            &litter.rng, context.recipe.parallel_seeds if seeding else context.recipe.parallel_rate
        ))
        for lane in range(litter.count):
            assess(context, population, litter, lane, children[lane], parents[lane])
        finish_task(&self.crew)

    cdef double _share_left(self) noexcept nogil:
        cdef double used = <double>self.schedules / self.max_schedules
        if self.context.recipe.paced_by_time:
            used = max(used, (self.now - self.began) / (self.deadline - self.began))
        return max(0, 1 - used)

    cdef void _adapt_penalty(self) noexcept nogil:
        """Raise the penalty while few members are feasible, and let it fall back when many are."""
        cdef Population* population = &self.population
        cdef double least = self.context.recipe.penalty_weight
        cdef int index, feasible = 0
        for index in range(population.count):
            feasible += population.members[index].violation == 0
        if feasible < self.context.recipe.feasible_share * population.count:
            population.penalty_weight = min(1.1 * population.penalty_weight, 1e9)
        else:
            population.penalty_weight = max(population.penalty_weight / 1.1, least)
