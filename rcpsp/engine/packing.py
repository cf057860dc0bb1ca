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
_BRIEF = 4000  # schedules, below which there is no pilot
_SHORT = 60_000  # and below which bounds and proofs wait for the beam search
_FIRST_FEW = 6  # schedules, in place of a pilot
_BEAM_SHARE = 0.92  # at most
_BEAM_SHARE_WITH_MODES = 0.55  # the genetic algorithm is better at trading modes along a path
_MODES_SHARE = 0.87
_SMALLEST_WITH_MODES = 40  # activities; with fewer, the genetic algorithm packs as well
_FEWEST_SCHEDULES = 100  # a sweep of width 1 costs up to ten
_FEWEST_WITH_MODES = 2000
_LARGEST_WHOLE = 2000  # activities
_MOST_RESOURCES = 256
_MOST_DEMANDS = 50_000  # each may need a set of all modes
_MOST_MODES_EACH = 8  # on average; more would crowd the other activities out of a move's choices
_MOST_MAXIMA = 0.1  # lags an activity; a sweep ignores them, so more leave it no valid schedule
_GUESS = 1.5  # lower bounds, for a makespan where none is known
_CROWDED = 1.3  # critical paths; in a shorter schedule, the links between blocks matter too much


def comes_first(stage: Stage) -> bool:
    """Whether the limits are too short to try for a proof before the beam search has run."""
    large = stage.instance.arrays.size > _SMALLEST_WITH_MODES
    return large and stage.schedules < _SHORT and takes_whole(stage)


def takes_whole(stage: Stage) -> bool:
    return seed_by_beam not in stage.memory and _fits_whole(stage)


def _fits_whole(stage: Stage) -> bool:
    arrays = stage.instance.arrays
    few_modes = len(arrays.owner) <= min(MOST_MODES, _MOST_MODES_EACH * arrays.size)
    suited = not arrays.multi_mode or (few_modes and arrays.size >= _SMALLEST_WITH_MODES)
    return suited and arrays.size <= _LARGEST_WHOLE and _can_sweep(stage)


def seed_by_beam(stage: Stage, limits: Limits) -> None:
    """A short genetic run ends an easy project, and shows the beam search what to beat.

    Under a brief limit there is no time to compare the two, and the beam search goes on.
    """
    run, allowance = stage.run, Allowance.of(stage.run, limits)
    brief, stage.memory[seed_by_beam] = stage.schedules < _BRIEF, True
    pilot = _FIRST_FEW if brief else min(int(_PILOT_SHARE * stage.schedules), _LONGEST_PILOT)
    if run.schedules < pilot:
        stage.breed(limits.at_most(pilot), population=2 if brief else None, quick_bound=True)
    if not (stage.schedules < _SHORT or run.bounded or run.is_over):
        raise_lower_bound(run, stage.prepared, stage.incumbent)
    if run.is_over:
        return
    share = _BEAM_SHARE_WITH_MODES if stage.instance.arrays.multi_mode else _BEAM_SHARE
    to_beat = stage.incumbent or int(_GUESS * stage.prepared.lower_bound) + 1
    beam = build_beam(run, stage.instance, allowance.left(share), to_beat, must_improve=not brief)
    drive(run, beam, stage.prepared, trusted=stage.trusted, quick_bound=True)
    if len(lists := beam.lists()):
        stage.seeds = lists


def takes_blocks(stage: Stage) -> bool:
    arrays = stage.instance.arrays
    large = arrays.size > _LARGEST_WHOLE and not arrays.multi_mode
    return large and stage.instance.plain and _can_sweep(stage)


def pack_in_blocks(stage: Stage, limits: Limits) -> None:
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


def takes_modes(stage: Stage) -> bool:
    arrays = stage.instance.arrays
    suited = arrays.multi_mode and _SMALLEST_WITH_MODES <= arrays.size <= _LARGEST_WHOLE
    suited &= stage.schedules >= _FEWEST_WITH_MODES
    return suited and _can_sweep(stage) and not _fits_whole(stage)


def pack_best_modes(stage: Stage, limits: Limits) -> None:
    """With too many modes to choose from, the beam search comes late, and takes the best found."""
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
