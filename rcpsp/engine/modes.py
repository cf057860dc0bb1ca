"""The mode sampler's turn in the default solver: good modes for the others to start from."""

import math

import numpy as np

from rcpsp.engine.allowance import Limits
from rcpsp.engine.stage import Stage
from rcpsp.prepare.budgets import make_affordable
from rcpsp.prepare.mode_samples import sample_modes

_MOST_CELLS = 500_000  # that a sweep reads; Ctrl-C has to wait for all sweeps
_CELLS_A_PLACING = 40  # that take as long
_FEWEST_SWEEPS = 300  # that the limits must be worth
_MOST_FIRST_SWEEPS = 150
_SAMPLES_A_SWEEP = 0.45  # of those


def takes(stage: Stage) -> bool:
    arrays = stage.instance.arrays
    return arrays.multi_mode and not arrays.terms and _cells(stage) <= _MOST_CELLS


def spend(stage: Stage, limits: Limits) -> None:
    """Its effort grows with the square root of the limits, and is at most a quarter of them.

    If any modes are known to meet the budgets, the last sample does. First schedules use that one.
    """
    run, instance = stage.run, stage.instance
    cost = max(_cells(stage) / (_CELLS_A_PLACING * instance.arrays.size), 1)
    sweeps = limits.expected_schedules(instance, min(run.workers, 2)) / cost
    if sweeps < _FEWEST_SWEEPS:
        return
    first = min(math.isqrt(int(sweeps)), _MOST_FIRST_SWEEPS)
    stage.samples = sample_modes(instance, first, int(_SAMPLES_A_SWEEP * first), run.seed)
    if (affordable := stage.prepared.affordable) is not None:
        last = stage.samples.modes[-1]
        last[:] = make_affordable(instance.arrays, last.astype(np.int64), affordable)
    spent = int(cost * stage.samples.sweeps)
    run.schedules += spent
    run.groundwork += spent


def _cells(stage: Stage) -> int:
    arrays = stage.instance.arrays
    return arrays.demand.size + arrays.cost.size + 4 * len(arrays.owner) + len(arrays.links)
