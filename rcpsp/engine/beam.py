"""Setting up the default solver's beam search: its parameters and its first prices."""

import numpy as np
from numpy.typing import NDArray

from rcpsp._core.beam.parameters import BeamParameters, Branching, Pricing, Scoring
from rcpsp._core.beam.search import BeamSearch
from rcpsp._core.data.instance import Instance
from rcpsp.engine.allowance import Limits
from rcpsp.engine.run import Run
from rcpsp.prepare.arrays import Arrays

_LEAST_SHARE = 0.6  # of its limits, if it must improve and has no lead
_WAIT = 0.18  # mean durations, for which a move may leave capacity idle that it could use
_BASE_PRICE = 0.15  # mean prices, which any period costs
_BASE_PRICE_WITH_MODES = 0.45
_MOST_BEAMS = 8  # sweeps at a time
_MOST_WIDTH = 10_000
_MOST_AREA = 1_000_000  # width times modes, which bounds a sweep's memory


def build_beam(
    run: Run, instance: Instance, limits: Limits, incumbent: int, *, must_improve: bool
) -> BeamSearch:
    """`incumbent` is a positive makespan that was reached, or a guess at one.

    A search that `must_improve` ends early unless it gets well ahead of it.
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
        price=_first_prices(arrays),
        incumbent=incumbent,
        beams=beams,
        workers=min(run.workers, beams),
        paced_by_time=by_time,
    )


def _choose_rules(instance: Instance) -> tuple[Branching, Scoring, Pricing]:
    """Modes make more options, and the path after an activity matters more to their choice.

    Lags and windows make more events, so that a move need not wait for one, and noisier lessons.
    """
    arrays = instance.arrays
    wait = round(_WAIT * int(arrays.duration.sum()) / len(arrays.owner))
    if arrays.multi_mode:
        scoring = Scoring(tail_bonus=0.8, hindsight=0.2, urgency=0.45, steepness=11, bulk=0.1)
        return Branching(choices=6, fewer_choices=2, longest_wait=wait), scoring, Pricing()
    if instance.plain:
        scoring = Scoring(
            tail_bonus=0.33, hindsight=0.33, urgency=1, steepness=7.5, evenness=0.15, tail_weight=0
        )
        return Branching(longest_wait=wait), scoring, Pricing()
    return Branching(sixteenths_kept=8, longest_wait=0), Scoring(), Pricing(learning_rate=0.85)


def _first_prices(arrays: Arrays) -> NDArray[np.float64]:
    """Each mode's shares of the capacities, in which the busiest resources count most."""
    shares = arrays.demand / np.maximum(arrays.step_capacity.max(axis=0), 1)
    load = (shares * arrays.duration[:, None]).sum(axis=0)
    weights = np.square(np.square(np.square(load / (load.max(initial=0) or 1))))
    prices: NDArray[np.float64] = (shares * weights).sum(axis=1)
    base = _BASE_PRICE_WITH_MODES if arrays.multi_mode else _BASE_PRICE
    return prices + base * (prices.mean() or 1)
