"""`rcpsp solve`."""

import json
from pathlib import Path
from typing import Annotated

from typer import Option

import rcpsp
from rcpsp.cli import outputs
from rcpsp.cli.listing import print_schedule
from rcpsp.cli.reading import Changes, ProjectFile, Reading
from rcpsp.cli.search import Search
from rcpsp.cli.terminal import Exit, print_facts, tell
from rcpsp.report.summary import outcome, summary
from rcpsp.report.view import CHARTS, View, as_charts


def solve(
    project: ProjectFile,
    *,
    output: Annotated[
        list[Path] | None,
        Option("--output", "-o", metavar="FILE", help=f"{' '.join(outputs.SUFFIXES)}. Repeatable."),
    ] = None,
    chart: Annotated[
        list[str] | None,
        Option(metavar="NAME", help=f"Draw only this one of {', '.join(CHARTS)}. Repeatable."),
    ] = None,
    as_json: Annotated[bool, Option("--json", help="Print the result as JSON.")] = False,
    initial: Annotated[
        Path | None, Option(metavar="SCHEDULE", help="A schedule to start from.")
    ] = None,
    search: Search,
    changes: Changes,
    reading: Reading,
) -> Exit:
    """Find a short schedule. Ctrl-C stops the search and keeps the best so far."""
    solver, charts = search.configured_solver(), as_charts(chart or CHARTS)
    inputs = [path for path in (project, initial, reading.holidays) if path]
    outputs.ensure_possible(output or (), inputs)
    try:
        result = rcpsp.solve(
            reading.project(project, changes),
            solver=solver,
            time_limit=search.time_limit,
            max_schedules=search.max_schedules,
            seed=search.seed,
            workers=search.workers,
            initial=None if initial is None else rcpsp.read_schedule(initial),
            progress=True,
        )
    except rcpsp.Interrupted as interruption:
        result = interruption.result
        tell("note: interrupted; this is the best found so far")

    view = View(result, reading.calendar) if result.schedule else None
    try:  # files first, so that a closed pipe does not lose them, nor a full disk the printout
        for path in output or ():
            outputs.save(result, view, path, charts)
    finally:
        _print(result, view, as_json)
    return Exit.YES if view else Exit.NO


def _print(result: rcpsp.Result, view: View | None, as_json: bool) -> None:
    if as_json:
        print(json.dumps(result.to_dict()))
    elif view:
        print_schedule(view)
        print_facts(summary(view))
    else:
        print_facts(outcome(result))
