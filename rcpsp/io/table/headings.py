"""Finding a table in a sheet by its headings, and reading cells with faults that say where."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import TypeVar

from rcpsp.io.faults import Faults, option
from rcpsp.io.table import csvfile, workbook, xlsx
from rcpsp.io.table.column import Choice, Column
from rcpsp.io.table.grid import Row, Sheet, Unreadable, folded
from rcpsp.io.text import decode
from rcpsp.io.vocabulary import languages_of
from rcpsp.model.errors import InputError
from rcpsp.model.values import shown

T = TypeVar("T")

MOST_TITLE_ROWS = 100
_LONGEST_HEADING = 100
_SAMPLE_CELLS = 500
_OPTIONAL_ROLES = {
    *("release", "deadline", "fixed_start", "constraint", "constraint_date", "preemptive", "leave"),
    *(
        "wbs",
        "level",
        "parent",
        "active",
        "inactive",
        "lag",
        "link_kind",
        "units",
        "timetable",
        "type",
    ),
}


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

    def choice(self, heading: str, letters: str = "") -> Choice | None:
        """What the user says of the column with this heading, or at these letters."""
        return None

    def roles(self, cells: Sequence[str]) -> set[str]:
        return {match[0] for cell in cells if cell and (match := self.match(cell))}

    def count(self, cells: Sequence[str]) -> int:
        return len(self.roles(cells))

    def find(self, sheet: Sheet, *required: str) -> int | None:
        """The position of the heading row, under any title rows."""
        found = [self.roles(row.cells) for row in sheet.rows[:MOST_TITLE_ROWS]]
        fitting = [position for position, roles in enumerate(found) if roles.issuperset(required)]
        return max(fitting, key=lambda position: len(found[position]), default=None)


class Table:
    """A heading row and the rows under it. Columns count as unused until they are taken."""

    def __init__(
        self, sheet: Sheet, rows: Sequence[Row], vocabulary: Vocabulary, faults: Faults
    ) -> None:
        self.sheet, self.header, self.faults = sheet, rows[0], faults
        self.rows = [row for row in rows[1:] if row.cells != self.header.cells]
        self.taken: dict[Column, str] = {}
        self._cells: dict[int, list[str]] = {}
        self._faulty: set[Column] = set()
        width = max(len(row.cells) for row in rows)
        self._filled = _filled_positions(self.rows, width)
        self.columns = []
        for position in range(width):
            column = Column(position, str(Column(position, "")(self.header)))
            if column.heading or position in self._filled:
                choice = vocabulary.choice(column.heading, column.letters)
                self.columns.append(Column(position, column.heading, choice))
        self._matches = {
            column: (column.choice.role, 0) if column.choice else vocabulary.match(column.heading)
            for column in self.columns
        }

    def take(self, role: str) -> Column | None:
        """The column whose heading fits `role` best; one with cells, if any has."""
        ranked = sorted(self._candidates(role), key=lambda x: (self.is_empty(x[1]), x[0]))
        if len(ranked) > 1 and ranked[0][0] == ranked[1][0]:
            first, second = ranked[0][1], ranked[1][1]
            if self.cells(first) != self.cells(second) and not self.is_empty(second):
                advice = f"{self.advice(second, 'ignore')} or {self.advice(first, 'ignore')}"
                fault = f"{first} and {second} mean the same, but differ; add {advice}"
                raise InputError(f"{self.place(self.header)}: {fault}")
        return self.claim(ranked[0][1], role) if ranked else None

    def take_all(self, role: str) -> list[Column]:
        return [self.claim(column, role) for column in self.peek(role)]

    def peek(self, role: str) -> list[Column]:
        return [column for _, column in self._candidates(role)]

    def require(self, role: str) -> Column:
        if column := self.take(role):
            return column
        raise InputError(f"{self.place(self.header)}: there is no {role!r} column")

    def claim(self, column: Column, role: str) -> Column:
        self.taken[column] = role
        return column

    def role(self, column: Column) -> str | None:
        """The role that its heading suggests, or that it was given."""
        match = self._matches[column]
        return match[0] if match else None

    def give(self, column: Column, role: str | None) -> None:
        """Let a column be taken for another role than its heading suggests, or for none."""
        self._matches[column] = (role, 1) if role else None

    def unused(self, *, empty_too: bool = False) -> list[Column]:
        free = (column for column in self.columns if column not in self.taken)
        return [column for column in free if empty_too or not self.is_empty(column)]

    def undecided(self) -> list[Column]:
        """The unused columns of which the user has said nothing."""
        return [column for column in self.unused() if column.choice is None]

    def is_empty(self, column: Column) -> bool:
        return column.position not in self._filled

    def cells(self, column: Column) -> list[str]:
        if column.position not in self._cells:
            self._cells[column.position] = list(map(column, self.rows))
        return self._cells[column.position]

    def sample(self, column: Column) -> list[str]:
        """The first cells that are not empty: enough to tell what a column holds."""
        return list(islice(filter(None, map(column, self.rows)), _SAMPLE_CELLS))

    @cached_property
    def is_ragged(self) -> bool:
        return len({len(row.cells) for row in self.rows}) > 1

    @cached_property
    def languages(self) -> list[str]:
        return languages_of(self.header.cells)

    def check_widths(self) -> None:
        """In delimited text, a value past the last heading means that a cell has been split."""
        extra = [x for x in self.undecided() if x.position >= len(self.header.cells)]
        for row in self.rows if self.sheet.delimiter and extra else ():
            if any(column(row) for column in extra):
                hint = f"put any cell that holds {self.sheet.delimiter!r} in quotation marks"
                self.fault(row, None, f"it has more cells than there are headings; {hint}")

    def spills(self, column: Column) -> Iterator[tuple[Row, Column]]:
        """Rows that are too long and go on after this column, each with the column that follows."""
        following = next((x for x in self.columns if x.position == column.position + 1), None)
        if following and self.sheet.delimiter and following.heading and self.is_ragged:
            for row in self.rows:
                if len(row.cells) > len(self.header.cells) and column(row) and following(row):
                    yield row, following

    def spill_cause(self, row: Row, following: Column) -> str:
        return (
            f"the row has more cells than the headings; if {shown(str(following(row)))} belongs in "
            f"this cell and not in {following}, put the cell in quotation marks"
        )

    def read(self, row: Row, column: Column | None, parse: Callable[[str], T]) -> T | None:
        """The parsed cell; None if it is empty, or if it is at fault, which is then recorded."""
        if column is None or not (cell := column(row)):
            return None
        try:
            if isinstance(cell, Unreadable):
                raise InputError(cell.cause)
            return parse(cell)
        except InputError as error:
            self.fault(row, column, str(error))
            return None

    def read_all(
        self, rows: Iterable[Row], column: Column | None, parse: Callable[[str], T | None]
    ) -> Iterator[tuple[int, T]]:
        """Each value with its place among `rows`. A cell that repeats is parsed once."""
        known: dict[tuple[str, type], T | None] = {}
        for index, row in enumerate(rows) if column and not self.is_empty(column) else ():
            if column and (cell := column(row)):
                if (value := known.get(key := (cell, type(cell)))) is None:
                    value = known[key] = self.read(row, column, parse)
                if value is not None:
                    yield index, value

    def fault(self, row: Row, column: Column | None, cause: str) -> None:
        if column and self.taken.get(column) in _OPTIONAL_ROLES and column not in self._faulty:
            self._faulty.add(column)
            cause += f" (or leave the column out with {self.advice(column, 'ignore')})"
        self.faults.add(f"{self.place(row, column)}: {cause}")

    def doubt(self, column: Column, cause: str, *roles: str) -> None:
        """Record that a column may change the schedule, and ask which of `roles` it has."""
        advice = " or ".join(self.advice(column, role) for role in roles)
        self.faults.add(f"{self.place(self.header, column)}: {cause}; add {advice}")
        self.claim(column, "doubtful")

    def advice(self, column: Column, role: str) -> str:
        """The option that gives a column a role."""
        is_plain = column.heading.isprintable() and 0 < len(column.heading) <= _LONGEST_HEADING
        is_unique = sum(folded(x.heading) == folded(column.heading) for x in self.columns) == 1
        name = column.heading if is_plain and is_unique else f"column {column.letters}"
        return option("column", f"{role}={name}")

    def place(self, row: Row, column: Column | None = None) -> str:
        parts = [] if self.sheet.name is None else [f"sheet {self.sheet.name!r}"]
        parts.append(f"row {row.number}" if row.number else "the headings")
        if column is not None:
            parts.append(str(column))
            if column(row) and row is not self.header:
                parts.append(f"value {shown(str(column(row)))}")
        return ", ".join(parts)

    def _candidates(self, role: str) -> Iterator[tuple[int, Column]]:
        for column, match in self._matches.items():
            if match and match[0] == role and column not in self.taken:
                yield match[1], column


def _filled_positions(rows: Iterable[Row], width: int) -> set[int]:
    empty = list(range(width))
    for _, cells in rows:
        if empty and any(cells[i] for i in empty if i < len(cells)):
            empty = [i for i in empty if i >= len(cells) or not cells[i]]
    return set(range(width)).difference(empty)


def load_table(data: bytes, name: str, vocabulary: Vocabulary, *required: str) -> Table:
    """The first table with the required columns, in a workbook or in delimited text."""
    if xlsx.recognises(data):
        sheets = workbook.load(data)
    else:
        sheets = [csvfile.load(decode(data, name), vocabulary.count)]
    for sheet in sheets:
        if (header := vocabulary.find(sheet, *required)) is not None:
            table = Table(sheet, sheet.rows[header:], vocabulary, Faults())
            table.check_widths()
            return table
    raise InputError(f"it has no table with the columns {', '.join(required)}")
