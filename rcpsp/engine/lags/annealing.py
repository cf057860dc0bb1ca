"""How the default solver shares its limits where lags tie many activities together.

The learning solvers soon close a project with room to spare, and the annealing packs a crowded one
best. They take turns, and the gap that is left says which is to have more. The genetic algorithm
comes early: it chooses the modes, and fills wide gaps sooner.
"""

from collections.abc import Callable

import numpy as np

from rcpsp.engine import exact
from rcpsp.engine.allowance import Allowance, Limits
from rcpsp.engine.lags.annealer import can_anneal, meet_deadlines, shorten
from rcpsp.engine.stage import Stage
from rcpsp.prepare.lags.structures import Structures

_SMALLEST_STRUCTURES = 6  # on average over the activities; with smaller ones, lists do better
_WIDE_GAP = 0.06

# Each share is of what is left.
_FIRST_EXACT_SHARE = 0.08
_DEADLINES_SHARE = 0.5
_PILOT_SHARE = 0.06
_MODES_SHARE = 0.5
_SHORT_SHARE = 0.15
_CROWDED_SHARE = 0.85
_ROOMY_SHARE = 0.3


def takes(stage: Stage) -> bool:
    arrays = stage.instance.arrays
    if not (len(arrays.max_links) and can_anneal(arrays)):
        return False
    sizes = np.bincount(Structures(arrays).number)
    return bool(sizes @ sizes >= _SMALLEST_STRUCTURES * arrays.size)


def spend(stage: Stage, limits: Limits) -> None:
    run, allowance = stage.run, Allowance.of(stage.run, limits)

    def turn(method: Callable[[Stage, Limits], object], share: float) -> None:
        left = allowance.left(share)
        if not run.is_over and left.max_schedules != 0:
            method(stage, left)

    turn(_learn, _FIRST_EXACT_SHARE)
    turn(meet_deadlines, _DEADLINES_SHARE)
    turn(Stage.breed, _MODES_SHARE if stage.instance.arrays.multi_mode else _PILOT_SHARE)
    turn(shorten, _SHORT_SHARE)
    turn(_learn, _SHORT_SHARE)
    crowded = run.best is not None and run.lower_bound < (1 - _WIDE_GAP) * run.best.makespan
    turn(shorten, _CROWDED_SHARE if crowded else _ROOMY_SHARE)
    turn(_learn, 1)
    turn(shorten, 1)


def _learn(stage: Stage, limits: Limits) -> None:
    if exact.takes(stage):
        exact.spend_all(stage, limits)
