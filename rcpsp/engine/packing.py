"""The beam search's turns in the default solver."""

import numpy as np

from rcpsp._core.beam.search import MOST_MODES
from rcpsp.engine.allowance import Allowance, Limits
from rcpsp.engine.beam import build_beam
from rcpsp.engine.decomposition import pack_blocks
from rcpsp.engine.driver import drive
from rcpsp.engine.genetic import build_memetic
from rcpsp.engine.proving import raise_lower_bound
from rcpsp.engine.stage import Stage
from rcpsp.prepare.prepared import fix_modes

_PILOT_SHARE = 0.012
_LONGEST_PILOT = 20_000  # schedules
_FEWEST_BRED = 300  # schedules after the beam search; fewer are not worth setting up for
_BEAM_SHARE = 0.92  # at most
_LEAST_BEAM_SHARE = 0.35
_EVEN_LOAD = 0.9  # critical paths, at which its share is halfway between those
_BEAM_SHARE_WITH_MODES = 0.75  # the genetic algorithm is better at trading modes along a path
_EVEN_PATH_WEIGHT = 0.17  # at which it has half of that
_NEGLIGIBLE_SHARE = 0.15
_MODES_SHARE = 0.87
_SMALLEST_WITH_MODES = 40  # activities; with fewer, the genetic algorithm packs as well
_A_SWEEP = 10  # schedules, at most, for a width of 1
_FEWEST_SCHEDULES = 10 * _A_SWEEP
_FEWEST_WITH_MODES = 2000
_LARGEST_WHOLE = 2000  # activities
_MOST_RESOURCES = 256
_MOST_DEMANDS = 50_000  # each may need a set of all modes
_MOST_MODES_EACH = 8  # on average; more would crowd the other activities out of a move's choices
_MOST_MAXIMA = 0.1  # lags an activity; a sweep ignores them, so more leave it no valid schedule
_CROWDED = 1.3  # critical paths; in a shorter schedule, the links between blocks matter too much


def takes(stage: Stage) -> bool:
    return spend not in stage.memory and _can_sweep(stage)


def comes_first(stage: Stage) -> bool:
    """Whether the limits are too short to try for a proof before the beam search has run."""
    large = stage.instance.arrays.size > _SMALLEST_WITH_MODES
    return large and stage.is_short and takes(stage) and _fits_whole(stage)


def spend(stage: Stage, limits: Limits) -> None:
    """Sweep the whole project, or else as much of it at a time as a sweep can hold."""
    arrays, stage.memory[spend] = stage.instance.arrays, True
    if _fits_whole(stage):
        _seed_by_beam(stage, limits)
    elif not arrays.multi_mode:
        if stage.instance.plain:
            _pack_in_blocks(stage, limits)
    elif _SMALLEST_WITH_MODES <= arrays.size <= _LARGEST_WHOLE:
        _pack_best_modes(stage, limits)


def _fits_whole(stage: Stage) -> bool:
    arrays = stage.instance.arrays
    few_modes = len(arrays.owner) <= min(MOST_MODES, _MOST_MODES_EACH * arrays.size)
    suited = not arrays.multi_mode or (few_modes and arrays.size >= _SMALLEST_WITH_MODES)
    return suited and arrays.size <= _LARGEST_WHOLE


def _seed_by_beam(stage: Stage, limits: Limits) -> None:
    """A short genetic run ends an easy project, and shows the beam search what to beat.

    Under a short limit there is no time to compare the two, and the beam search goes on.
    """
    run, allowance, share = stage.run, Allowance.of(stage.run, limits), _share(stage)
    if share < _NEGLIGIBLE_SHARE:
        return
    if not stage.is_short:
        pilot = min(int(_PILOT_SHARE * stage.schedules), _LONGEST_PILOT)
        if run.schedules - run.groundwork < pilot:
            stage.breed(limits.at_most(pilot), quick_bound=True)
        if not (run.bounded or run.is_over):
            raise_lower_bound(run, stage.prepared, stage.incumbent)
    elif run.best is None and not _has_affordable_modes(stage):
        stage.breed(limits.at_most(1), population=2, quick_bound=True)
    if run.is_over:
        return
    left = allowance.left(share if (1 - share) * stage.schedules > _FEWEST_BRED else 1)
    if left.max_schedules is not None and left.max_schedules < _A_SWEEP:
        return
    beam = build_beam(
        run, stage.instance, left, stage.incumbent, stage.samples, must_improve=not stage.is_short
    )
    drive(run, beam, stage.prepared, trusted=stage.trusted, quick_bound=True)
    if len(lists := beam.lists()):
        stage.seeds = lists


def _has_affordable_modes(stage: Stage) -> bool:
    """Whether the beam search's own first schedule will meet the budgets."""
    arrays = stage.instance.arrays
    return not arrays.budget_ids or bool(
        stage.samples and arrays.meets_budgets(stage.samples.modes[-1].astype(np.int64))
    )


def _share(stage: Stage) -> float:
    """The more that the resources decide the makespan, and not the paths, the more packing pays."""
    arrays = stage.instance.arrays
    if arrays.multi_mode:
        paths = stage.samples.path_weight / _EVEN_PATH_WEIGHT if stage.samples else 0.7
        return _BEAM_SHARE_WITH_MODES / (1 + paths**3)
    work = (arrays.demand * arrays.duration[:, None].astype(np.float64)).sum(axis=0)
    load = float((work / np.maximum(arrays.step_capacity.max(axis=0), 1)).max(initial=1))
    paths = min(_EVEN_LOAD * max(stage.instance.tails()) / load, 10)
    return _LEAST_BEAM_SHARE + (_BEAM_SHARE - _LEAST_BEAM_SHARE) / (1 + paths**8)


def _pack_in_blocks(stage: Stage, limits: Limits) -> None:
    run, instance, allowance = stage.run, stage.instance, Allowance.of(stage.run, limits)
    first = stage.breed(limits.at_most(1), population=2).makespan
    if run.is_over or not first or first < _CROWDED * max(instance.tails()):
        return
    stretch = first / stage.prepared.lower_bound
    order = pack_blocks(run, instance, allowance.left(_BEAM_SHARE), stretch)
    # With no warm start, the list is the first schedule, which is made however late it is.
    brief = allowance.left().at_most(1)
    search = build_memetic(run, instance, stage.prepared, brief, 2, order[None])
    drive(run, search, stage.prepared, trusted=stage.trusted)


def _pack_best_modes(stage: Stage, limits: Limits) -> None:
    """With too many modes to choose from, the beam search comes late, and takes the best found."""
    if stage.schedules < _FEWEST_WITH_MODES:
        return
    run, allowance = stage.run, Allowance.of(stage.run, limits)
    bred = stage.breed(allowance.left(_MODES_SHARE), population=stage.population)
    if run.is_over or bred.makespan is None:
        return
    fixed = fix_modes(stage.instance.arrays, bred.best_solution()[2])
    if fixed.lower_bound < bred.makespan:
        beam = build_beam(run, fixed.instance, allowance.left(), bred.makespan, must_improve=False)
        drive(run, beam, fixed, trusted=stage.trusted)


def _can_sweep(stage: Stage) -> bool:
    """A sweep works toward the makespan alone."""
    arrays = stage.instance.arrays
    return (
        arrays.terms is None
        and stage.schedules >= _FEWEST_SCHEDULES
        and len(arrays.resource_ids) <= _MOST_RESOURCES
        and len(arrays.max_links) <= _MOST_MAXIMA * arrays.size
        and int(np.count_nonzero(arrays.demand)) <= _MOST_DEMANDS
        and not arrays.preemptive.any()
    )
