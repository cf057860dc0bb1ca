"""`rcpsp solve`."""

import math
from pathlib import Path
from typing import Annotated

from typer import Option

import rcpsp
from rcpsp.cli import outputs
from rcpsp.cli.reading import Changes, ProjectFile, Reading
from rcpsp.cli.search import Search
from rcpsp.cli.solved import Solved
from rcpsp.cli.terminal import Exit, tell
from rcpsp.io import RESULT_SUFFIXES
from rcpsp.report.output import REPORT_SUFFIXES
from rcpsp.report.view import CHARTS, as_charts

_SUFFIXES = (*RESULT_SUFFIXES, *REPORT_SUFFIXES)


def solve(
    project: ProjectFile,
    *,
    output: Annotated[
        list[Path] | None,
        Option("--output", "-o", metavar="FILE", help=f"{' '.join(_SUFFIXES)}. Repeatable."),
    ] = None,
    chart: Annotated[
        list[str] | None,
        Option(metavar="NAME", help=f"Draw only this one of {', '.join(CHARTS)}. Repeatable."),
    ] = None,
    as_json: Annotated[bool, Option("--json", help="Print the result as JSON.")] = False,
    explain: Annotated[
        bool, Option("--explain", help="Work out slack and the bottleneck, however long it takes.")
    ] = False,
    initial: Annotated[
        Path | None, Option(metavar="SCHEDULE", help="A schedule to start from.")
    ] = None,
    search: Search,
    changes: Changes,
    reading: Reading,
) -> Exit:
    """Find a short schedule. Ctrl-C stops the search and keeps the best so far."""
    solver, charts = search.configured_solver(), as_charts(chart or CHARTS)
    outputs.ensure_possible(output or (), _SUFFIXES, [project, initial, reading.holidays])
    try:
        result = rcpsp.solve(
            reading.project(project, changes),
            solver=solver,
            **({"objective": search.configured_objective()} if search.objective else {}),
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

    solved = Solved(
        result=result,
        least_late=None,
        calendar=reading.calendar,
        plan=None,
        charts=charts,
        seconds=math.inf if explain else search.seconds_after,
    )
    try:  # files first, so that a closed pipe does not lose them, nor a fault the printout
        saved = outputs.save_all(output or (), solved.write, solved.record)
    finally:
        solved.print(as_json)
    return Exit.BAD_INPUT if not saved else Exit.YES if result.schedule else Exit.NO
