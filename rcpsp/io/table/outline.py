"""Summary rows: which tasks stand under which, by WBS code or outline level."""

import re
from collections.abc import Sequence

from rcpsp.io.dates import possible_dates
from rcpsp.io.file_sizes import MAX_OUTLINE_DEPTH
from rcpsp.io.numerals import parse_whole
from rcpsp.io.table.grid import Indented, Numeric
from rcpsp.io.table.headings import Column, Table
from rcpsp.io.table.tasks import KeyColumns, Task


class Outline:
    """Tasks by position. A summary is a row with others under it; the rest are work."""

    def __init__(
        self, table: Table, tasks: Sequence[Task], keys: KeyColumns, notes: list[str]
    ) -> None:
        parents: list[int | None] = [None] * len(tasks)
        if keys.level and not table.is_empty(keys.level):
            parents = _by_level(table, tasks, keys.level)
        elif keys.wbs and not table.is_empty(keys.wbs):
            parents = _by_code(table, tasks, keys.wbs)
        elif keys.name and len({isinstance(keys.name(task.row), Indented) for task in tasks}) > 1:
            notes.append(
                "some names are indented, but every row counts as work; "
                "to make groups of summary rows, add a WBS or Outline Level column"
            )
        self._parents = parents
        self._members: dict[int, list[int]] = {p: [] for p in parents if p is not None}
        self.work = [position for position in range(len(tasks)) if position not in self._members]
        for position in self.work:
            summaries = self.above(position)
            if len(summaries) > MAX_OUTLINE_DEPTH:
                cause = f"the outline is deeper than the limit of {MAX_OUTLINE_DEPTH} levels"
                table.fault(tasks[position].row, None, cause)
            for summary in summaries:
                self._members[summary].append(position)

    def is_summary(self, position: int) -> bool:
        return position in self._members

    def members(self, position: int) -> Sequence[int]:
        """The work that a row stands for: itself, or all that is under it."""
        return self._members.get(position, (position,))

    def above(self, position: int) -> list[int]:
        """The summaries over a row, outermost first."""
        summaries: list[int] = []
        while (parent := self._parents[position]) is not None and len(
            summaries
        ) <= MAX_OUTLINE_DEPTH:
            summaries.append(position := parent)
        return summaries[::-1]


def _by_level(table: Table, tasks: Sequence[Task], column: Column) -> list[int | None]:
    parents: list[int | None] = []
    open_rows: list[tuple[int, int]] = []
    for position, task in enumerate(tasks):
        if not column(task.row):
            table.fault(task.row, column, "the outline level is missing")
        level = table.read(task.row, column, parse_whole) or 0
        while open_rows and open_rows[-1][0] >= level:
            open_rows.pop()
        parents.append(open_rows[-1][1] if open_rows else None)
        open_rows.append((level, position))
    return parents


def _by_code(table: Table, tasks: Sequence[Task], column: Column) -> list[int | None]:
    codes = [_code(column(task.row)) for task in tasks]
    owners: dict[tuple[str, ...], list[int]] = {}
    for position, code in enumerate(codes):
        owners.setdefault(code, []).append(position)
    parents: list[int | None] = []
    for task, code in zip(tasks, codes, strict=True):
        if re.fullmatch(r"\d{4}-\d\d-\d\d", column(task.row)) and possible_dates(column(task.row)):
            table.fault(
                task.row, column, "it is a date; format the column as text and type it again"
            )
        prefixes = (code[:length] for length in range(len(code) - 1, 0, -1))
        found = next((owners[x] for x in prefixes if x in owners), [])
        if len(found) > 1:
            first, second = (tasks[position].row for position in found[:2])
            lost_zero = isinstance(column(second), Numeric)
            hint = "; a number cannot end in 0, so format the column as text" if lost_zero else ""
            table.fault(second, column, f"row {first.number} has the same code{hint}")
            del found[1:]
        parents.append(found[0] if found else None)
    return parents


def _code(text: str) -> tuple[str, ...]:
    """`1.2.3` as its parts. `1.0` is `1`, the heading of `1.1`."""
    parts = re.split(r"[.,]", text.lower().strip("."), maxsplit=MAX_OUTLINE_DEPTH + 1)
    while len(parts) > 1 and not parts[-1].strip("0"):
        parts.pop()
    return tuple(part.strip() for part in parts)
