"""The columns of a task table that say who is needed, and how many."""

import re
from collections.abc import Iterable
from functools import partial

from rcpsp.io.numerals import is_number
from rcpsp.io.table.column import Column
from rcpsp.io.table.grid import Row, Unreadable
from rcpsp.io.table.headings import Table
from rcpsp.io.table.layout.roles import concepts, is_unrelated
from rcpsp.io.table.list_cells import is_nothing, split
from rcpsp.io.table.resources.cells import DemandReader
from rcpsp.io.table.resources.pool import ResourcePool
from rcpsp.model.values import Amount, Amounts

_HEADING_WITH_CAPACITY = re.compile(r"(.+)\[\s*#([^\[\]]+)\]")
_BRACKETED_AMOUNT = re.compile(r"[^\W\d][^\[\]]*\[\d[\d.,]*(%| ?#[\d.,]+)\]")
_DATES_AND_FLAGS = {"group", "preemptive", "release", "deadline", "fixed_start"}
_TAKEN_LATER = {*_DATES_AND_FLAGS, "due", "weight", "timetable"}
_NEVER_A_RESOURCE = {
    *("id", "name", "mode", "duration", "predecessors", "successors", "resources", "demands"),
    *("resource_work", *_DATES_AND_FLAGS),
}
_LARGEST_CREW = 50


def reserve_known(table: Table, pool: ResourcePool) -> None:
    """A column that is headed as a known resource holds its demands, whatever the word means."""
    has_lists = bool(table.peek("resources"))
    for column in table.columns:
        role = table.role(column)
        is_free = role is None or (not has_lists and role not in _NEVER_A_RESOURCE)
        if is_free and not column.choice and pool.knows(column.heading):
            table.give(column, "resource")


class DemandColumns:
    """The columns of a task table that hold demands: lists of resources, or one resource each."""

    def __init__(
        self, table: Table, pool: ResourcePool, *, all_listed: bool, assigned: bool
    ) -> None:
        """`all_listed` and `assigned` say that there is a table of resources, or of assignments."""
        self._table, self._pool, self._reader = table, pool, DemandReader(pool)
        self._cache: dict[tuple[str, ...], Amounts] = {}
        named, demands = self._take_lists(), table.take_all("demands")
        numeric = [x for x in named + demands if self._holds_amounts(x) and not _has_ids(x)]
        self._lists = [column for column in named + demands if column not in numeric]
        self._take_unknown_lists()
        self._people = [] if self.has_lists or assigned else table.take_all("assignees")
        self._lists += self._people
        self._amounts = self._pair(
            [x for x in numeric if x in demands] if len(self._lists) == 1 else []
        )
        numeric = [column for column in numeric if column not in self._amounts.values()]
        self._work = table.take("resource_work")
        for column in table.take_all("resource"):
            is_list = column.choice and table.sample(column) and not self._holds_amounts(column)
            (self._lists if is_list else numeric).append(column)
        numeric += (x for x in table.unused(empty_too=True) if not x.choice and self._is_known(x))
        guess = (
            not all_listed
            and not assigned
            and not any(table.sample(x) for x in self._lists if x not in self._people)
        )
        guessed = [
            x for x in table.undecided() if guess and x not in numeric and self._may_be_demands(x)
        ]
        self._single = {
            table.claim(column, "resource"): name
            for column in sorted(
                numeric + guessed, key=lambda x: (x not in named + demands, x.position)
            )
            if (
                name := table.read(
                    table.header, column, partial(self._heading, column, column in guessed)
                )
            )
        }
        self._sources = [*self._lists, *self._amounts.values(), *self._single]
        for column in self._lists:
            self._check_spill(column)

    @property
    def has_lists(self) -> bool:
        return not all(map(self._table.is_empty, self._lists))

    @property
    def columns(self) -> list[Column]:
        return [*self._lists, *self._single, *filter(None, [self._work])]

    def demands(self, row: Row) -> Amounts:
        key = tuple([column(row) for column in self._sources])
        if (known := self._cache.get(key)) is not None:
            return known
        pairs = [pair for column in self._lists for pair in self._list(row, column)]
        for column, name in self._single.items():
            if amount := self._table.read(row, column, self._reader.amount):
                pairs.append((name, amount))
        amounts = self._once_each(row, pairs)
        return amounts if self._table.faults else self._cache.setdefault(key, amounts)

    def work(self, row: Row) -> Amounts | None:
        return (
            self._once_each(row, self._list(row, self._work))
            if self._work and self._work(row)
            else None
        )

    def read_capacities(self, row: Row) -> None:
        """Take in a row that has a capacity under each resource's heading."""
        for column, name in self._single.items():
            self._table.read(row, column, partial(self._pool.need, name, ""))

    def _take_lists(self) -> list[Column]:
        """Resources' ids, initials or types add nothing to their names."""
        columns = self._table.peek("resources")
        by_name = [x for x in columns if x.choice or not _has_ids(x)]
        kept = by_name if any(map(self._table.sample, by_name)) else columns
        return [self._table.claim(column, "resources") for column in kept]

    def _take_unknown_lists(self) -> None:
        """Columns of any heading that name known resources, or in which a list runs on."""
        table = self._table
        had_lists = self.has_lists
        for column in table.undecided():
            cells = [x for x in table.sample(column)[:50] if not is_nothing(x)]
            if table.role(column) is not None or not cells or any(map(is_number, cells)):
                continue
            runs_on = not column.heading and any(
                x.position == column.position - 1 for x in self._lists
            )
            fitting = sum(
                any(map(self._reader.is_known, self._reader.items(x)))
                or bool(_BRACKETED_AMOUNT.search(x))
                for x in cells
            )
            is_list = 2 * fitting > len(cells)
            if (runs_on and (is_list or column.position >= len(table.header.cells))) or (
                is_list and not had_lists
            ):
                self._lists.append(table.claim(column, "resources"))

    def _pair(self, demands: list[Column]) -> dict[Column, Column]:
        """By list, the column of its amounts: the nearest one on its right."""
        table, pairs = self._table, {}
        lists = sorted((x for x in self._lists if not table.is_empty(x)), key=lambda x: x.position)
        beside = {column.position + 1: column for column in lists}
        quantities = [x for x in table.peek("quantity") if x.choice or self._counts(x, beside)]
        for column in [*demands[:1], *table.peek("units"), *quantities] if lists else ():
            owner = [lists[0], *(x for x in lists if x.position < column.position)][-1]
            cells = table.sample(column)
            if owner not in pairs and (column.choice or any(x[0].isdigit() for x in cells)):
                pairs[owner] = table.claim(column, "units")
        for column in table.undecided():
            left = beside.get(column.position)
            is_open = left and left not in pairs and not self._is_known(column)
            if is_open and self._may_be_demands(column) and self._counts(column, beside):
                table.doubt(column, f"it may say how many of {left} are needed", "units", "ignore")
        return pairs

    def _counts(self, column: Column, beside: dict[int, Column]) -> bool:
        """Whether it has a small number right after each list, and no quantity of work."""
        owner, table = beside.get(column.position), self._table
        if owner is None or any("[" in cell for cell in table.sample(owner)):
            return False
        counts = [x for x in table.sample(column) if is_number(x) and len(x) < 9]
        is_small = all(float(re.split(r"\D", x)[0] or 0) <= _LARGEST_CREW for x in counts)
        return is_small and all(bool(owner(x)) == bool(column(x).strip("0")) for x in table.rows)

    def _check_spill(self, column: Column) -> None:
        for row, following in self._table.spills(column):
            cell = following(row)
            is_listed = any(cell in split(x, ",;") for x in self._table.sample(column))
            if following not in self._sources and (
                self._reader.is_known(cell) or is_listed or following not in self._table.taken
            ):
                self._table.fault(row, column, self._table.spill_cause(row, following))

    def _once_each(self, row: Row, pairs: Iterable[tuple[str, Amount]]) -> Amounts:
        amounts: dict[str, Amount] = {}
        for name, amount in pairs:
            if name in amounts:
                self._table.fault(row, None, f"it names {name!r} twice; write {name}[2] for two")
            amounts[name] = amount
        return Amounts(amounts)

    def _holds_amounts(self, column: Column) -> bool:
        """Most cells decide, so that one bad cell is reported and does not drop its column."""
        cells = [cell for cell in self._table.sample(column) if not is_nothing(cell)]
        count = sum(
            isinstance(x, Unreadable)
            or (is_number(x.rstrip("% ").lstrip("-")) and not self._is_name(x))
            for x in cells
        )
        return count > 0 and 2 * count >= len(cells)

    def _is_name(self, cell: str) -> bool:
        return cell in self._pool.entries or cell in self._pool.given

    def _is_known(self, column: Column) -> bool:
        if self._table.role(column) in _TAKEN_LATER:
            return False
        return self._pool.knows(column.heading) or bool(
            _HEADING_WITH_CAPACITY.fullmatch(column.heading)
        )

    def _may_be_demands(self, column: Column) -> bool:
        """Any numbers may be, so that a missing capacity is reported. Progress has a 0%."""
        if self._table.role(column) not in (None, "units", "quantity") or not column.heading:
            return False
        cells = self._table.sample(column)
        is_progress = "0%" in cells and all(cell.endswith("%") for cell in cells)
        return not is_unrelated(column.heading) and not is_progress and self._holds_amounts(column)

    def _heading(self, column: Column, is_guess: bool, heading: str) -> str:
        table = self._table
        match = _HEADING_WITH_CAPACITY.fullmatch(heading)
        name, capacity = (match[1].strip(), match[2].strip()) if match else (heading, None)
        entry = self._pool.need(name, table.place(table.header, column), capacity)
        entry.other_roles = table.advice(column, "ignore") if is_guess else ""
        return entry.name

    def _list(self, row: Row, column: Column) -> list[tuple[str, Amount]]:
        table, amounts = self._table, self._amounts.get(column)
        if not column(row):
            if amounts and not is_nothing(amounts(row)) and amounts(row).strip("0%"):
                table.fault(row, amounts, f"{column} names no resource for this demand")
            return []
        parse = partial(
            self._reader.read,
            place=table.place(row, column),
            amounts=amounts(row) if amounts else "",
        )
        pairs = table.read(row, column, parse) or []
        for name, _ in pairs if column in self._people else ():
            self._pool.entries[name].assumed = 1
        return pairs


def _has_ids(column: Column) -> bool:
    return bool({"resource_id", "resource_class"} & concepts(column.heading))
