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
_PATIENCE = 0.35  # of its limits, after which a search that gains nothing ends


def takes(stage: Stage) -> bool:
    arrays, end = stage.prepared.arrays, stage.incumbent
    links, split = arrays.links, arrays.preemptive
    return bool(
        end
        and split.any()
        and stage.trusted
        and not arrays.rounded
        and not (arrays.timetables or arrays.terms or len(arrays.max_links))
        and ((links[:, FROM_FINISH] == 1) & (links[:, TO_FINISH] == 0) & (links[:, LAG] >= 0)).all()
        and (arrays.latest_start[split] == NEVER).all()
        and arrays.size <= min(MOST_ACTIVITIES, _MOST_CELLS // end)
        and len(arrays.resource_ids) <= MOST_RESOURCES
        and arrays.step_capacity.max(initial=0) <= MOST_CAPACITY
    )


def shorten(stage: Stage, limits: Limits) -> None:
    _spend(stage, limits, rejoining=False)


def rejoin(stage: Stage, limits: Limits) -> None:
    _spend(stage, limits, rejoining=True)


def _spend(stage: Stage, limits: Limits, *, rejoining: bool) -> None:
    run, arrays = stage.run, stage.prepared.arrays
    if run.best is None or limits.is_spent:
        return
    starts, finishes, modes, split = to_solution(arrays, run.best)
    times = np.arange(finishes.max())
    periods = (starts[:, None] <= times) & (times < finishes[:, None])
    for activity, pieces in split.items():
        for (_, pause), (resumption, _) in pairwise(pieces):
            periods[activity, pause:resumption] = False
    listed = np.where(arrays.ranged, 0, arrays.listed[modes])
    if (periods.sum(axis=1) != arrays.duration[modes]).any() or (listed != run.best.modes).any():
        return  # the caller's schedule, in a mode that preparation has dropped
    fixed = replace(
        fix_modes(arrays, modes), lower_bound=0 if rejoining else stage.prepared.lower_bound
    )
    search = PeriodSearch(
        *limits.arguments(fixed.instance, run),
        periods=periods.view(np.uint8),
        patience=_PATIENCE,
        rejoining=rejoining,
        workers=min(run.workers, 2),
        paced_by_time=limits.paced_by_time(fixed.instance),
    )
    drive(run, search, fixed, trusted=True)
