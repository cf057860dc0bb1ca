"""Setting up and running the annealing over the sequence of starts."""

import math

import numpy as np

from rcpsp._core.data.instance import Instance
from rcpsp._core.lags.annealing import Annealing
from rcpsp._core.lags.parameters import Parameters, Rates
from rcpsp.engine.allowance import Allowance, Limits
from rcpsp.engine.driver import drive
from rcpsp.engine.lags.first_schedule import LATE
from rcpsp.engine.run import Run
from rcpsp.engine.stage import Stage
from rcpsp.model import check
from rcpsp.model.limits import NEVER
from rcpsp.prepare.arrays import Arrays, Longs
from rcpsp.prepare.lags.directions import Direction, both_directions
from rcpsp.prepare.lags.network import start_arcs
from rcpsp.prepare.lags.pairs import LONGEST, Pairs
from rcpsp.prepare.prepared import Prepared, fix_modes
from rcpsp.prepare.schedules import to_schedule, to_solution

_LARGEST_WITH_PAIRS = 3000  # activities
_PAIRS_A_PLACING = 50  # that the cube of the size may cost, for about a tenth of the time
_CHAINS = 2  # where the run must repeat


def can_anneal(arrays: Arrays) -> bool:
    steady = len(arrays.step_time) == 1 and not (arrays.timetables or arrays.preemptive.any())
    short = arrays.last_event + arrays.serial_length < LONGEST
    return steady and short and not (arrays.terms or arrays.rounded)


def shorten(stage: Stage, limits: Limits) -> None:
    """Anneal the best schedule, if there is one, with its modes."""
    run, prepared, allowance = stage.run, stage.prepared, Allowance.of(stage.run, limits)
    instance, arrays = stage.instance, stage.instance.arrays
    if run.best is None:
        return
    starts, _, modes, _ = to_solution(arrays, run.best)
    if run.best.pieces or run.initial is not None:  # then it need not be valid in these arrays
        whole = to_schedule(arrays, (starts, starts + arrays.duration[modes], modes, {}))
        if check(run.project, whole):
            return
    if arrays.multi_mode:
        prepared = fix_modes(arrays, modes)
        instance = prepared.instance
    directions = both_directions(instance.arrays, _arcs(stage, instance))
    _anneal(run, instance, prepared, allowance.left(), directions, starts, stage.trusted)


def meet_deadlines(stage: Stage, limits: Limits) -> None:
    """While there is no schedule, anneal one that is late toward the least lateness."""
    run, instance, arrays = stage.run, stage.instance, stage.instance.arrays
    if run.best is not None or LATE not in stage.memory or arrays.multi_mode:
        return
    allowance, aside = Allowance.of(run, limits), run.aside()
    starts, finishes, *_ = stage.memory[LATE]
    end = int(finishes.max())
    directions = both_directions(arrays, _arcs(stage, instance), end)
    _anneal(aside, instance, Prepared(instance, end, None), allowance.left(), directions, starts)
    run.schedules += aside.schedules
    if aside.best is not None:
        run.keep(aside.best, if_valid=True)


def _anneal(
    run: Run,
    instance: Instance,
    prepared: Prepared,
    limits: Limits,
    directions: tuple[Direction, Direction],
    starts: Longs,
    trusted: bool = False,
) -> None:
    if limits.max_schedules == 0 or not limits.seconds:
        return
    paced_by_time = limits.paced_by_time(instance)
    chains = run.workers if paced_by_time else _CHAINS
    may_turn = bool(directions[0].latest.min() > NEVER // 2)
    search = Annealing(
        *limits.arguments(instance, run),
        directions=directions,
        order=starts.argsort(kind="stable").astype(np.intc),
        starts=starts,
        parameters=_parameters(instance.arrays, chains, may_turn),
        workers=min(run.workers, chains),
        paced_by_time=paced_by_time,
    )
    drive(run, search, prepared, trusted=trusted)


def _arcs(stage: Stage, instance: Instance) -> Longs:
    """Kept from one turn to the next."""
    arrays = instance.arrays
    if stage.memory.get(Pairs, [None])[0] is not instance:
        largest = min(math.sqrt(_PAIRS_A_PLACING * stage.schedules), _LARGEST_WITH_PAIRS)
        arcs = Pairs(arrays).strongest_arcs() if arrays.size <= largest else start_arcs(arrays)
        stage.memory[Pairs] = instance, arcs
    kept: Longs = stage.memory[Pairs][1]
    return kept


def _parameters(arrays: Arrays, chains: int, may_turn: bool) -> Parameters:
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
        may_turn=may_turn,
    )
