"""Finding a table in a sheet by its headings, and reading cells with faults that say where."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

from rcpsp.io.faults import Faults
from rcpsp.io.table import csvfile, xlsx
from rcpsp.io.table.grid import Row, Sheet, folded
from rcpsp.io.text import decode
from rcpsp.model.errors import InputError
from rcpsp.model.values import shown

T = TypeVar("T")

MOST_TITLE_ROWS = 100
_LONGEST_HEADING = 100


class Vocabulary:
    """The headings of one kind of table.

    `patterns` maps a column's role to the headings that have it, best first and separated by
    spaces. Each is a regular expression for a heading in lower case, with its letters and digits
    only, and without what it has in brackets.
    """

    def __init__(self, **patterns: str) -> None:
        self._roles = [role for role, each in patterns.items() for _ in each.split()]
        self._pattern = "|".join(f"({x})" for each in patterns.values() for x in each.split())

    def match(self, heading: str) -> tuple[str, int] | None:
        """The role of a heading and its rank, which is lower for a better one."""
        if len(heading) > _LONGEST_HEADING:
            return None
        key = re.sub(r"\(.*?\)|\[.*?\]|[^\w#%]|_", "", folded(heading))
        match = re.fullmatch(self._pattern, key)
        return (
            (self._roles[match.lastindex - 1], match.lastindex)
            if match and match.lastindex
            else None
        )

    def roles(self, cells: Sequence[str]) -> set[str]:
        return {match[0] for cell in cells if cell and (match := self.match(cell))}

    def count(self, cells: Sequence[str]) -> int:
        return len(self.roles(cells))

    def find(self, sheet: Sheet, *required: str) -> int | None:
        """The position of the heading row, under any title rows."""
        found = [self.roles(row.cells) for row in sheet.rows[:MOST_TITLE_ROWS]]
        fitting = [position for position, roles in enumerate(found) if roles.issuperset(required)]
        return max(fitting, key=lambda position: len(found[position]), default=None)


@dataclass(frozen=True, slots=True)
class Column:
    position: int
    heading: str

    def __call__(self, row: Row) -> str:
        """This column's cell in a row."""
        return row.cells[self.position] if self.position < len(row.cells) else ""

    def __str__(self) -> str:
        letters, rest = "", self.position + 1
        while rest:
            rest, letter = divmod(rest - 1, 26)
            letters = chr(ord("A") + letter) + letters
        return f"column {letters} {shown(self.heading)}" if self.heading else f"column {letters}"


class Table:
    """A heading row and the rows under it. Columns count as unused until they are taken."""

    def __init__(
        self, sheet: Sheet, rows: Sequence[Row], vocabulary: Vocabulary, faults: Faults
    ) -> None:
        self.sheet, self.header, self.faults = sheet, rows[0], faults
        self.rows = [row for row in rows[1:] if row.cells != self.header.cells]
        self._filled = {i for row in self.rows for i, cell in enumerate(row.cells) if cell}
        positions = self._filled.union(i for i, cell in enumerate(self.header.cells) if cell)
        self._free = {i: Column(i, str(Column(i, "")(self.header))) for i in sorted(positions)}
        self._matches: Mapping[int, tuple[str, int] | None] = {
            i: vocabulary.match(column.heading) for i, column in self._free.items()
        }

    def take(self, role: str) -> Column | None:
        """The column whose heading fits `role` best."""
        ranked = sorted(self._candidates(role), key=lambda each: each[0])
        if len(ranked) > 1 and ranked[0][0] == ranked[1][0]:
            first, second = ranked[0][1], ranked[1][1]
            if any(first(row) != second(row) for row in self.rows) and not self.is_empty(second):
                fault = f"{first} and {second} mean the same, but differ; rename or remove one"
                raise InputError(f"{self.place(self.header)}: {fault}")
        return self.claim(ranked[0][1]) if ranked else None

    def take_all(self, role: str) -> list[Column]:
        return [self.claim(column) for column in self.peek(role)]

    def peek(self, role: str) -> list[Column]:
        return [column for _, column in self._candidates(role)]

    def require(self, role: str) -> Column:
        if column := self.take(role):
            return column
        raise InputError(f"{self.place(self.header)}: there is no {role!r} column")

    def claim(self, column: Column) -> Column:
        self._free.pop(column.position, None)
        return column

    def unused(self, *, empty_too: bool = False) -> list[Column]:
        return [column for column in self._free.values() if empty_too or not self.is_empty(column)]

    def is_empty(self, column: Column) -> bool:
        return column.position not in self._filled

    @cached_property
    def is_ragged(self) -> bool:
        return len({len(row.cells) for row in self.rows}) > 1

    def check_widths(self) -> None:
        """In delimited text, a value past the last heading means that a cell has been split."""
        for row in self.rows if self.sheet.delimiter else ():
            if any(row.cells[len(self.header.cells) :]):
                hint = f"put any cell that holds {self.sheet.delimiter!r} in quotation marks"
                self.fault(row, None, f"it has more cells than there are headings; {hint}")

    def read(self, row: Row, column: Column | None, parse: Callable[[str], T]) -> T | None:
        """The parsed cell; None if it is empty, or if it is at fault, which is then recorded."""
        if column is None or not (cell := column(row)):
            return None
        try:
            return parse(cell)
        except InputError as error:
            unsaved = cell.startswith("=") and self.sheet.name is not None
            hint = "it is a formula with no saved value; open the workbook and save it again"
            self.fault(row, column, hint if unsaved else str(error))
            return None

    def fault(self, row: Row, column: Column | None, cause: str) -> None:
        self.faults.add(f"{self.place(row, column)}: {cause}")

    def place(self, row: Row, column: Column | None = None) -> str:
        parts = [] if self.sheet.name is None else [f"sheet {self.sheet.name!r}"]
        parts.append(f"row {row.number}" if row.number else "the headings")
        if column is not None:
            parts.append(str(column))
            if column(row) and row is not self.header:
                parts.append(f"value {shown(str(column(row)))}")
        return ", ".join(parts)

    def _candidates(self, role: str) -> Iterator[tuple[int, Column]]:
        for position, column in self._free.items():
            if (match := self._matches[position]) and match[0] == role:
                yield match[1], column


def load_table(data: bytes, name: str, vocabulary: Vocabulary, *required: str) -> Table:
    """The first table with the required columns, in a workbook or in delimited text."""
    if xlsx.recognises(data):
        sheets = xlsx.load(data)
    else:
        sheets = [csvfile.load(decode(data, name), vocabulary.count)]
    for sheet in sheets:
        if (header := vocabulary.find(sheet, *required)) is not None:
            table = Table(sheet, sheet.rows[header:], vocabulary, Faults())
            table.check_widths()
            return table
    raise InputError(f"it has no table with the columns {', '.join(required)}")
