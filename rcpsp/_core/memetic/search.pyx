"""The default search: a genetic algorithm with justification and spaced survivors.

A generation is a batch of tasks. Each has its own stream of random numbers and only reads the
population, so the outcome does not depend on which thread does which.
"""

from libc.stdint cimport int64_t
from libc.string cimport memcpy

from rcpsp._core.profile.headers cimport clock_seconds
from rcpsp._core.data.network cimport longest_paths
from rcpsp._core.data.solution cimport LANES, MOST_PASSES, Plan, copy_plan, is_better
from rcpsp._core.data.problem cimport NEVER, Problem, Time
from rcpsp._core.search.rng cimport chance, stream
from rcpsp._core.memetic.breeding cimport cross, seed_plan
from rcpsp._core.memetic.offspring cimport Litter, allocate_litter, assess, develop
from rcpsp._core.memetic.population cimport (
    Member,
    Population,
    allocate_population,
    mean_distance,
    select_survivors,
    tournament,
)
from rcpsp._core.memetic.parameters cimport Context
from rcpsp._core.search.threaded cimport TeamSearch


cdef class MemeticSearch(TeamSearch):
    """`recipe` is a dict of the fields of `Recipe`. `work` and `price` have an entry a mode.

    `thrifty` has modes that meet the budgets, or is None. `seeds` has forward lists to start
    from, if each activity has one mode, or is None.
    """

    cdef Context context
    cdef Population population
    cdef Litter* litters
    cdef const int[:, ::1] seeds
    cdef int seed_count
    cdef int seeded  # plans in the nursery, before the first selection
    cdef double first_distance
    # The open batch:
    cdef int children
    cdef int passes_each
    cdef int64_t tasks_before

    def __init__(self, *limits, recipe, work, price, thrifty, Time scale, seeds, **team):
        TeamSearch.__init__(self, *limits, **team)
        cdef const Problem* problem = self.problem
        cdef Context* context = &self.context
        cdef int index
        self.seeds, self.seed_count = seeds, 0 if seeds is None else len(seeds)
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
        self.litters = <Litter*>self.arena.take(self.workers, sizeof(Litter))
        for index in range(self.workers):
            allocate_litter(&self.litters[index], context, self.arena)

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
            self.first_distance * self.context.recipe.spacing * (1 - self.share_used())
        )
        select_survivors(population, self.children)
        self._adapt_penalty()

    cdef void _run_batch(self) noexcept nogil:
        cdef int index, tasks = (self.children + LANES - 1) // LANES
        cdef Litter* litter
        cdef Litter* winner = self.litters
        self.run_tasks(tasks)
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

    cdef void perform(self, int worker, int task) noexcept nogil:
        cdef Litter* litter = &self.litters[worker]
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
            return

        cdef int number = self.seeded + task * LANES
        cdef bint given = seeding and number < self.warm + self.seed_count
        cdef bint backward = not given and litter.allowance > 1 and chance(
            &litter.rng, 0.5 if self.problem.plain else 0.7
        )
        for lane in range(litter.count):
            plan = &litter.plans[lane]
            plan.backward = backward
            if seeding:
                parents[lane] = NULL
                self._seed(litter, plan, number + lane)
            else:
                parents[lane] = tournament(population, &litter.rng)
                mate = tournament(population, &litter.rng)
                cross(context, &litter.work, &litter.rng, plan, parents[lane], mate)
            plan.mirror = min(plan.mirror, self.problem.horizon - self.problem.serial_length)
        develop(context, litter)
        for lane in range(litter.count):
            assess(context, population, litter, lane, children[lane], parents[lane])

    cdef void _seed(self, Litter* litter, Plan* plan, int number) noexcept nogil:
        """The warm start comes first, then the seeds, and then lists by priority."""
        cdef int row = number - self.warm
        if row < 0:
            copy_plan(self.problem, plan, &self.given)
        elif row < self.seed_count:
            memcpy(plan.order, &self.seeds[row, 0], self.problem.size * sizeof(int))
        else:
            seed_plan(&self.context, &litter.work, &litter.rng, plan, number == 0)
            plan.mirror = <Time>self.context.critical_path
            if self.best.makespan != NEVER:
                plan.mirror = self.best.makespan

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
