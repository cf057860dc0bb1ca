"""The resources of a table, and where each one's capacity comes from."""

import re
import shlex
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial

from rcpsp.io.dates import possible_dates
from rcpsp.io.faults import listed
from rcpsp.io.numerals import Exact
from rcpsp.io.table.grid import as_label
from rcpsp.io.table.headings import Table
from rcpsp.io.table.list_cells import Names, is_nothing, parse_flag, split
from rcpsp.io.table.times import TimeReader
from rcpsp.model import InputError, Resource, Window
from rcpsp.model.limits import MAX_RESOURCES
from rcpsp.model.values import Amount, as_amount, as_id, shown

_RENEWABLE = re.compile(r"renewable|work|(non)?labou?r|people|person|crew|equipment|machine")
_NONRENEWABLE = re.compile(r"nonrenewable|consumable|budget|material|cost")


@dataclass(slots=True)
class _Entry:
    """What is known of one resource so far. `place` is where it was first needed."""

    name: str
    capacity: Amount | None = None
    renewable: bool = True
    leave: list[tuple[Exact, Exact, Amount]] = field(default_factory=list)
    place: str | None = None


class ResourcePool:
    """The resources that a table names, in the order in which it first names them."""

    def __init__(self, times: TimeReader, capacities: Mapping[str, Amount]) -> None:
        self._times = times
        self._entries: dict[str, _Entry] = {}
        self._spellings: list[str] = []
        self._names = Names()
        self._given, self._given_names = list(capacities.items()), Names(capacities)

    def knows(self, name: str) -> bool:
        return bool(self._names.find(name) or self._given_names.find(name))

    def is_renewable(self, name: str) -> bool:
        return self._entries[name].renewable

    def amount(self, text: str) -> Amount:
        """`2`, `1,5` or `50%`."""
        if text.endswith("%"):
            return as_amount(Fraction(self._times.number(text[:-1].strip()), 100), "it")
        return as_amount(self._times.number(text), "it")

    def need(self, name: str, place: str, capacity: str | None = None) -> str:
        """The id of a resource that a task names, perhaps with its capacity."""
        found = self._names.find(name)
        if len(found) > 1:
            raise InputError(
                f"{shown(name)} could be {listed([self._spellings[i] for i in found])}"
            )
        entry = self._entries[self._spellings[found[0]]] if found else self._add(name)
        entry.place = entry.place or place
        if capacity is not None:
            stated = self.amount(capacity)
            if entry.capacity not in (None, stated) and not self._given_names.find(entry.name):
                raise InputError(f"the capacity of {entry.name!r} is {entry.capacity} elsewhere")
            entry.capacity = stated
        return entry.name

    def read_table(self, table: Table, unit: Exact) -> None:
        """Take in a table of resources. A bare number in a leave is `unit` days."""
        name, capacity = table.require("name"), table.require("capacity")
        table.take_all("name")
        kind, renewable, leave = map(table.take, ("type", "renewable", "leave"))
        for row in table.rows:
            if not name(row) and capacity(row):
                table.fault(row, name, "a resource needs a name")
            if entry := table.read(row, name, lambda cell: self._add(as_label(cell))):
                entry.capacity = table.read(row, capacity, self.amount)
                flags = table.read(row, kind, _is_renewable), table.read(row, renewable, parse_flag)
                entry.renewable = False not in flags
                entry.leave = table.read(row, leave, partial(self._leave, unit=unit)) or []

    def resources(self, table: Table) -> list[Resource]:
        """Every resource with a capacity. Faults are recorded with those of `table`."""
        for name, capacity in self._given:
            found = self._names.find(name)
            if len(found) == 1:
                self._entries[self._spellings[found[0]]].capacity = capacity
            else:
                table.faults.add(unknown_resource(name, self._spellings))
        resources = []
        for entry in self._entries.values():
            if entry.capacity is not None:
                resources.append(self._resource(entry, entry.capacity))
            elif entry.place:
                flag = f"--capacity {shlex.quote(f'{entry.name}=N')} (capacities= in Python)"
                table.faults.add(
                    f"{entry.place}: resource {entry.name!r} has no capacity; add {flag}"
                )
        return resources

    def _resource(self, entry: _Entry, capacity: Amount) -> Resource:
        periods = self._times.periods
        windows = [Window(periods(start), periods(end), left) for start, end, left in entry.leave]
        return Resource(entry.name, capacity, entry.renewable, windows)

    def _add(self, name: str) -> _Entry:
        name = as_id(name, "a resource's name")
        if name in self._entries:
            raise InputError("the resource is listed twice")
        if len(self._entries) == MAX_RESOURCES:
            raise InputError(f"there are more resources than the limit of {MAX_RESOURCES:,}")
        self._names.add(name)
        self._spellings.append(name)
        return self._entries.setdefault(name, _Entry(name))

    def _leave(self, cell: str, unit: Exact) -> list[tuple[Exact, Exact, Amount]]:
        """`10..15`, `2027-07-05 to 2027-07-16 #2`, or one date."""
        windows = []
        for item in [] if is_nothing(cell) else split(cell, ";\n"):
            span, _, left = item.partition("#")
            ends = [end.strip() for end in re.split(r"\.\.|\sto\s|\s-\s|\u2013", span.lower())]
            start = self._times.moment(ends[0], unit)
            end = self._times.moment(ends[-1], unit, day_end=True)
            dated = possible_dates(ends[-1])
            if len(ends) > 2 or end < start or (end == start and not dated):
                raise InputError(f"write {shown(item)} as from..to, as in 10..15, or as one date")
            if end > max(start, 0):  # not if it is all before the start, or all on days off
                windows.append((max(start, 0), end, self.amount(left.strip() or "0")))
        return windows


def unknown_resource(name: str, known: list[str]) -> str:
    others = f"the resources are {listed(known)}" if known else "there are no resources"
    return f"a capacity is given for the unknown resource {name!r}; {others}"


def _is_renewable(text: str) -> bool:
    word = re.sub(r"\W", "", text.lower())
    if not _RENEWABLE.fullmatch(word) and not _NONRENEWABLE.fullmatch(word):
        raise InputError("expected renewable or nonrenewable")
    return _RENEWABLE.fullmatch(word) is not None
