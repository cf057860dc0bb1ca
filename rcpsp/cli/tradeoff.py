"""`rcpsp tradeoff`."""

import json
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

import rcpsp
from rcpsp.cli import outputs
from rcpsp.cli.listing import print_report_table
from rcpsp.cli.plans import Selection, open_project
from rcpsp.cli.reading import Changes, ProjectFile, Reading
from rcpsp.cli.search import Effort
from rcpsp.cli.solved import result_record
from rcpsp.cli.terminal import Exit, print_facts, tell
from rcpsp.io.table.resources.costs import COST
from rcpsp.model import Interrupted
from rcpsp.report.front import Front
from rcpsp.report.output import REPORT_SUFFIXES
from rcpsp.report.summary import outcome
from rcpsp.report.view import scale_of

_SUFFIXES = (".json", ".csv", *REPORT_SUFFIXES)


def tradeoff(
    project: ProjectFile,
    resource: Annotated[str, Argument(metavar="RESOURCE", help="The id of a crew or a budget.")],
    *,
    output: Annotated[
        list[Path] | None,
        Option("--output", "-o", metavar="FILE", help=f"{' '.join(_SUFFIXES)}. Repeatable."),
    ] = None,
    as_json: Annotated[bool, Option("--json", help="Print the schedules as JSON.")] = False,
    effort: Effort,
    selection: Selection,
    changes: Changes,
    reading: Reading,
) -> Exit:
    """Find the soonest finish for each size of a crew or a budget, up to its capacity.

    The limits are for the whole curve, and the default is 5 seconds.
    """
    arguments, paths = effort.arguments(), output or []
    outputs.ensure_possible(paths, _SUFFIXES, [project, reading.holidays])
    opened, plan = open_project(project, changes, reading, selection, costs=resource == COST)
    try:
        results = rcpsp.tradeoff(opened, resource, **arguments)
    except Interrupted as interruption:
        results = list(interruption.results)
        tell("note: interrupted; this is the curve found so far")
    scale = scale_of(results[0], reading.calendar, plan)
    front = Front(results, resource, scale) if results[0].schedule else None

    def record() -> dict[str, Any]:
        return {"resource": resource, "results": [result_record(each, plan) for each in results]}

    def write(path: Path) -> None:
        if path.suffix.lower() == ".json":
            outputs.write_json(path, record())
        elif front:
            front.write(path)
        else:
            outputs.note_unwritten(path)

    try:
        saved = outputs.save_all(paths, write, record)
    finally:
        if as_json:
            print(json.dumps(record()))
        elif front:
            print_report_table(front.table())
            print_facts(front.summary())
        else:
            print_facts(outcome(results[0]))
    return Exit.BAD_INPUT if not saved else Exit.YES if front else Exit.NO
