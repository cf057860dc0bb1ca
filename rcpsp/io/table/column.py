"""A column of a table, and what the user says of it."""

from dataclasses import dataclass
from typing import NamedTuple

from rcpsp.io.table.grid import Row
from rcpsp.model.values import shown


class Choice(NamedTuple):
    """A role that the user gives a column, and what they add in brackets, such as a unit."""

    role: str
    hint: str = ""


@dataclass(frozen=True, slots=True)
class Column:
    position: int
    heading: str
    choice: Choice | None = None

    def __call__(self, row: Row) -> str:
        """This column's cell in a row."""
        try:
            return row.cells[self.position]
        except IndexError:
            return ""

    def __str__(self) -> str:
        return f"column {self.letters} {shown(self.heading) if self.heading else ''}".rstrip()

    @property
    def letters(self) -> str:
        letters, rest = "", self.position + 1
        while rest:
            rest, letter = divmod(rest - 1, 26)
            letters = chr(ord("A") + letter) + letters
        return letters

    @property
    def hint(self) -> str:
        return self.choice.hint if self.choice else ""
