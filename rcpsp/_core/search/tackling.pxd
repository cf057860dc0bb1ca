# The multi-mode serial scheme of the SFLA and FIPS papers, and its fitness.

from rcpsp._core.schemes.multi_mode cimport reduce_excess, tally_budgets
from rcpsp._core.data.solution cimport Plan
from rcpsp._core.data.problem cimport Problem
from rcpsp._core.search.rng cimport Rng, random_bits


cdef inline void tackle(
    const Problem* problem, Plan* plan, Rng* rng, int tries, double switch_rate
) noexcept nogil:
    """Set a plan up for a pass.

    If it is over a budget, try random changes of mode. If it is then within them all, each
    activity, at `switch_rate`, will take the affordable mode that finishes first.
    """
    tally_budgets(problem, plan)
    reduce_excess(problem, plan, rng, tries)
    plan.switching.rate = switch_rate if plan.excess == 0 else 0
    plan.switching.excess_weight = 1e100
    plan.switching.rng = random_bits(rng)
