"""The turns of the local search on periods, which improves a preemptive project's best schedule."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from rcpsp._core.periods.search import MOST_ACTIVITIES, MOST_CAPACITY, MOST_RESOURCES, PeriodSearch
from rcpsp.engine.allowance import Limits
from rcpsp.engine.driver import drive
from rcpsp.engine.stage import Stage
from rcpsp.model.limits import NEVER
from rcpsp.prepare.arrays import FROM_FINISH, LAG, TO_FINISH
from rcpsp.prepare.prepared import fix_modes
from rcpsp.prepare.schedules import to_solution

_MOST_CELLS = 2_000_000  # activities times periods
_LEAST_PATIENCE = 100  # schedules


def takes(stage: Stage) -> bool:
    arrays, end = stage.prepared.arrays, stage.incumbent
    links, split = arrays.links, arrays.preemptive
    return bool(
        end
        and split.any()
        and not (arrays.timetables or arrays.terms or len(arrays.max_links) or arrays.sampled)
        and ((links[:, FROM_FINISH] == 1) & (links[:, TO_FINISH] == 0) & (links[:, LAG] >= 0)).all()
        and (arrays.latest_start[split] == NEVER).all()
        and arrays.size <= min(MOST_ACTIVITIES, _MOST_CELLS // end)
        and len(arrays.resource_ids) <= MOST_RESOURCES
        and arrays.step_capacity.max(initial=0) <= MOST_CAPACITY
    )


def spend(stage: Stage, limits: Limits, patience: float, *, rejoining: bool = False) -> None:
    """It ends once the share `patience` of its limits has gained nothing."""
    run, arrays = stage.run, stage.prepared.arrays
    assert run.best is not None
    starts, finishes, modes, split = to_solution(arrays, run.best)
    times = np.arange(finishes.max())
    periods = (starts[:, None] <= times) & (times < finishes[:, None])
    for activity, pieces in split.items():
        for (_, pause), (resumption, _) in pairwise(pieces):
            periods[activity, pause:resumption] = False
    if (periods.sum(axis=1) != arrays.duration[modes]).any():
        return  # the caller's schedule, in a mode that preparation has dropped
    fixed = replace(fix_modes(arrays, modes), lower_bound=stage.prepared.lower_bound)
    schedules = limits.expected_schedules(fixed.instance, run.workers)
    search = PeriodSearch(
        *limits.arguments(fixed.instance, run),
        periods=periods.view(np.uint8),
        patience=int(max(patience * schedules, _LEAST_PATIENCE)),
        rejoining=rejoining,
        workers=min(run.workers, 2),
        paced_by_time=limits.paced_by_time(fixed.instance),
    )
    drive(run, search, fixed, trusted=False)
