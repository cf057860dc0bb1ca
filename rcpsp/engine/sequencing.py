"""The tabu search's turn in the default solver, where every resource serves one activity at a time.

On a job shop with time enough, no other search comes near it, and it goes first. The beam search
does better on a flow shop, on a shop that is very large for the limits, and where activities take
several resources at once. There the tabu search goes on from the beam's schedule. Where its graph
is only a rough model, it returns once it has gone a while without a shorter schedule.
"""

from collections import Counter

import numpy as np

from rcpsp._core.sequencing.parameters import ITERATIONS_A_SCHEDULE, Parameters
from rcpsp._core.sequencing.search import TabuSearch
from rcpsp.engine.allowance import Allowance, Limits
from rcpsp.engine.driver import drive, warm_up_from_run
from rcpsp.engine.stage import Stage
from rcpsp.prepare.arrays import LAG, PREDECESSOR, SUCCESSOR, Arrays, Flags

_FEWEST_SCHEDULES = 50  # that the limits must be worth
_PILOT = 10  # schedules an activity
_FIRST_LISTS = 20  # schedules
_SIDE_BY_SIDE = 2  # walks, where the run must repeat
_PATIENCE = 8  # iterations an activity
_RUNS_A_MEMBER = 25  # of the elite, if each run ended at once
_LARGEST_ELITE = 30
_GIVE_UP = 0.25
_ENOUGH = 2  # schedules an activity, from which it beats the beam search
_AMPLE = 40  # schedules an activity, from which runs from random lists catch up
_TWO_WAY = 0.15  # of the links between machines; Taillard's shops have about 0.5


def takes(stage: Stage) -> bool:
    instance = stage.instance
    if not (instance.lean and instance.reversible) or instance.arrays.multi_mode:
        return False
    return stage.schedules >= _FEWEST_SCHEDULES and _is_disjunctive(instance.arrays)


def leads(stage: Stage) -> bool:
    """Whether it is to have its turn before the beam search."""
    arrays = stage.instance.arrays
    enough = stage.schedules >= _ENOUGH * arrays.size
    return enough and takes(stage) and _is_job_shop(arrays) and not _is_flow_shop(arrays)


def pilot(stage: Stage, limits: Limits) -> None:
    """A short run, for a good schedule that the proofs can start from."""
    allowance = Allowance.of(stage.run, limits.at_most(_PILOT * stage.instance.arrays.size))
    stage.breed(allowance.left().at_most(_FIRST_LISTS), population=2, quick_bound=True)
    if not (stage.run.is_over or allowance.left().is_spent):
        spend(stage, allowance.left())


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
    takes_time, shared = arrays.duration > 0, False
    for demand, capacity in zip(arrays.demand.T, arrays.step_capacity[0].tolist(), strict=True):
        users = demand[takes_time & (demand > 0)]
        if len(users) > 1:
            if sum(np.partition(users, 1)[:2].tolist()) <= capacity:
                return False
            shared = True
    return shared


def _is_job_shop(arrays: Arrays) -> bool:
    """In the wide sense in which the graph has every schedule, and the estimates hold."""
    return bool(_uses(arrays).sum(axis=1).max() == 1 and (arrays.links[:, LAG] >= 0).all())


def _is_flow_shop(arrays: Arrays) -> bool:
    """Whether few links from one machine to another are matched by a link the other way."""
    uses = _uses(arrays)
    links = arrays.links[:, [PREDECESSOR, SUCCESSOR]]
    machines = uses.argmax(axis=1)[links[uses.sum(axis=1)[links].all(axis=1)]]
    ways = Counter((first, second) for first, second in machines.tolist() if first != second)
    matched = sum(min(count, ways[second, first]) for (first, second), count in ways.items())
    return matched <= _TWO_WAY * ways.total()


def _parameters(arrays: Arrays, walks: int, schedules: float) -> Parameters:
    patience = _PATIENCE * arrays.size
    elite = int(schedules * ITERATIONS_A_SCHEDULE / (_RUNS_A_MEMBER * patience))
    elite = min(max(elite, 2), _LARGEST_ELITE)
    afresh = schedules >= _AMPLE * arrays.size and not _is_flow_shop(arrays)
    return Parameters(
        walks=walks,
        elite=elite,
        warm_starts=1 if afresh else max(elite, walks),
        patience=patience,
        give_up=1.0 if _is_job_shop(arrays) else _GIVE_UP,
    )
