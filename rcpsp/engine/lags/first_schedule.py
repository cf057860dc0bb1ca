"""A first schedule in spite of maximum lags, or the proof that there is none.

Two priority lists are tried. If both break a lag, each cycle structure is solved by itself, and
then placed as one rigid block, which fits at the latest after all the others.
"""

import math
from dataclasses import replace

import numpy as np

from rcpsp._core.data.instance import Instance
from rcpsp._core.schemes.batch import Batch
from rcpsp.engine.allowance import Allowance, Limits
from rcpsp.engine.lags.conflicts import explain_pairs, explain_search, settle
from rcpsp.engine.learning import STEPS_A_SECOND, Learner
from rcpsp.engine.stage import Stage
from rcpsp.model.limits import MAX_HORIZON, NEVER
from rcpsp.prepare.arrays import Arrays, Longs
from rcpsp.prepare.lags.network import start_arcs, tails
from rcpsp.prepare.lags.pairs import Pairs
from rcpsp.prepare.lags.structures import Structure, Structures, tie_rigidly
from rcpsp.prepare.schedules import Solution, to_schedule

LATE = "late"
"""The key in `Stage.memory` of a solution that keeps the lags, but misses a deadline."""

_LARGEST_WITH_PAIRS = 1000  # activities of a structure
_TURN = STEPS_A_SECOND // 50
_STEPS_A_PLACING = 100  # what a limit of schedules is worth in steps
_FEWEST_STEPS = STEPS_A_SECOND


def takes(stage: Stage) -> bool:
    return len(stage.instance.arrays.max_links) > 0 and stage.run.best is None


def spend(stage: Stage, limits: Limits) -> None:
    run, arrays = stage.run, _whole(stage.instance.arrays)
    allowance = Allowance.of(run, limits)
    instance = stage.instance if arrays is stage.instance.arrays else Instance(arrays)
    structures, urgency = Structures(arrays), _urgency(arrays)
    modes = stage.prepared.affordable
    modes = arrays.cheapest(arrays.duration.astype(np.float64)) if modes is None else modes.copy()
    for keys in (structures.keys(urgency, arrays.release), urgency):
        if run.best is None and not run.is_over:
            _decode(stage, instance, keys, modes)
    if run.best is not None or run.is_over:
        return

    solutions = _solve_apart(stage, allowance)
    if solutions is None:
        return
    starts = arrays.release.copy()
    for structure, solution in solutions.items():
        starts[structure.activities] = solution[0]
        modes[structure.activities] = structure.modes[solution[2]]
    tied = tie_rigidly(arrays, solutions)
    if tied.serial_length <= MAX_HORIZON:
        _decode(stage, Instance(tied), structures.keys(urgency, starts), modes)


def _whole(arrays: Arrays) -> Arrays:
    if not arrays.preemptive.any():
        return arrays
    return replace(arrays, preemptive=np.zeros_like(arrays.preemptive))


def _urgency(arrays: Arrays) -> Longs:
    """The higher, the earlier an activity must start to meet the critical path and deadlines."""
    arcs = start_arcs(arrays)
    shortest = arrays.least(arrays.duration)
    end = (arrays.release + tails(arrays, arcs, shortest)).max()
    latest = np.minimum(arrays.latest_start, arrays.deadline - shortest)
    return tails(arrays, arcs, np.maximum(shortest, end - latest))


def _decode(stage: Stage, instance: Instance, keys: Longs, modes: Longs) -> None:
    """Keep the schedule of the list with these priorities, if it is valid."""
    run, batch = stage.run, Batch(instance)
    order = np.empty((1, len(keys)), np.int64)
    batch.lists_from_keys(keys[None].astype(np.float64), order)
    batch.decode(order, modes[None].astype(np.intc), False, np.empty(1, np.int64))
    run.schedules += 1
    if batch.first_is_on_time:
        in_doubt = not stage.trusted or len(instance.arrays.budget) > 0
        run.keep(to_schedule(instance.arrays, batch.first_solution()), if_valid=in_doubt)
    elif batch.first_keeps_lags:
        stage.memory.setdefault(LATE, batch.first_solution())


def _solve_apart(stage: Stage, allowance: Allowance) -> dict[Structure, Solution] | None:
    """The schedules of the structures that were solved, or None if one has proved to have none.

    They take turns, so that a hard one does not hide one that is easily refuted.
    """
    run, arrays = stage.run, stage.prepared.arrays
    may_prove = not (arrays.sampled or arrays.rounded)
    limits = allowance.left()
    steps = (limits.max_schedules or math.inf) * arrays.size * _STEPS_A_PLACING + _FEWEST_STEPS
    forms = {}
    for structure in Structures(arrays):
        part = structure.arrays
        if not allowance.left().seconds:
            return None
        if may_prove and part.size <= _LARGEST_WITH_PAIRS:
            run.impossible = explain_pairs(part, Pairs(part))
        if run.impossible:
            return None
        forms[structure] = _forms(part)

    solutions: dict[Structure, Solution] = {}
    learners: dict[Structure, Learner] = {}
    while forms:
        for structure, left in list(forms.items()):
            if steps <= 0 or not allowance.left().seconds:
                return solutions
            learner = learners.pop(structure, None) or Learner(left[0])
            before = learner.steps
            settle(learner, _TURN, allowance.left().seconds)
            steps -= learner.steps - before
            if learner.best is not None:
                solutions[structure] = learner.best
                left.clear()
            elif not learner.is_done:
                learners[structure] = learner
            elif left.pop(0) is structure.arrays and learner.is_infeasible and may_prove:
                run.impossible = explain_search(
                    structure.arrays, learner.steps, lambda: allowance.left().seconds
                )
                return None
            if not left:
                del forms[structure]
    return solutions


def _forms(part: Arrays) -> list[Arrays]:
    """A structure in the forms to try. Only the last is as the project has it.

    A schedule from after the last release, window and holiday fits again however late it must go.
    """
    forms = [whole := _whole(part)] if part.preemptive.any() else []
    uneven = len(part.step_time) > 1 or part.timetables
    if uneven and part.deadline.min() == part.latest_start.min() == NEVER:
        late = np.full_like(part.release, part.last_event)
        forms.insert(0, replace(whole if forms else part, release=late))
    return [*forms, part]
