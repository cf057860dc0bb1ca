"""Limits on sums over the chosen modes: the budgets, and the work that each resource can do."""

from dataclasses import dataclass

import numpy as np

from rcpsp.model.limits import NEVER
from rcpsp.prepare.arrays import Arrays, Longs


@dataclass(frozen=True)
class Knapsacks:
    """In each row, the chosen modes weigh at most `limit + slope * makespan`.

    `weights` is (rows, modes), and 0 for each activity's lightest mode.
    """

    weights: Longs
    limits: Longs
    slopes: Longs


def list_knapsacks(arrays: Arrays, horizon: int) -> Knapsacks:
    peak = arrays.step_capacity.max(axis=0)
    safe = peak < NEVER // (max(horizon, int(arrays.duration.sum())) + 1)
    safe &= arrays.multi_mode
    weights = np.hstack([arrays.cost, arrays.demand[:, safe] * arrays.duration[:, None]])
    least = arrays.least(weights)
    limits = np.concatenate([arrays.budget, 0 * peak[safe]]) - least.sum(axis=0)
    slopes = np.concatenate([0 * arrays.budget, peak[safe]])
    return Knapsacks((weights - least[arrays.owner]).T, limits, slopes)
