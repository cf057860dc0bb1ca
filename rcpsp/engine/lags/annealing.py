"""The annealing's turn in the default solver."""

import math
from collections.abc import Callable

import numpy as np

from rcpsp._core.lags.annealing import Annealing
from rcpsp._core.lags.parameters import Parameters, Rates
from rcpsp.engine import exact
from rcpsp.engine.allowance import Allowance, Limits
from rcpsp.engine.driver import drive
from rcpsp.engine.stage import Stage
from rcpsp.model import check
from rcpsp.model.limits import NEVER
from rcpsp.prepare.arrays import Arrays, Longs
from rcpsp.prepare.lags.directions import both_directions
from rcpsp.prepare.lags.network import start_arcs
from rcpsp.prepare.lags.pairs import LONGEST, Pairs
from rcpsp.prepare.lags.structures import Structures
from rcpsp.prepare.prepared import fix_modes
from rcpsp.prepare.schedules import to_schedule, to_solution

_SMALLEST_STRUCTURES = 6  # on average over the activities; with smaller ones, lists do better
_FIRST_EXACT_SHARE = 0.08
_PILOT_SHARE = 0.06
_MODES_SHARE = 0.5
_SHORT_SHARE = 0.15
_WIDE_GAP = 0.06
_CROWDED_SHARE = 0.85
_ROOMY_SHARE = 0.3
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
    """The learning solvers soon close a project with room to spare, and the annealing packs a
    crowded one best. They take turns, and the gap that is left says which is to have more.

    The genetic algorithm comes early: it chooses the modes, and fills wide gaps sooner.
    """
    run, allowance = stage.run, Allowance.of(stage.run, limits)
    exactly = exact.takes(stage)

    def turn(method: Callable[[Stage, Limits], object], share: float) -> None:
        if not run.is_over and (exactly or method is not exact.spend_all):
            method(stage, allowance.left(share))

    turn(exact.spend_all, _FIRST_EXACT_SHARE)
    turn(Stage.breed, _MODES_SHARE if stage.instance.arrays.multi_mode else _PILOT_SHARE)
    turn(anneal, _SHORT_SHARE)
    turn(exact.spend_all, _SHORT_SHARE)
    crowded = run.best is not None and run.lower_bound < (1 - _WIDE_GAP) * run.best.makespan
    turn(anneal, _CROWDED_SHARE if crowded else _ROOMY_SHARE)
    turn(exact.spend_all, 1)
    turn(anneal, 1)


def anneal(stage: Stage, limits: Limits) -> None:
    """From the best schedule, with its modes."""
    run, prepared, allowance = stage.run, stage.prepared, Allowance.of(stage.run, limits)
    instance, arrays = stage.instance, stage.instance.arrays
    assert run.best is not None
    starts, _, modes, _ = to_solution(arrays, run.best)
    # The caller's schedule may split activities, or use modes that the arrays lack.
    if check(
        run.project, to_schedule(arrays, (starts, starts + arrays.duration[modes], modes, {}))
    ):
        return
    if arrays.multi_mode:
        prepared = fix_modes(arrays, modes)
        instance, arrays = prepared.instance, prepared.arrays

    if stage.memory.get(Annealing, [None])[0] is not instance:
        stage.memory[Annealing] = instance, both_directions(arrays, _arcs(arrays, stage.schedules))
    limits = allowance.left()
    if limits.max_schedules == 0 or not limits.seconds:
        return
    paced_by_time = limits.paced_by_time(instance)
    chains = run.workers if paced_by_time else 2
    search = Annealing(
        *limits.arguments(instance, run),
        directions=stage.memory[Annealing][1],
        order=starts.argsort(kind="stable").astype(np.intc),
        starts=starts,
        parameters=_parameters(arrays, chains),
        workers=min(run.workers, chains),
        paced_by_time=paced_by_time,
    )
    drive(run, search, prepared, trusted=stage.trusted)


def _arcs(arrays: Arrays, schedules: float) -> Longs:
    affordable = arrays.size <= min(math.sqrt(_PAIRS_A_PLACING * schedules), _LARGEST_WITH_PAIRS)
    return Pairs(arrays).strongest_arcs() if affordable else start_arcs(arrays)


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
