"""Solving a list of projects."""

from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import Any

from rcpsp.batch.dispatch import described, outcomes
from rcpsp.model import InputError, Project, Result, Status
from rcpsp.model.values import as_tuple_of, shown
from rcpsp.solving import solve


def solve_many(
    projects: Iterable[Project], executor: Executor | None = None, **options: Any
) -> list[Result]:
    """Solve each project with the `options` of `solve`, and return the results in input order.

    With an executor, `workers` is 1 unless it is given. Bad options raise before any work is done.
    A solve that fails, or whose worker is lost, gives an `unknown` result whose `reason` says why.
    """
    listed = as_tuple_of(Project, projects, "projects")
    if executor is not None and not callable(getattr(executor, "submit", None)):
        raise InputError(f"executor must be a concurrent.futures.Executor, not {shown(executor)}")
    if executor is not None and options.get("workers") is None:
        options["workers"] = 1
    failure = replace(
        rehearse(options), status=Status.UNKNOWN, schedule=None, schedules=0, runtime=0, history=()
    )
    results: dict[int, Result] = {}
    with closing(outcomes(partial(solve, **options), listed, executor)) as finished:
        for index, project, outcome in finished:
            if isinstance(outcome, Exception):
                outcome = replace(failure, reason=f"the solve failed: {described(outcome)}")
            results[index] = replace(outcome, project=project)  # not the worker's copy of it
    return [results[index] for index in range(len(listed))]


def rehearse(options: Mapping[str, Any]) -> Result:
    """Solve an empty project, so that bad options raise here and once, not in every job."""
    kept = {key: options[key] for key in options.keys() - {"initial", "callback", "progress"}}
    return solve(Project(), **kept)
