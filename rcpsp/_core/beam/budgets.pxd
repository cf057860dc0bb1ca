# What a partial schedule's spending does to its score.
#
# Each activity is expected to cost something, and those costs add up to at most the budget. An item
# pays the budget's price for what it costs beyond that, and the differences add up to a schedule's
# deviation. The further that strays and the fewer activities are left to make up for it, the less
# the price holds: spending grows dearer, and saving is worth less and at last nothing.

from libc.stdint cimport int64_t

from rcpsp._core.beam.context cimport Budget, Context
from rcpsp._core.beam.partial cimport Account, Partial, Placing, accounts_of


cdef inline double budget_penalty(
    const Context* context, const Partial* origin, const Placing* last
) noexcept nogil:
    """Beyond the prices, after the placings up to `last`. It is never negative."""
    cdef const Account* accounts = accounts_of(context, origin)
    cdef const Placing* placing
    cdef const Budget* budget
    cdef Py_ssize_t index, at, left
    cdef double deviation, stiffness, useful, penalty = 0
    cdef int64_t spare
    for index in range(context.budgets):
        budget, placing, left = &context.budget[index], last, origin.unstarted + 1
        deviation, spare = accounts[index].deviation, accounts[index].spare
        while placing != NULL:
            at = context.items[placing.rank].mode * context.budgets + index
            deviation += context.deviation[at]
            spare -= context.surcharge[at]
            left -= 1
            placing = placing - placing.back if placing.back else NULL
        stiffness = budget.stiffness / left
        useful = max(deviation, -0.5 * budget.price / stiffness)
        penalty += stiffness * useful * useful + budget.price * (useful - deviation)
        penalty += budget.fine * max(-spare, 0)
    return penalty


cdef inline double overspending(const Context* context, const Partial* whole) noexcept nogil:
    cdef double fine = 0
    cdef Py_ssize_t index
    for index in range(context.budgets):
        fine += context.budget[index].fine * max(-accounts_of(context, whole)[index].spare, 0)
    return fine
