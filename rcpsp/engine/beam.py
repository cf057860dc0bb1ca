"""The default solver's beam search: its settings and its first prices.

They were fitted on parts of J60, J120 and RG300.
"""

import numpy as np
from numpy.typing import NDArray

from rcpsp._core.beam.search import BeamSearch
from rcpsp._core.data.instance import Instance
from rcpsp.engine.allowance import Limits
from rcpsp.engine.run import Run
from rcpsp.prepare.arrays import Arrays

_TRIAL_SHARE = 0.15  # of its limits, which a search on trial may spend without a lead
_WAIT = 0.4  # mean durations, for which a move may leave capacity idle that it could use
_MOST_SCOUTS = 8  # sweeps at a time
_MOST_WIDTH = 10_000
_MOST_AREA = 1_000_000  # width times activities, which bounds a sweep's memory

_APPRAISAL = {
    # A period of an activity is worth its price, times e to this power if the path after it is as
    # long as the critical path. The second power is for the order in which options are tried.
    "tail_bonus": 0.3,
    "tail_order": 1.4,
    # As the time plus that path nears the expected makespan, it gains up to `urgency` prices more.
    "urgency": 0.6,
    "steepness": 10.0,
    "variety": 0.5,  # how much `tail_bonus` and `urgency` differ from sweep to sweep
}
_PACE = {
    "first_width": 2,
    "choices": 5,  # how many options that fit a move may pass over
    # A price moves by this share of its error; at the end of the budget, `1 + settling` times less.
    "learning_rate": 1.1,
    "settling": 2.0,
    "share_for_lead": 15.0,  # more of its limits, for each share that it is ahead of the rival
}


def build_beam(
    run: Run, instance: Instance, limits: Limits, rival: int, *, on_trial: bool
) -> BeamSearch:
    """`rival` is a positive makespan that was reached. On trial, it must be beaten by a margin."""
    arrays = instance.arrays
    by_time = limits.paced_by_time(instance)
    schedules = limits.expected_schedules(instance, run.workers)
    scouts = min(max(run.workers, 2), _MOST_SCOUTS) if by_time else 2
    pace = {
        **_PACE,
        "least_share": _TRIAL_SHARE if on_trial else 1.0,
        "longest_wait": round(_WAIT * arrays.serial_length / arrays.size),
        "widening": round(1.15 + 8 * schedules**-0.45, 2),
        "most_width": int(min(_MOST_WIDTH, _MOST_AREA / arrays.size, schedules / 60 + 4)),
    }
    return BeamSearch(
        *limits.arguments(instance, run),
        pace=pace,
        appraisal=_APPRAISAL,
        price=_first_prices(arrays).tolist(),
        rival=rival,
        scouts=scouts,
        workers=min(run.workers, scouts),
        paced_by_time=by_time,
    )


def _first_prices(arrays: Arrays) -> NDArray[np.float64]:
    """Each activity's shares of the capacities, in which the busiest resources count most."""
    shares = arrays.demand / np.maximum(arrays.step_capacity[0], 1)
    load = (shares * arrays.duration[:, None]).sum(axis=0)
    weights = np.square(np.square(load / (load.max(initial=0) or 1)))
    prices: NDArray[np.float64] = (shares * weights).sum(axis=1) + 1e-3
    return prices
