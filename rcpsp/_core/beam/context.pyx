"""Building a sweep's `Context`: once what depends on the project, and for each sweep its sets.

A link holds its successor back for some time after the predecessor starts. The shortest such time
is the predecessor's lead: only then are its links followed. In a plain project that is its finish.
"""

from libc.string cimport memcpy, memset

from rcpsp._core.beam.levels cimport MOST_DIRECT, fill_levels, measure_levels
from rcpsp._core.beam.sets cimport MOST_FIXED_VECTORS, add_member, unite
from rcpsp._core.data.problem cimport NEVER, Link, Network, capacities_in, costs_of, demands_of


cdef int allocate_context(
    Context* context, const Problem* problem, Arena arena, bint backward, int most_steps
) except -1:
    cdef Py_ssize_t length = 16 * ((problem.modes + 127) // 128)
    cdef int activity, mode
    context.problem, context.backward, context.vectors = problem, backward, length // 16
    context.items = <Item*>arena.take(problem.modes, sizeof(Item))
    context.rank, context.owner = arena.ints(problem.modes), arena.ints(problem.modes)
    for activity in range(problem.size):
        for mode in range(problem.first_mode[activity], problem.first_mode[activity + 1]):
            context.owner[mode] = activity
    context.passed = <Set*>arena.reserve(problem.modes, length)
    context.own = <Set*>arena.reserve(problem.size, length)
    context.successors = <Set*>arena.reserve(problem.size, length)
    context.special = <Set*>arena.reserve(1, length)
    context.changes = <Change*>arena.reserve(problem.steps + 2, sizeof(Change))
    context.steps = <Step*>arena.reserve(most_steps, sizeof(Step))
    _list_demands(context, arena)
    _list_budgets(context, arena)
    _allocate_levels(context, arena)
    _count_predecessors(context, arena)
    if _measure_lags(context, arena):
        context.timings = <Timing*>arena.reserve(most_steps, sizeof(Timing))
    context.latest, context.by_latest = arena.longs(problem.size), arena.ints(problem.size)
    context.late = <Set*>arena.reserve(1, length)
    memcpy(context.by_latest, problem.network[backward].order, problem.size * sizeof(int))
    return 0


cdef int _list_demands(Context* context, Arena arena) except -1:
    cdef const Problem* problem = context.problem
    cdef int mode, resource, count = 0
    context.resources = max(problem.resources, <int>FEW_RESOURCES)
    context.demands = arena.longs(problem.modes * context.resources)
    context.first_use = arena.ints(problem.modes + 1)
    context.uses = <int*>arena.reserve(problem.modes * context.resources, sizeof(int))
    for mode in range(problem.modes):
        context.longest = max(context.longest, problem.duration[mode])
        for resource in range(problem.resources if problem.duration[mode] else 0):
            context.demands[mode * context.resources + resource] = (
                demands_of(problem, mode)[resource]
            )
            context.uses[count] = resource
            count += demands_of(problem, mode)[resource] > 0
        context.first_use[mode + 1] = count
    return 0


cdef int _list_budgets(Context* context, Arena arena) except -1:
    cdef const Problem* problem = context.problem
    cdef int activity, mode, budget, budgets = problem.budgets * (problem.modes > problem.size)
    cdef int64_t least
    context.budgets, context.budget = budgets, <Budget*>arena.take(budgets, sizeof(Budget))
    context.deviation = arena.doubles(problem.modes * budgets)
    context.surcharge = arena.longs(problem.modes * budgets)
    for budget in range(budgets):
        context.budget[budget].spare = problem.budget[budget]
        for activity in range(problem.size):
            least = costs_of(problem, problem.first_mode[activity])[budget]
            for mode in range(problem.first_mode[activity], problem.first_mode[activity + 1]):
                least = min(least, costs_of(problem, mode)[budget])
            for mode in range(problem.first_mode[activity], problem.first_mode[activity + 1]):
                context.surcharge[mode * budgets + budget] = costs_of(problem, mode)[budget] - least
            context.budget[budget].spare -= least
    return 0


cdef int _allocate_levels(Context* context, Arena arena) except -1:
    cdef const Problem* problem = context.problem
    cdef Py_ssize_t resource, count = 0, resources = context.resources
    cdef Levels* levels = <Levels*>arena.take(resources + 1, sizeof(Levels))
    context.levels = levels
    context.few = (
        resources == FEW_RESOURCES and context.vectors <= MOST_FIXED_VECTORS
        and problem.timetables == NULL
    )
    for resource in range(problem.resources):
        context.few &= problem.peak[resource] <= MOST_DIRECT
    for resource in range(resources):
        measure_levels(
            &levels[resource], arena, context.demands + resource, resources, problem.modes
        )
        if context.few and resource < problem.resources:
            levels[resource].top = max(levels[resource].top, problem.peak[resource])
    if problem.steps > 1:
        measure_levels(&levels[resources], arena, problem.duration, 1, problem.modes)
    for resource in range(resources + 1):
        count += levels[resource].top + 1
    levels.sets = <Set*>arena.reserve(count, 16 * context.vectors)
    for resource in range(resources):
        levels[resource + 1].sets = (
            levels[resource].sets + (levels[resource].top + 1) * 16 * context.vectors
        )
    return 0


cdef int _count_predecessors(Context* context, Arena arena) except -1:
    """Two links between the same activities count once."""
    cdef const Network* network = &context.problem.network[context.backward]
    cdef int activity, index, other, size = context.problem.size
    cdef int* seen_by = arena.ints(size)
    context.waiting = arena.ints(size)
    for activity in range(size):
        for index in range(network.first[activity], network.first[activity + 1]):
            other = network.links[index].other
            context.waiting[activity] += seen_by[other] != activity + 1
            seen_by[other] = activity + 1
        while context.waiting[activity] >> context.planes:
            context.planes += 1
    context.counts = <Set*>arena.reserve(context.planes + 1, 16 * context.vectors)
    return 0


cdef int _measure_lags(Context* context, Arena arena) except -1:
    """Returns whether some activity is delayed."""
    cdef const Problem* problem = context.problem
    cdef const Network* network = &problem.network[context.backward]
    cdef const Link* link
    cdef int activity, index, mode
    cdef bint any_delayed = False
    context.delayed = <uint8_t*>arena.take(problem.size, 1)
    context.lead, context.reach = arena.longs(problem.modes), arena.longs(problem.size)
    memcpy(context.lead, problem.duration, problem.modes * sizeof(Time))
    if problem.plain:
        return False
    for activity in range(problem.size):
        for index in range(network.first[activity], network.first[activity + 1]):
            link = &network.links[index]
            context.reach[link.other] = max(context.reach[link.other], _longest_lag(link))
            for mode in range(problem.first_mode[link.other], problem.first_mode[link.other + 1]):
                context.lead[mode] = min(context.lead[mode], max(0, (
                    link.from_finish * problem.duration[mode] + link.lag
                    - link.to_finish * problem.longest[activity]
                )))
    for activity in range(problem.size):
        if context.backward:
            context.delayed[activity] = (
                min(problem.deadline[activity], problem.latest_start[activity]) < NEVER
            )
        else:
            context.delayed[activity] = problem.release[activity] > 0
        for index in range(network.first[activity], network.first[activity + 1]):
            link = &network.links[index]
            context.delayed[activity] |= link.lag > 0
            for mode in range(problem.first_mode[link.other], problem.first_mode[link.other + 1]):
                context.delayed[activity] |= context.lead[mode] < problem.duration[mode]
        any_delayed |= context.delayed[activity]
    return any_delayed


cdef Time _longest_lag(const Link* link) noexcept:
    """In periods, if its timetable only repeats."""
    if link.working == NULL or link.lag <= 0:
        return link.lag
    return (link.lag // link.working.worked_a_cycle + 1) * link.working.cycle


cdef void index_items(Context* context) noexcept nogil:
    """Follow a new order of `items`, whose `mode` is set, and a new `mirror`."""
    cdef const Problem* problem = context.problem
    cdef Py_ssize_t rank, resource, length = 16 * context.vectors
    cdef Set* earlier = context.special  # which is built later
    cdef Item* item
    memset(context.own, 0, problem.size * length)
    for rank in range(problem.modes):
        item = &context.items[rank]
        context.rank[item.mode], item.activity = <int>rank, context.owner[item.mode]
        add_member(context.own + item.activity * length, rank)
        item.duration, item.lead = problem.duration[item.mode], context.lead[item.mode]
        item.needs = 0
        for resource in range(FEW_RESOURCES if context.few else 0):
            item.needs |= <uint64_t>(
                context.demands[item.mode * FEW_RESOURCES + resource] * (length >> 3)
            ) << (16 * resource)
    memset(earlier, 0, length)
    for rank in range(problem.modes):
        add_member(earlier, rank)
        item = &context.items[rank]
        unite(context.passed + rank * length, earlier, context.own + item.activity * length, length)
    for resource in range(context.resources + 1):
        fill_levels(&context.levels[resource], context.rank, problem.modes, length)
    memset(context.late, 0, length)
    context.late_count = 0
    _index_links(context)
    _list_changes(context)


cdef void _index_links(Context* context) noexcept nogil:
    cdef const Problem* problem = context.problem
    cdef const Network* network = &problem.network[context.backward]
    cdef const Link* links = network.links
    cdef Py_ssize_t activity, mode, index, plane, rank, length = 16 * context.vectors
    cdef Set* successors = context.successors
    memset(successors, 0, problem.size * length)
    memset(context.counts, 0, context.planes * length)
    memset(context.special, 0, length)
    for activity in range(problem.size):
        for mode in range(problem.first_mode[activity], problem.first_mode[activity + 1]):
            rank = context.rank[mode]
            for index in range(network.first[activity], network.first[activity + 1]):
                add_member(successors + links[index].other * length, rank)
            for plane in range(context.planes):
                context.counts[plane * length + (rank >> 3)] |= (
                    (context.waiting[activity] >> plane & 1) << (rank & 7)
                )
        if context.delayed[activity] or is_milestone(problem, activity):
            add_member(context.special, context.rank[problem.first_mode[activity]])


cdef void _list_changes(Context* context) noexcept nogil:
    """Backward, the last capacities follow those of time 0, as they do in a profile."""
    cdef const Problem* problem = context.problem
    cdef Change* changes = context.changes
    cdef Py_ssize_t step, resource, count = 0
    cdef Time time = 0
    if context.backward:
        for step in reversed(range(problem.steps if problem.steps > 1 else 0)):
            if problem.step_time[step] < context.mirror:
                changes[count] = Change(time, NEVER, capacities_in(problem, step))
                time, count = context.mirror - problem.step_time[step], count + 1
        changes[count] = Change(time, NEVER, capacities_in(problem, problem.steps - 1))
        count += 1
    else:
        for count in range(problem.steps):
            changes[count] = Change(problem.step_time[count], NEVER, capacities_in(problem, count))
        count = problem.steps
    changes[count] = Change(NEVER, NEVER, NULL)
    for step in reversed(range(count - 1)):
        changes[step].next_rise = changes[step + 1].next_rise
        for resource in range(problem.resources):
            if changes[step + 1].capacities[resource] > changes[step].capacities[resource]:
                changes[step].next_rise = changes[step + 1].time
