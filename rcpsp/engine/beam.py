"""Setting up the default solver's beam search: its parameters and its first prices."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from rcpsp._core.beam.parameters import BeamParameters, Branching, Pricing, Scoring
from rcpsp._core.beam.search import BeamSearch
from rcpsp._core.data.instance import Instance
from rcpsp.engine.allowance import Limits
from rcpsp.engine.run import Run
from rcpsp.prepare.arrays import Arrays
from rcpsp.prepare.mode_samples import ModeSamples

_LEAST_SHARE = 0.6  # of its limits, if it must improve and has no lead
_BASE_PRICE = 0.07  # mean prices, which any period costs
_BASE_PRICE_WITH_MODES = 0.33
_LEAST_WEIGHT = 0.03  # of a resource, if the busiest has 1
_MOST_BEAMS = 8  # sweeps at a time
_MOST_WIDTH = 10_000
_MOST_AREA = 1_000_000  # width times modes, which bounds a sweep's memory


def build_beam(
    run: Run,
    instance: Instance,
    limits: Limits,
    incumbent: int | None,
    samples: ModeSamples | None = None,
    *,
    must_improve: bool,
) -> BeamSearch:
    """`incumbent` is a makespan that was reached, or a guess. If None, it makes a first schedule.

    A search that `must_improve` ends early unless it gets well ahead of that.
    """
    arrays = instance.arrays
    by_time = limits.paced_by_time(instance)
    schedules = limits.expected_schedules(instance, run.workers)
    beams = min(max(run.workers, 2), _MOST_BEAMS) if by_time else 2
    parameters = BeamParameters(
        least_share=_LEAST_SHARE if must_improve else 1.0,
        widening=round(1.15 + 8 * schedules**-0.45, 2),
        most_width=int(min(_MOST_WIDTH, _MOST_AREA / len(arrays.owner), schedules / 20 + 4)),
    )
    branching, scoring, pricing = _choose_rules(instance)
    return BeamSearch(
        *limits.arguments(instance, run),
        parameters=parameters,
        branching=branching,
        scoring=scoring,
        pricing=pricing,
        price=_first_prices(arrays, samples),
        incumbent=incumbent or 0,
        modes=samples.modes[-1] if samples else arrays.first_mode[:-1],
        beams=beams,
        workers=min(run.workers, beams),
        paced_by_time=by_time,
    )


def _choose_rules(instance: Instance) -> tuple[Branching, Scoring, Pricing]:
    """Modes make more options, and the path after an activity matters more to their choice.

    Lags and windows make more events, so that a move need not wait for one, and noisier lessons.
    """
    arrays = instance.arrays
    mean_duration = int(arrays.duration.sum()) / len(arrays.owner)
    if arrays.multi_mode:
        scoring = Scoring(
            tail_bonus=0.6,
            tail_order=3.8,
            tail_bend=0,
            bulk_order=0,
            hindsight=0.2,
            urgency=0.33,
            steepness=11,
            evenness=0.4,
            commitment=0.07,
            tail_weight=0.06,
        )
        branching = Branching(choices=6, fewer_choices=2, longest_wait=round(0.14 * mean_duration))
        return branching, scoring, Pricing(learning_rate=1.2, sharing=1.2)

    # A larger project has more options at each event, and more time to make up for a poor move.
    large = min(max(arrays.size - 120, 0) / 180, 1)

    def by_size(at_120: float, at_300: float) -> float:
        return at_120 + large * (at_300 - at_120)

    scoring = Scoring(
        tail_bonus=by_size(0.3, 0.57),
        bulk_order=by_size(0.9, 0.1),
        hindsight=by_size(0.37, 0.45),
        urgency=by_size(0.66, 1.05),
        steepness=by_size(8.6, 6.6),
        evenness=by_size(0.36, 0.17),
        tail_weight=0.026,
    )
    if instance.plain:
        wait = round(by_size(0.2, 0.07) * mean_duration)
        branching = Branching(sixteenths_kept=round(by_size(8, 13)), longest_wait=wait)
        return branching, scoring, Pricing(learning_rate=by_size(1.65, 1.35))
    scoring = replace(scoring, urgency=0.7 * scoring.urgency, evenness=0.5, tail_weight=0.05)
    return (
        Branching(sixteenths_kept=8, longest_wait=0),
        scoring,
        Pricing(learning_rate=1, sharing=1.7),
    )


def _first_prices(arrays: Arrays, samples: ModeSamples | None) -> NDArray[np.float64]:
    """Each mode's shares of the capacities, in which the busiest resources count most."""
    shares = arrays.demand / np.maximum(arrays.step_capacity.max(axis=0), 1)
    if samples:
        weights = samples.resource_weights / (samples.resource_weights.max(initial=0) or 1)
    else:
        load = (shares * arrays.duration[:, None]).sum(axis=0)
        weights = np.square(np.square(np.square(load / (load.max(initial=0) or 1))))
    prices: NDArray[np.float64] = (shares * (weights + _LEAST_WEIGHT)).sum(axis=1)
    base = _BASE_PRICE_WITH_MODES if arrays.multi_mode else _BASE_PRICE
    return prices + base * (prices.mean() or 1)
