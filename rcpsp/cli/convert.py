"""`rcpsp convert`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import rcpsp
from rcpsp.cli.reading import Changes, Reading
from rcpsp.cli.terminal import Exit
from rcpsp.io.files import ensure_writable


def convert(
    source: Annotated[Path, Argument(metavar="SOURCE", help="A project file in any format.")],
    target: Annotated[Path, Argument(metavar="TARGET", help="The file to write.")],
    *,
    to: Annotated[
        str | None, Option(metavar="NAME", help="The target's format.  [default: by suffix]")
    ] = None,
    changes: Changes,
    reading: Reading,
) -> Exit:
    """Write a project in another format, if that format can hold it."""
    ensure_writable(target, [path for path in (source, reading.holidays) if path])
    rcpsp.write(reading.project(source, changes), target, format=to)
    return Exit.YES
