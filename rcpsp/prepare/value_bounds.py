"""The bounds on an objective's value that cost almost nothing."""

import numpy as np

from rcpsp._core.data.instance import Instance
from rcpsp.prepare.arrays import Arrays

EXACT_STEPS = 2.0**53
"""Below this, the kernels' values are exact."""


def follows_makespan(arrays: Arrays) -> bool:
    """Whether every other term has the same value in all schedules: `simple_value_bound`."""
    if (terms := arrays.terms) is None or not arrays.size:
        return True
    if terms.tardiness.any() or terms.flow.any() or (arrays.demand @ terms.peak).any():
        return False
    most = arrays.most(terms.spending)
    is_exact = most.sum() < EXACT_STEPS and not arrays.rounded
    return bool(is_exact and (arrays.least(terms.spending) == most).all())


def simple_value_bound(instance: Instance) -> float:
    """What no schedule can avoid of every term but the makespan, in steps."""
    arrays = instance.arrays
    if (terms := arrays.terms) is None or not arrays.size:
        return 0
    finishes = np.array(instance.earliest_times()[1], np.int64)
    return float(
        terms.flow @ finishes
        + terms.tardiness @ np.maximum(0, finishes - terms.due)
        + arrays.least(terms.spending).sum()
        + terms.peak @ arrays.least(arrays.demand).max(axis=0)
    )
