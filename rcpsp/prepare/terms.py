"""An objective as arrays."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from rcpsp.model import Activity, Objective
from rcpsp.model.limits import NEVER
from rcpsp.model.values import exact


@dataclass(frozen=True, kw_only=True)
class Terms:
    """What each part of a schedule adds to its value. Times are the project's own periods.

    Attributes:
        step: The value of 1 here. It divides every weight, so each array holds whole numbers, and
            sums of them are exact below 2**53.
        makespan: For each period of it.
        due: (size,) `NEVER` for none.
        tardiness: (size,) for each period that an activity finishes after `due`.
        flow: (size,) for each period until its finish.
        peak: (renewable resources,) for each unit of the highest load, in `Arrays.demand`'s units.
        spending: (modes,) for what a mode takes from the budgets.
    """

    step: Fraction
    makespan: float
    due: NDArray[np.int64]
    tardiness: NDArray[np.float64]
    flow: NDArray[np.float64]
    peak: NDArray[np.float64]
    spending: NDArray[np.float64]

    def select(self, activities: NDArray[np.int64], modes: NDArray[np.int64]) -> "Terms":
        return replace(
            self,
            due=self.due[activities],
            tardiness=self.tardiness[activities],
            flow=self.flow[activities],
            spending=self.spending[modes],
        )


def tabulate_terms(
    objective: Objective,
    activities: Sequence[Activity],
    resource_units: Mapping[str, Fraction],
    budget_units: Mapping[str, Fraction],
    cost: NDArray[np.int64],
) -> Terms:
    """The units are what 1 in the arrays stands for, by id. `cost` is (modes, budgets)."""
    weights = [exact(activity.weight) for activity in activities]
    due = np.array([NEVER if each.due is None else each.due for each in activities], np.int64)
    makespan = [exact(objective.makespan)]
    tardiness, flow = (
        [factor * weight for weight in weights]
        for factor in (exact(objective.tardiness), exact(objective.flow))
    )
    peak, prices = (
        [exact(objective.use.get(id, 0)) * unit for id, unit in units.items()]
        for units in (resource_units, budget_units)
    )
    distinct = {*makespan, *tardiness, *flow, *peak, *prices}
    step = Fraction(
        math.gcd(*(each.numerator for each in distinct)) or 1,
        math.lcm(*(each.denominator for each in distinct)),
    )
    in_steps = {each: float(each / step) for each in distinct}

    def column(values: Sequence[int | Fraction]) -> NDArray[np.float64]:
        return np.array([in_steps[value] for value in values], np.float64)

    return Terms(
        step=step,
        makespan=in_steps[makespan[0]],
        due=due,
        tardiness=column(tardiness) * (due != NEVER),
        flow=column(flow),
        peak=column(peak),
        spending=(cost * column(prices)).sum(axis=1),
    )
