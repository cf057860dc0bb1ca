"""`rcpsp check`."""

from pathlib import Path
from typing import Annotated

from typer import Argument

import rcpsp
from rcpsp.cli.reading import Changes, ProjectFile, Reading
from rcpsp.cli.terminal import Exit
from rcpsp.report.text import counted, printable


def check(
    project: ProjectFile,
    schedule: Annotated[
        Path, Argument(metavar="SCHEDULE", help="A JSON, CSV or XLSX file such as solve writes.")
    ],
    changes: Changes,
    reading: Reading,
) -> Exit:
    """List every rule of the project that a schedule breaks."""
    rules, proposed = reading.project(project, changes), rcpsp.read_schedule(schedule)
    violations = rcpsp.check(rules, proposed)
    if not violations:
        print(f"valid: the makespan is {counted(proposed.makespan, 'period')}")
        return Exit.YES
    print(f"invalid: {counted(len(violations), 'violation')}")
    for violation in violations:
        print(f"  {printable(violation.message)}")
    return Exit.NO
