"""Where the commands speak: results on standard output, all else on standard error."""

import sys
from collections.abc import Iterable, Sequence
from enum import IntEnum

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from rcpsp import cli
from rcpsp.report.text import printable

_UNLIMITED_WIDTH = 10_000


class Exit(IntEnum):
    YES = 0
    NO = 1
    BAD_INPUT = 2
    INTERRUPTED = cli.INTERRUPTED


def tell(message: str) -> None:
    print(*map(printable, message.split("\n")), sep="\n", file=sys.stderr)


def show_warning(message: Warning | str, *origin: object, **more: object) -> None:
    tell(f"note: {message}")


def print_table(headers: Sequence[str], rows: Iterable[tuple[Sequence[str], str]]) -> None:
    """Each row is its cells and a style. The first column is text, and the rest are figures."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    table.add_column(headers[0], overflow="fold")
    for header in headers[1:]:
        table.add_column(header, justify="right", no_wrap=True)
    for cells, style in rows:
        table.add_row(*(Text(printable(cell)) for cell in cells), style=style)
    console = Console()
    if not console.is_terminal:  # a file or a pipe has no edge to wrap at
        console.width = _UNLIMITED_WIDTH
    console.print(table)


def print_facts(facts: Iterable[tuple[str, str]]) -> None:
    for name, text in facts:
        print(f"{name + ':':<12}{text}")
