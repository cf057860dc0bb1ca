"""The tabu search's turn in the default solver, where every resource serves one activity at a time.

No other search comes near it on a job shop, so there it keeps what it is offered. On a project of
another form, it returns once it has gone a while without a shorter schedule.
"""

import numpy as np

from rcpsp._core.sequencing.parameters import ITERATIONS_A_SCHEDULE, Parameters
from rcpsp._core.sequencing.search import TabuSearch
from rcpsp.engine.allowance import Limits
from rcpsp.engine.driver import drive, warm_up_from_run
from rcpsp.engine.stage import Stage
from rcpsp.prepare.arrays import LAG, Arrays, Flags

_FEWEST_SCHEDULES = 50  # that the limits must be worth
_PILOT = 10  # schedules an activity
_SIDE_BY_SIDE = 4  # walks, where the run must repeat
_PATIENCE = 8  # iterations an activity
_RUNS_A_MEMBER = 25  # of the elite, if each run ended at once
_LARGEST_ELITE = 30
_GIVE_UP = 0.25


def takes(stage: Stage) -> bool:
    instance = stage.instance
    if not (instance.lean and instance.reversible) or instance.arrays.multi_mode:
        return False
    return stage.schedules >= _FEWEST_SCHEDULES and _is_disjunctive(instance.arrays)


def pilot(stage: Stage, limits: Limits) -> None:
    """A short run, for a good schedule that the proofs can start from."""
    spend(stage, limits.at_most(_PILOT * stage.instance.arrays.size))


def spend(stage: Stage, limits: Limits) -> None:
    run, instance = stage.run, stage.instance
    timed = limits.paced_by_time(instance)
    walks = run.workers if timed else _SIDE_BY_SIDE
    schedules = limits.expected_schedules(instance, run.workers)
    search = TabuSearch(
        *limits.arguments(instance, run),
        parameters=_parameters(instance.arrays, walks, schedules),
        workers=run.workers,
        paced_by_time=timed,
    )
    warm_up_from_run(search, instance, run)
    drive(run, search, stage.prepared, trusted=stage.trusted)


def _uses(arrays: Arrays) -> Flags:
    return (arrays.demand > 0) & (arrays.duration > 0)[:, None]


def _is_disjunctive(arrays: Arrays) -> bool:
    """Whether some resource has two users, and none has room for two."""
    uses = _uses(arrays)
    shared = uses.sum(axis=0) > 1
    if not shared.any():
        return False
    capacity = arrays.step_capacity[0, shared]
    demands = np.where(uses[:, shared], arrays.demand[:, shared], capacity)
    least, second = np.partition(demands, 1, axis=0)[:2]
    return bool((least > capacity - second).all())


def _is_job_shop(arrays: Arrays) -> bool:
    """In the wide sense in which the graph has every schedule, and the estimates hold."""
    return bool(_uses(arrays).sum(axis=1).max() == 1 and (arrays.links[:, LAG] >= 0).all())


def _parameters(arrays: Arrays, walks: int, schedules: float) -> Parameters:
    patience = _PATIENCE * arrays.size
    elite = int(schedules * ITERATIONS_A_SCHEDULE / (_RUNS_A_MEMBER * patience))
    return Parameters(
        walks=walks,
        elite=min(max(elite, 2), _LARGEST_ELITE),
        patience=patience,
        give_up=1.0 if _is_job_shop(arrays) else _GIVE_UP,
    )
