"""The parameters of the mode sampler. They were fitted on a third of MMLIB50 and MMLIB100."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class SamplingParameters:
    """
    Attributes:
        sweeps: From one sample to the next, before those that mend the budgets.
        sharpness: A path that is a mean duration longer counts e to this power times as much.
        steepness: How sharply a bound's weight falls if it is below the highest.
        damping: The share of its error by which that weight moves in a sweep.
        packing: The share of a resource's capacity that a schedule is expected to use.
        variety: How much that differs from sample to sample.
        temperature: The noise on a mode's score, as a share of an activity's mean score.
        first_temperature: The same in the first sweep, from which it falls.
        last_temperature: And in the sweeps that mend the budgets.
        fine: In the first of those, the price of overspending, as a share of the budget's own.
        stiffness: Of the quadratic penalty on a budget.
        learning_rate: Of the budgets' multipliers.
        path_price: The share of the paths' price that counts in a mode's.
    """

    sweeps: int = 2
    sharpness: float = 4.5
    steepness: float = 16.0
    damping: float = 0.15
    packing: float = 0.93
    variety: float = 0.07
    temperature: float = 0.1
    first_temperature: float = 0.4
    last_temperature: float = 0.04
    fine: float = 0.28
    stiffness: float = 0.022
    learning_rate: float = 0.2
    path_price: float = 0.55
