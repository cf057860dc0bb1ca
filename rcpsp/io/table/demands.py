"""The columns of a task table that say who is needed, and how many."""

import re
from functools import partial

from rcpsp.io.numerals import is_number
from rcpsp.io.table.grid import Row, as_label, folded
from rcpsp.io.table.headings import Column, Table
from rcpsp.io.table.list_cells import is_nothing, split, unquoted
from rcpsp.io.table.resources import ResourcePool
from rcpsp.model import InputError
from rcpsp.model.values import Amount, shown

_ITEM = re.compile(r"(.+)\[([^\[\]#]*)(?:#([^\[\]]+))?\]", re.DOTALL)
_HEADING_WITH_CAPACITY = re.compile(r"(.+)\[\s*#([^\[\]]+)\]")
_NO_RESOURCE = re.compile(
    r"%|[$\u20ac\u00a3]|^$|\b(costs?|price|rate|priority|percent|progress|complete|done|slack|float"
    r"|start|finish|end|date|years?|weeks?|days?|hours?|level|index|unnamed|order|row|id|notes?|comments?|work"
    r"|duration|effort|es|ef|ls|lf|critical|milestone|status|risk|optimistic|pessimistic|likely)\b"
)


class DemandColumns:
    """The columns of a task table that hold demands: lists of resources, or one resource each."""

    def __init__(self, table: Table, pool: ResourcePool, *, all_listed: bool) -> None:
        """`all_listed` says that a table of resources has been read, and so names them all."""
        self._table, self._pool = table, pool
        self._cache: dict[tuple[str, str], list[tuple[str, Amount]]] = {}
        named, demands = table.take_all("resources"), table.take_all("demands")
        numeric = [column for column in named + demands if self._holds_amounts(column)]
        self._lists = [column for column in named + demands if column not in numeric]
        paired = len(self._lists) == 1 and len(numeric) == 1 and numeric[0] in demands
        self._amounts = numeric.pop() if paired else None
        self._work = table.take("work")
        guess = not all_listed and all(map(table.is_empty, self._lists))
        numeric += (x for x in table.unused(empty_too=True) if self._is_resource(x, guess))
        self._single = {
            table.claim(column): table.read(table.header, column, partial(self._heading, column))
            for column in numeric
            if column.heading
        }

    @property
    def columns(self) -> list[Column]:
        return [*self._lists, *self._single, *filter(None, [self._work])]

    def demands(self, row: Row) -> dict[str, Amount]:
        pairs = [pair for column in self._lists for pair in self._list(row, column, self._amounts)]
        for column, name in self._single.items():
            if name and (amount := self._table.read(row, column, self._amount)):
                pairs.append((name, amount))
        return self._once_each(row, pairs)

    def work(self, row: Row) -> dict[str, Amount]:
        return self._once_each(row, self._list(row, self._work)) if self._work else {}

    def read_capacities(self, row: Row) -> None:
        """Take in a row that has a capacity under each resource's heading."""
        for column, name in self._single.items():
            if name:
                self._table.read(row, column, partial(self._pool.need, name, ""))

    def _once_each(self, row: Row, pairs: list[tuple[str, Amount]]) -> dict[str, Amount]:
        amounts: dict[str, Amount] = {}
        for name, amount in pairs:
            if name in amounts:
                self._table.fault(row, None, f"it names {name!r} twice; write {name}[2] for two")
            amounts[name] = amount
        return amounts

    def _amount(self, cell: str) -> Amount:
        return 0 if is_nothing(cell) else self._pool.amount(cell)

    def _holds_amounts(self, column: Column) -> bool:
        cells = {cell for row in self._table.rows if (cell := column(row)) and not is_nothing(cell)}
        items = (item for cell in cells for item in split(cell, ";"))
        return bool(cells) and all(
            is_number(item.rstrip("% ").lstrip("-")) and not self._pool.knows(item)
            for item in items
        )

    def _is_resource(self, column: Column, guess: bool) -> bool:
        """With `guess`, any numbers may be demands, so that a missing capacity is reported."""
        if self._pool.knows(column.heading) or _HEADING_WITH_CAPACITY.fullmatch(column.heading):
            return True
        words = folded(column.heading).replace("_", " ")
        return guess and not _NO_RESOURCE.search(words) and self._holds_amounts(column)

    def _heading(self, column: Column, heading: str) -> str:
        place = self._table.place(self._table.header, column)
        if match := _HEADING_WITH_CAPACITY.fullmatch(heading):
            return self._pool.need(match[1].strip(), place, match[2].strip())
        return self._pool.need(heading, place)

    def _list(
        self, row: Row, column: Column, amounts: Column | None = None
    ) -> list[tuple[str, Amount]]:
        key = column(row), amounts(row) if amounts else ""
        if key not in self._cache:
            parse = partial(self._parse, place=self._table.place(row, column), amounts=key[1])
            pairs = self._table.read(row, column, parse)
            if not key[0] and amounts and self._table.read(row, amounts, self._amount):
                self._table.fault(row, amounts, f"{column} names no resource for this demand")
            if pairs is None:
                return []
            self._cache[key] = pairs
        return self._cache[key]

    def _parse(self, cell: str, place: str, amounts: str) -> list[tuple[str, Amount]]:
        items = [
            item
            for part in split(cell, ";\n")
            for item in ([part] if self._is_one_item(part) else split(part, ","))
            if not is_nothing(item)
        ]
        pairs = [self._item(item, place) for item in items]
        if not amounts or is_nothing(amounts):
            return pairs
        numbers = [amounts] if len(items) == 1 else split(amounts, ";,")
        if len(numbers) != len(items) or "[" in cell:
            raise InputError(
                f"the demand {shown(amounts)} does not pair with it; write Crew[2];Crane[1]"
            )
        return [(name, self._amount(x)) for (name, _), x in zip(pairs, numbers, strict=True)]

    def _is_one_item(self, text: str) -> bool:
        """Whether any commas in it are those of a name, such as `Smith, J.[50%]`."""
        match = _ITEM.fullmatch(text)
        return self._pool.knows(match[1] if match else text)

    def _item(self, item: str, place: str) -> tuple[str, Amount]:
        """`Crew`, `Crew[2]`, `Crew[50%]`, or `Crew[2 #8]` for 2 of 8."""
        match = None if self._pool.knows(item) else _ITEM.fullmatch(item)
        name, amount, capacity = match.groups() if match else (item, "", None)
        if not self._pool.knows(name) and re.fullmatch(r'[^"]*[\[\]][^"]*', name):
            raise InputError(f"write {shown(item)} as Crew, Crew[2] or Crew[2 #8], with ; between")
        resource = self._pool.need(
            as_label(unquoted(name.strip())), place, capacity and capacity.strip()
        )
        return resource, self._pool.amount(amount.strip() or "1")
