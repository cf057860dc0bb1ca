"""Cells that list links: `1,2`, `17FS;69FS`, `FS3`, `3SS+2d`, or the names of tasks."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from rcpsp.io.dates import possible_dates
from rcpsp.io.numerals import Exact
from rcpsp.io.table.grid import Numeric, Thousands, as_label
from rcpsp.io.table.list_cells import Names, is_nothing, split, unquoted
from rcpsp.io.table.times import TimeReader
from rcpsp.model.errors import InputError
from rcpsp.model.values import shown

_KIND = r"(?P<kind>FS|SS|FF|SF)"
_LAG = r"\s*+(?P<sign>[-+\u2212\u2013])\s*+(?P<lag>[\d.,][^-+()]*+)"
_SPELLINGS = [
    re.compile(pattern, re.IGNORECASE | re.DOTALL)
    for pattern in (
        rf"(?P<task>.+?)[(:]?{_KIND}(?:{_LAG})?\)?",
        rf"{_KIND}(?P<task>.+?)(?:{_LAG})?",
        rf"(?P<task>.+?){_LAG}(?P<kind>)",
    )
]
_COMMA_IN_LAG = re.compile(r"([-+] ?\d+),(\d+ ?(?![FS][FS])[a-z]+\??\s*(?:,|$))", re.IGNORECASE)
_COMMA_AFTER_LAG = re.compile(r"[FS][FS] ?[-+] ?\d+,\d+$", re.IGNORECASE)
_LONGEST_LINK = 2_000


class Reference(NamedTuple):
    """A link to or from the task at `position`, with its lag in days."""

    position: int
    kind: str = "FS"
    lag: Exact = 0


class LinkReader:
    """Resolves ids first, and names if no id fits. `counted` ids are not in the table itself."""

    def __init__(
        self,
        ids: Sequence[str],
        names: Sequence[str],
        times: TimeReader,
        unit: Exact,
        *,
        counted: bool,
        decimal_comma: bool,
    ) -> None:
        self._ids, self._names = Names(ids), Names(names)
        self._times, self._unit = times, unit
        self._counted, self._decimal_comma = counted, decimal_comma

    def read(self, cell: str, role: str) -> list[Reference]:
        """`role` says what the tasks in the cell are: predecessors or successors."""
        self._refuse_mangled(cell)
        parts = split(cell, ";\n")
        references = []
        for part in parts:
            for item in self._items(part, self._decimal_comma or len(parts) > 1):
                if reference := self._reference(item):
                    references.append(reference)
                elif not is_nothing(item):
                    references += self._spaced(item, role)
        return references

    def is_link(self, text: str) -> bool:
        try:
            return self._reference(text) is not None
        except InputError:
            return False

    def _refuse_mangled(self, cell: str) -> None:
        """Excel takes a typed `1,2` for 1.2 or `1,200` for 1200, and a typed `1.10` for 1.1."""
        if isinstance(cell, Thousands):
            readings = (
                [cell, f"{cell[:-3]};{cell[-3:]}"] if self._is_pair(cell[:-3], cell[-3:]) else []
            )
        elif (match := re.fullmatch(r"(\d+)\.(\d*[1-9])", cell)) is None:
            return
        elif not self._ids.find(cell) and not self._names.find(cell):
            readings = [f"{match[1]};{match[2]}"]
        elif isinstance(cell, Numeric):
            tails = (match[2], match[2] + "0")
            readings = [f"{match[1]}.{x}" for x in tails if self._ids.find(f"{match[1]}.{x}")]
            readings += [f"{match[1]};{x}" for x in tails if self._is_pair(match[1], x)]
            readings = readings if len(readings) > 1 else []
        else:
            return
        if readings:
            raise InputError(
                "it is ambiguous: a spreadsheet may have turned what was typed into a number; "
                f"format the cell as text and type it again, as in {' or '.join(readings)}"
            )

    def _is_pair(self, first: str, second: str) -> bool:
        return bool(self._ids.find(first) and self._ids.find(second))

    def _items(self, part: str, decimal_comma: bool) -> list[str]:
        """Split at commas, except those in a name or a decimal."""
        if "," not in part or self._names.find(part) or self._ids.find(part):
            return [part]
        if as_label(part) != part and not self._ids.find("0"):
            return [part]
        if decimal_comma and _COMMA_AFTER_LAG.search(part):
            raise InputError(
                f"the comma in {shown(part)} is ambiguous: give a decimal lag a unit, as in +1,5d, "
                "or put ; between links"
            )
        return split(part if '"' in part else _COMMA_IN_LAG.sub(r"\1.\2", part), ",")

    def _spaced(self, item: str, role: str) -> list[Reference]:
        """Ids with only spaces between them, as the last resort."""
        words = item.split()
        if all(
            self._ids.find(word) or (len(word) == 1 and self._names.find(word)) for word in words
        ):
            return [reference for word in words if (reference := self._reference(word))]
        if possible_dates(item):
            raise InputError("it is a date; format the cell as text and type the links again")
        raise InputError(f"unknown {role} {shown(item)}")

    def _reference(self, item: str) -> Reference | None:
        if (position := self._position(item)) is not None:
            return Reference(position)
        for spelling in _SPELLINGS if len(item) <= _LONGEST_LINK else ():
            match = spelling.fullmatch(item)
            if match and (position := self._position(match["task"].strip())) is not None:
                return Reference(position, match["kind"].upper() or "FS", self._lag(match))
        return None

    def _lag(self, match: re.Match[str]) -> Exact:
        if match["lag"] is None:
            return 0
        if "%" in match["lag"]:
            raise InputError("a lag cannot be a percentage; write it as a time, as in 3SS+2d")
        if not match["kind"] and match["sign"] != "+" and match["lag"].isdigit():
            task, lag = match["task"], match["lag"]
            raise InputError(
                f"{shown(match[0])} is ambiguous: write {task}FS-{lag}, or list the tasks"
            )
        lag = self._times.span(match["lag"].strip(), self._unit)
        return lag if match["sign"] == "+" else -lag

    def _position(self, text: str) -> int | None:
        name = unquoted(text)
        found = self._ids.find(name) or self._ids.find(as_label(name))
        if not found or self._counted:
            found = sorted({*found, *self._names.find(name)})
        if len(found) > 1:
            raise InputError(f"{shown(text)} could be any of {len(found)} tasks; use unique ids")
        return found[0] if found else None
