"""Solving a list of projects."""

import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Executor
from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import Any

from rcpsp.batch.cluster import ClusterLostError
from rcpsp.batch.dispatch import described, outcomes
from rcpsp.batch.processes import LocalProcesses
from rcpsp.model import InputError, Project, Resource, Result, Status
from rcpsp.model.objective import as_objective
from rcpsp.model.values import as_tuple_of, shown
from rcpsp.solving import solve


def solve_many(
    projects: Iterable[Project], executor: Executor | None = None, **options: Any
) -> list[Result]:
    """Solve each project with the `options` of `solve`, and return the results in input order.

    With an executor, `workers` is 1 unless it is given. Bad options raise before any work is done.
    A solve that fails gives an `unknown` result whose `reason` says why. So do those left when a
    Dask scheduler is lost, with one `RuntimeWarning`.
    """
    listed = as_tuple_of(Project, projects, "projects")
    if callable(get_executor := getattr(executor, "get_executor", None)):  # a Dask client
        executor = get_executor(pure=False)
    if executor is not None and not callable(getattr(executor, "submit", None)):
        raise InputError(f"executor must be a concurrent.futures.Executor, not {shown(executor)}")
    if executor is not None and options.get("workers") is None:
        options["workers"] = 1
    failure = replace(
        rehearse(options), status=Status.UNKNOWN, schedule=None, schedules=0, runtime=0, history=()
    )
    found = _solved(listed, executor, partial(solve, **options))
    return [
        replace(failure, project=project, reason=f"the solve failed: {described(outcome)}")
        if isinstance(outcome, Exception)
        else replace(outcome, project=project)  # not the worker's copy of it
        for project, outcome in zip(listed, found, strict=True)
    ]


def _solved(
    projects: Sequence[Project], executor: Executor | None, solve: Callable[[Project], Result]
) -> list[Result | Exception]:
    found: dict[int, Result | Exception] = {}
    try:
        with closing(outcomes(solve, projects, executor)) as finished:
            for index, _, outcome in finished:
                found[index] = outcome
    except ClusterLostError as loss:
        message = f"{loss} after {len(found):,} of {len(projects):,} solves; the rest are unknown"
        warnings.warn(message, RuntimeWarning, stacklevel=3)
        found = dict.fromkeys(range(len(projects)), loss) | found

    # One dead process breaks the whole of a standard pool, so others like its own take over.
    dropped = [index for index, each in found.items() if isinstance(each, BrokenProcessPool)]
    if dropped and isinstance(executor, ProcessPoolExecutor):
        pool = vars(executor)
        with LocalProcesses(pool["_max_workers"], pool["_mp_context"].get_start_method()) as spare:
            again = _solved([projects[index] for index in dropped], spare, solve)
        found.update(zip(dropped, again, strict=True))
    return [found[index] for index in range(len(projects))]


def rehearse(options: Mapping[str, Any]) -> Result:
    """Solve an empty project, so that bad options raise here and once, not in every job."""
    kept = {key: options[key] for key in options.keys() - {"initial", "callback", "progress"}}
    priced = as_objective(options.get("objective")).use
    return solve(Project([Resource(name, 1) for name in priced]), **kept)
