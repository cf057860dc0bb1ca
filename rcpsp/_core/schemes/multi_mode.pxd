# Modes and budgets: what a change of mode costs, and whether a pass should make it.

from libc.stdint cimport int64_t

from rcpsp._core.data.solution cimport Plan, Switching
from rcpsp._core.data.problem cimport Problem, Time, costs_of, mode_count
from rcpsp._core.search.rng cimport Rng, below, chance


cdef inline double excess_after(
    const Problem* problem, const Plan* plan, int old, int new
) noexcept nogil:
    """The plan's excess over its budgets if mode `new` took the place of `old`."""
    cdef const int64_t* freed = costs_of(problem, old)
    cdef const int64_t* spent = costs_of(problem, new)
    cdef double excess = 0
    cdef int64_t over
    cdef int budget
    for budget in range(problem.budgets):
        over = spent[budget] - freed[budget] - plan.spare[budget]
        excess += (over & ~(over >> 63)) * problem.excess_weight[budget]
    return excess


cdef inline void set_mode(const Problem* problem, Plan* plan, int activity, int new) noexcept nogil:
    cdef int budget, old = plan.mode[activity]
    plan.excess = excess_after(problem, plan, old, new)
    for budget in range(problem.budgets):
        plan.spare[budget] += costs_of(problem, old)[budget] - costs_of(problem, new)[budget]
    plan.mode[activity] = new


cdef inline void tally_budgets(const Problem* problem, Plan* plan) noexcept nogil:
    """Set `spare` and `excess` after the modes were written directly."""
    cdef int activity, budget
    cdef int64_t spare
    plan.excess = 0
    for budget in range(problem.budgets):
        spare = problem.budget[budget]
        for activity in range(problem.size):
            spare -= costs_of(problem, plan.mode[activity])[budget]
        plan.spare[budget] = spare
        plan.excess += max(0, -spare) * problem.excess_weight[budget]


cdef inline int random_mode(const Problem* problem, Rng* rng, int activity) noexcept nogil:
    return problem.first_mode[activity] + below(rng, mode_count(problem, activity))


cdef inline int other_mode(const Problem* problem, Rng* rng, int activity, int old) noexcept nogil:
    """A random mode other than `old`, if there is one."""
    cdef int count = mode_count(problem, activity)
    cdef int new = problem.first_mode[activity] + below(rng, count - 1)
    return new + (new >= old and count > 1)


cdef inline void reduce_excess(
    const Problem* problem, Plan* plan, Rng* rng, int tries
) noexcept nogil:
    """Try random changes of mode, and keep those that lower the excess, until there is none."""
    cdef int activity, new
    while tries > 0 and plan.excess > 0:
        tries -= 1
        activity = below(rng, problem.size)
        new = other_mode(problem, rng, activity, plan.mode[activity])
        if excess_after(problem, plan, plan.mode[activity], new) < plan.excess:
            set_mode(problem, plan, activity, new)


cdef inline bint may_switch(Plan* plan) noexcept nogil:
    cdef Switching* switching = &plan.switching
    return switching.rate >= 1 or (switching.rate > 0 and chance(&switching.rng, switching.rate))


cdef inline double mode_score(
    const Problem* problem, const Plan* plan, int activity, int mode
) noexcept nogil:
    """The part of a mode's score that does not depend on where it is placed."""
    cdef double excess = excess_after(problem, plan, plan.mode[activity], mode)
    return price_score(plan, mode) + plan.switching.excess_weight * (excess - plan.excess)


cdef inline double price_score(const Plan* plan, int mode) noexcept nogil:
    if plan.switching.price == NULL:
        return 0
    return plan.switching.price_weight * plan.switching.price[mode]


cdef inline double finish_score(const Plan* plan, int activity, Time finish) noexcept nogil:
    cdef Time late
    if plan.switching.due == NULL:
        return finish
    late = finish - plan.switching.due[activity]
    return finish + plan.switching.late_weight * (late & ~(late >> 63))
