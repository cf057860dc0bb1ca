# The multi-mode scheme: choosing modes during a pass, within the nonrenewable budgets.
#
# A solution keeps `spare` (budgets,), what its modes leave of each budget, and `excess`, the
# weighed sum of what they overspend, so a change of mode is judged in a step for each budget. As an
# activity is placed, it may take the one of its modes that has the lowest score; see `Switching`.

from libc.math cimport INFINITY
from libc.stdint cimport int64_t

from rcpsp._core.data.network cimport Earliest
from rcpsp._core.data.problem cimport Problem, Time, costs_of, mode_count
from rcpsp._core.data.solution cimport Solution, Switching
from rcpsp._core.profile.free_capacity cimport Kind, Profile, find
from rcpsp._core.schemes.unit_splitting cimport place
from rcpsp._core.search.rng cimport Rng, below, chance, random_bits


cdef enum:
    # With more, as in a portfolio, it pays to look only at those that an activity can spend.
    FEW_BUDGETS = 4


cdef inline double excess_after(
    const Problem* problem, const Solution* solution, int old, int new
) noexcept nogil:
    """The solution's excess over its budgets if mode `new` took the place of `old`."""
    cdef const int64_t* freed = costs_of(problem, old)
    cdef const int64_t* spent = costs_of(problem, new)
    cdef double excess = 0
    cdef int64_t over
    cdef int budget
    for budget in range(problem.budgets):
        over = spent[budget] - freed[budget] - solution.spare[budget]
        excess += (over & ~(over >> 63)) * problem.excess_weight[budget]
    return excess


cdef inline double added_excess(
    const Problem* problem, const Solution* solution, int activity, int new
) noexcept nogil:
    """What the excess would grow by if the activity took mode `new`."""
    cdef int budget, old = solution.mode[activity]
    cdef double added = 0
    cdef int64_t over, before
    if problem.budgets <= FEW_BUDGETS:
        return excess_after(problem, solution, old, new) - solution.excess
    for budget in range(problem.budget_span[2 * activity], problem.budget_span[2 * activity + 1]):
        before = -solution.spare[budget]
        over = before + costs_of(problem, new)[budget] - costs_of(problem, old)[budget]
        added += (max(over, 0) - max(before, 0)) * problem.excess_weight[budget]
    return added


cdef inline void set_mode(
    const Problem* problem, Solution* solution, int activity, int new
) noexcept nogil:
    cdef int budget, old = solution.mode[activity]
    solution.excess = excess_after(problem, solution, old, new)
    for budget in range(problem.budgets):
        solution.spare[budget] += costs_of(problem, old)[budget] - costs_of(problem, new)[budget]
    solution.mode[activity] = new


cdef inline void tally_budgets(const Problem* problem, Solution* solution) noexcept nogil:
    """Set `spare` and `excess` after the modes were written directly."""
    cdef int activity, budget
    cdef int64_t spare
    cdef bint sparse = problem.budgets > FEW_BUDGETS
    solution.excess = 0
    if sparse:
        _tally_by_activity(problem, solution)
    for budget in range(problem.budgets):
        spare = solution.spare[budget] if sparse else problem.budget[budget]
        for activity in range(0 if sparse else problem.size):
            spare -= costs_of(problem, solution.mode[activity])[budget]
        solution.spare[budget] = spare
        solution.excess += max(0, -spare) * problem.excess_weight[budget]


cdef inline void _tally_by_activity(const Problem* problem, Solution* solution) noexcept nogil:
    cdef const int* span = problem.budget_span
    cdef int activity, budget
    for budget in range(problem.budgets):
        solution.spare[budget] = problem.budget[budget]
    for activity in range(problem.size):
        for budget in range(span[2 * activity], span[2 * activity + 1]):
            solution.spare[budget] -= costs_of(problem, solution.mode[activity])[budget]


cdef inline int random_mode(const Problem* problem, Rng* rng, int activity) noexcept nogil:
    return problem.first_mode[activity] + below(rng, mode_count(problem, activity))


cdef inline int other_mode(const Problem* problem, Rng* rng, int activity, int old) noexcept nogil:
    """A random mode other than `old`, if there is one."""
    cdef int count = mode_count(problem, activity)
    cdef int new = problem.first_mode[activity] + below(rng, count - 1)
    return new + (new >= old and count > 1)


cdef inline void reduce_excess(
    const Problem* problem, Solution* solution, Rng* rng, int tries
) noexcept nogil:
    """Try random changes of mode, and keep those that lower the excess, until there is none."""
    cdef int activity, new
    while tries > 0 and solution.excess > 0:
        tries -= 1
        activity = below(rng, problem.size)
        new = other_mode(problem, rng, activity, solution.mode[activity])
        if added_excess(problem, solution, activity, new) < 0:
            set_mode(problem, solution, activity, new)


cdef inline bint may_switch(Solution* solution) noexcept nogil:
    cdef Switching* switching = &solution.switching
    return switching.rate >= 1 or (switching.rate > 0 and chance(&switching.rng, switching.rate))


cdef inline double mode_score(
    const Problem* problem, const Solution* solution, int activity, int mode
) noexcept nogil:
    """The part of a mode's score that does not depend on where it is placed."""
    cdef double excess = added_excess(problem, solution, activity, mode)
    return price_score(solution, mode) + solution.switching.excess_weight * excess


cdef inline double price_score(const Solution* solution, int mode) noexcept nogil:
    if solution.switching.price == NULL:
        return 0
    return solution.switching.price_weight * solution.switching.price[mode]


cdef inline double finish_score(const Solution* solution, int activity, Time finish) noexcept nogil:
    cdef Time late
    if solution.switching.due == NULL:
        return finish
    late = finish - solution.switching.due[activity]
    return finish + solution.switching.late_weight * (late & ~(late >> 63))


cdef inline Time switch_mode(
    Kind* kind, const Problem* problem, const Profile* profile, Solution* solution, int activity,
    Time time, Time best_start,
) noexcept nogil:
    """Give the activity its mode with the lowest score, and return its start. `best_start` is
    that of its present mode.
    """
    cdef int other, mode, old = solution.mode[activity], best = old
    cdef Time start, length = problem.duration[old]
    cdef double score, fixed, lowest = (
        price_score(solution, old) + finish_score(solution, activity, best_start + length)
    )
    for other in range(problem.first_mode[activity], problem.first_mode[activity + 1] - 1):
        mode = other + (other >= old)
        length = problem.duration[mode]
        fixed = mode_score(problem, solution, activity, mode)
        if fixed + finish_score(solution, activity, time + length) < lowest:
            start = find(kind, &problem.layout, profile, mode, length, time)
            score = fixed + finish_score(solution, activity, start + length)
            if score < lowest:
                best, best_start, lowest = mode, start, score
    if best != old:
        set_mode(problem, solution, activity, best)
    return best_start


cdef inline void switch_placed_mode(
    Kind* kind, const Problem* problem, Profile* profile, Solution* solution, int activity,
    Earliest earliest,
) noexcept nogil:
    """As `switch_mode`, for any activity: each mode is placed without being booked."""
    cdef int mode, best = solution.mode[activity]
    cdef double score, lowest = INFINITY
    cdef Time finish
    for mode in range(problem.first_mode[activity], problem.first_mode[activity + 1]):
        finish = place(
            kind, problem, profile, solution, activity, mode, earliest, False, NULL
        ).finish
        score = (
            mode_score(problem, solution, activity, mode) + finish_score(solution, activity, finish)
        )
        if score < lowest or (score == lowest and mode == solution.mode[activity]):
            best, lowest = mode, score
    set_mode(problem, solution, activity, best)


cdef inline void repair_budgets(
    const Problem* problem, Solution* solution, Rng* rng, int tries, double switch_rate
) noexcept nogil:
    """Set a solution up for a pass of the SFLA and FIPS papers.

    If it is over a budget, try random changes of mode. If it is then within them all, each
    activity, at `switch_rate`, will take the affordable mode that finishes first.
    """
    tally_budgets(problem, solution)
    reduce_excess(problem, solution, rng, tries)
    solution.switching.rate = switch_rate if solution.excess == 0 else 0
    solution.switching.excess_weight = 1e100
    solution.switching.rng = random_bits(rng)
