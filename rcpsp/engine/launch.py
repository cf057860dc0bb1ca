"""From a run's project to its search: prepare it, take the first bounds, and mind rounding."""

from collections.abc import Callable
from contextlib import suppress
from typing import TypeAlias

import numpy as np

from rcpsp.engine.proving import raise_lower_bound
from rcpsp.engine.run import Run
from rcpsp.model import Schedule
from rcpsp.model.objective import MAKESPAN
from rcpsp.prepare.arrays import InfeasibleError
from rcpsp.prepare.prepared import Prepared, prepare
from rcpsp.prepare.value_bounds import follows_makespan, simple_value_bounds

Searcher: TypeAlias = Callable[[Run, Prepared, float, bool], None]
"""Spends a share of what the run has left. The flag is `trusted`, as in `drive`."""


def launch(run: Run, search: Searcher) -> None:
    try:
        _prepare_and_search(run, search)
    except InfeasibleError as proof:
        run.impossible = str(proof)


def _prepare_and_search(run: Run, search: Searcher) -> None:
    def out_of_time() -> bool:
        return run.elapsed > 0.5 * run.time_limit + 0.02

    objective = run.objective
    prepared = prepare(run.project, out_of_time, cautious=False, objective=objective)
    if terms := prepared.arrays.terms:
        run.step = terms.step
        bounds = simple_value_bounds(prepared.instance)
        run.least_parts, run.unavoidable = map(run.as_bound, bounds)
        if follows_makespan(prepared.arrays):
            run.step, objective = None, MAKESPAN
            prepared = prepare(run.project, out_of_time, cautious=False)
    run.lower_bound = prepared.arrays.scale.to_finish(prepared.lower_bound)
    run.closing_time = _closing_time(run, prepared)
    if not run.project.activities:
        run.keep(Schedule((), (), ()))
    elif run.initial is not None and set(run.initial.ids) == set(prepared.arrays.ids):
        run.keep(_reordered(run.initial, prepared.arrays.ids), if_valid=True)

    if prepared.arrays.rounded and not run.is_over:
        # Rounding up is safe but can miss an exact fit; rounding down is the other way round.
        raise_lower_bound(run, prepared, None)
        with suppress(InfeasibleError):
            cautious = prepare(run.project, out_of_time, cautious=True, objective=objective)
            search(run, cautious, 0.5, objective == MAKESPAN)
    if not run.is_over:
        search(run, prepared, 1.0, not prepared.arrays.rounded)


def _closing_time(run: Run, prepared: Prepared) -> float:
    """Checking a schedule takes about as long as preparing did, less the time for the modes."""
    links = sum(len(activity.after) for activity in run.project.activities)
    share = 0.8 if prepared.arrays.multi_mode else 1.15
    seconds = min(share * run.elapsed, 4e-5 * prepared.arrays.size + 3e-6 * links)
    return seconds * (2 if prepared.arrays.rounded else 1)


def _reordered(schedule: Schedule, ids: tuple[str, ...]) -> Schedule:
    positions = {name: position for position, name in enumerate(schedule.ids)}
    order = np.array([positions[name] for name in ids])
    columns = schedule.starts[order], schedule.finishes[order], schedule.modes[order]
    return Schedule(ids, *columns, schedule.pieces)
