"""The one loop that runs a compiled search, for its limits, callbacks, threads and Ctrl-C."""

import numpy as np
from numpy.typing import NDArray

from rcpsp._core.data.instance import Instance
from rcpsp._core.schemes.batch import Batch
from rcpsp._core.search.base import Search
from rcpsp.engine.proving import raise_lower_bound
from rcpsp.engine.run import Run
from rcpsp.engine.workers import Helpers
from rcpsp.prepare.arrays import Longs
from rcpsp.prepare.prepared import Prepared
from rcpsp.prepare.schedules import to_hints, to_schedule

_SLICE = 0.02  # seconds between looks at Ctrl-C and the progress bar
_ALONE = 0.001  # seconds of a run before threads start, so that a tiny solve does not pay for them


def warm_up(search: Search, instance: Instance, keys: NDArray[np.float64], modes: Longs) -> None:
    order = np.empty((1, len(keys)), np.int64)
    Batch(instance).lists_from_keys(keys[None], order)
    search.start_from(order[0].tolist(), modes.tolist())


def warm_up_from_run(search: Search, instance: Instance, run: Run) -> None:
    """Seed the search with the best schedule so far, or else with the caller's."""
    if schedule := run.best or run.initial:
        warm_up(search, instance, *to_hints(instance.arrays, schedule))


def drive(
    run: Run,
    search: Search,
    prepared: Prepared,
    *,
    trusted: bool = True,
    quick_bound: bool = False,
) -> None:
    """Run `search` to its end, and give `run` its best schedule, also if interrupted.

    If it is not `trusted`, it solves a relaxation, and its schedule counts only after a check.
    The lower bound is raised after the first step, unless that has been done in full.
    """
    scale, before = prepared.arrays.scale, run.schedules
    helpers = Helpers(search)
    pause, going, first = 0.0, True, True
    try:
        while going and not run.stopped and not run.is_proved:
            search.lower_bound = max(scale.from_periods(run.lower_bound), prepared.lower_bound)
            if prepared.arrays.terms and search.value is not None:
                search.lower_bound, search.value_bound = run.short_enough, run.bound_in_steps
            if run.elapsed > _ALONE:
                helpers.start()
            going = search.advance(pause)
            if first and not run.bounded:
                raise_lower_bound(run, prepared, search.makespan, quick=quick_bound)
            if trusted and search.makespan is not None:
                makespan = scale.to_finish(search.makespan)
                run.announce(makespan, before + search.found_at, search.value)
            run.display(before + search.schedules)
            pause, first = min(run.elapsed, _SLICE), False
    finally:
        helpers.stop()
        search.finish()
        run.schedules = before + search.schedules
        if search.makespan is not None:
            run.keep(to_schedule(prepared.arrays, search.best_solution()), if_valid=not trusted)
