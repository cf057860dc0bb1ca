"""A run within a run, on a copy of its project with other limits."""

from collections.abc import Callable

from rcpsp.engine.allowance import Limits
from rcpsp.engine.launch import Searcher, launch
from rcpsp.engine.run import Run
from rcpsp.model import Objective, Progress, Project


def shortest_trial(run: Run) -> float:
    """The seconds that it takes to prepare the project again, and to check a schedule."""
    return 3 * run.closing_time


def fits_trial(run: Run, limits: Limits) -> bool:
    return not (run.is_over or limits.is_spent) and limits.seconds > shortest_trial(run)


def run_trial(
    run: Run,
    project: Project,
    objective: Objective,
    limits: Limits,
    search: Searcher,
    enough: Callable[[Progress], bool] | None = None,
) -> Run:
    """Search from the run's best schedule. The run gets the trial's best, if that is valid in it.

    The trial's bounds hold for `project` alone. It ends early at an improvement that is `enough`.
    """
    trial = Run(
        project=project,
        solver=run.solver,
        time_limit=limits.seconds,
        max_schedules=limits.max_schedules,
        seed=(run.seed + run.schedules) % 2**64,
        workers=run.workers,
        initial=run.best,
        callback=enough,
        objective=objective,
        show=run.show and (lambda *_: run.display(run.schedules)),
    )
    try:
        launch(trial, search)
    finally:
        run.schedules += max(trial.schedules, 1)
        if trial.best is not None:
            run.keep(trial.best, if_valid=True)
    return trial
