"""The annealing's turn in the default solver."""

import numpy as np

from rcpsp._core.lags.annealing import Annealing
from rcpsp._core.lags.parameters import Parameters, Rates
from rcpsp.engine.allowance import Allowance, Limits
from rcpsp.engine.driver import drive
from rcpsp.engine.stage import Stage
from rcpsp.model.limits import NEVER
from rcpsp.prepare.arrays import Arrays
from rcpsp.prepare.lags.directions import both_directions
from rcpsp.prepare.lags.network import start_arcs
from rcpsp.prepare.lags.pairs import LONGEST, Pairs
from rcpsp.prepare.schedules import to_solution

_LARGEST_WITH_PAIRS = 1500  # activities


def takes(stage: Stage) -> bool:
    arrays = stage.instance.arrays
    steady = len(arrays.step_time) == 1 and not (arrays.timetables or arrays.preemptive.any())
    simple = steady and not arrays.multi_mode and arrays.terms is None
    short = arrays.last_event + arrays.serial_length < LONGEST
    return len(arrays.max_links) > 0 and simple and short and stage.run.best is not None


def spend(stage: Stage, limits: Limits) -> None:
    run, instance, arrays = stage.run, stage.instance, stage.instance.arrays
    allowance = Allowance.of(run, limits)
    assert run.best is not None
    small = arrays.size <= _LARGEST_WITH_PAIRS
    arcs = Pairs(arrays).strongest_arcs() if small else start_arcs(arrays)
    starts = to_solution(arrays, run.best)[0]
    limits = allowance.left()
    paced_by_time = limits.paced_by_time(instance)
    chains = run.workers if paced_by_time else 2
    search = Annealing(
        *limits.arguments(instance, run),
        directions=both_directions(arrays, arcs),
        order=starts.argsort(kind="stable").astype(np.intc),
        starts=starts,
        parameters=_parameters(arrays, chains),
        workers=min(run.workers, chains),
        paced_by_time=paced_by_time,
    )
    drive(run, search, stage.prepared, trusted=stage.trusted)


def _parameters(arrays: Arrays, chains: int) -> Parameters:
    usual = float(arrays.duration.mean())
    return Parameters(
        rates=Rates(
            swap=0.15,
            group=0.25,
            drag=0.5,
            most_dragged=12,
            farthest=50,
            partner_tries=6,
            tolerance=int(usual),
        ),
        first_heat=0.35 * usual,
        last_heat=0.03 * usual,
        patience=int(usual),
        chains=chains,
        meetings=20,
        turn=50 * arrays.size,
        may_turn=bool(arrays.deadline.min() == arrays.latest_start.min() == NEVER),
    )
