"""The annealing's turn in the default solver."""

import math

import numpy as np

from rcpsp._core.lags.annealing import Annealing
from rcpsp._core.lags.parameters import Parameters, Rates
from rcpsp.engine.allowance import Allowance, Limits
from rcpsp.engine.driver import drive
from rcpsp.engine.stage import Stage
from rcpsp.model import check
from rcpsp.model.limits import NEVER
from rcpsp.prepare.arrays import Arrays
from rcpsp.prepare.lags.directions import both_directions
from rcpsp.prepare.lags.network import start_arcs
from rcpsp.prepare.lags.pairs import LONGEST, Pairs
from rcpsp.prepare.lags.structures import Structures
from rcpsp.prepare.prepared import fix_modes
from rcpsp.prepare.schedules import to_schedule, to_solution

_SMALLEST_STRUCTURES = 6  # on average over the activities; with smaller ones, lists do better
_PILOT_SHARE = 0.08
_MODES_SHARE = 0.6
_LARGEST_WITH_PAIRS = 3000  # activities
_PAIRS_A_PLACING = 15  # that the cube of the size may cost, for about a tenth of the time


def takes(stage: Stage) -> bool:
    arrays = stage.instance.arrays
    if not len(arrays.max_links) or stage.run.best is None or arrays.terms or arrays.rounded:
        return False
    steady = len(arrays.step_time) == 1 and not (arrays.timetables or arrays.preemptive.any())
    if not steady or arrays.last_event + arrays.serial_length >= LONGEST:
        return False
    sizes = np.bincount(Structures(arrays).number)
    return bool(sizes @ sizes >= _SMALLEST_STRUCTURES * arrays.size)


def spend(stage: Stage, limits: Limits) -> None:
    """The genetic algorithm goes first: it chooses the modes, and fills wide gaps sooner."""
    run, prepared, allowance = stage.run, stage.prepared, Allowance.of(stage.run, limits)
    instance, arrays = stage.instance, stage.instance.arrays
    stage.breed(allowance.left(_MODES_SHARE if arrays.multi_mode else _PILOT_SHARE))
    if run.is_over or run.best is None:
        return
    starts, _, modes, _ = to_solution(arrays, run.best)
    # The caller's schedule may split activities, or use modes that the arrays lack.
    if check(
        run.project, to_schedule(arrays, (starts, starts + arrays.duration[modes], modes, {}))
    ):
        return
    if arrays.multi_mode:
        prepared = fix_modes(arrays, modes)
        instance, arrays = prepared.instance, prepared.arrays

    schedules = allowance.left().expected_schedules(instance, 1)
    affordable = arrays.size <= min(math.sqrt(_PAIRS_A_PLACING * schedules), _LARGEST_WITH_PAIRS)
    arcs = Pairs(arrays).strongest_arcs() if affordable else start_arcs(arrays)
    directions, limits = both_directions(arrays, arcs), allowance.left()
    if limits.max_schedules == 0 or not limits.seconds:
        return
    paced_by_time = limits.paced_by_time(instance)
    chains = run.workers if paced_by_time else 2
    search = Annealing(
        *limits.arguments(instance, run),
        directions=directions,
        order=starts.argsort(kind="stable").astype(np.intc),
        starts=starts,
        parameters=_parameters(arrays, chains),
        workers=min(run.workers, chains),
        paced_by_time=paced_by_time,
    )
    drive(run, search, prepared, trusted=stage.trusted)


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
