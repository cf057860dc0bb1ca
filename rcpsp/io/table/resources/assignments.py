"""Tables that assign resources to tasks, and other sheets that may change the schedule."""

from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from itertools import combinations

from rcpsp.io.faults import option
from rcpsp.io.numerals import Exact, is_number
from rcpsp.io.table.column import Column
from rcpsp.io.table.grid import Row, Sheet
from rcpsp.io.table.headings import Table
from rcpsp.io.table.layout.header_rows import find_header, timing
from rcpsp.io.table.layout.roles import ASSIGNMENTS, TASKS, is_unrelated
from rcpsp.io.table.layout.sheets import Layout
from rcpsp.io.table.links.cells import LinkReader
from rcpsp.io.table.resources.cells import DemandReader
from rcpsp.io.table.resources.pool import ResourcePool, rounded
from rcpsp.io.table.times.spans import TimeReader
from rcpsp.model import InputError
from rcpsp.model.values import Amount, exact, shown

_WIDEST_LINK_TABLE = 5


class Assignments:
    """`demands` has them by task position and resource."""

    def __init__(
        self,
        pool: ResourcePool,
        times: TimeReader,
        tasks: LinkReader,
        is_work: Callable[[int], bool],
    ) -> None:
        self._pool, self._times, self._tasks, self._is_work = pool, times, tasks, is_work
        self._reader = DemandReader(pool)
        self.demands: dict[int, dict[str, Amount]] = {}

    def read(self, table: Table, *, also_listed: bool) -> None:
        """With `also_listed`, the tasks list their resources too, so a name may be unclear."""
        task = table.take("id") or table.require("name")
        resource, units = table.take("resources"), table.take("units")
        work = None if units and not table.is_empty(units) else table.take("work")
        single = [
            table.claim(x, "resource") for x in table.undecided() if self._pool.knows(x.heading)
        ]
        if resource and not units:
            self._refuse_unknown_amounts(table, resource)
        keys = [(task(row), resource(row) if resource else "") for row in table.rows]
        totals, seen = Counter(keys), Counter[tuple[str, str]]()
        for row, key in zip(table.rows, keys, strict=True):
            if not key[0] and key[1]:
                table.fault(row, task, "the assignment names no task")
            seen[key] += 1
            find = partial(self._task, nth=seen[key], of=totals[key], may_skip=also_listed)
            if (position := table.read(row, task, find)) is None:
                continue
            parse = partial(
                self._reader.read,
                place=table.place(row, resource),
                amounts=units(row) if units else "",
            )
            pairs = table.read(row, resource, parse) or []
            share = table.read(row, work, partial(self._share, position, work)) if work else None
            pairs = [(name, amount if share is None else share) for name, amount in pairs]
            for name, _ in pairs if not units and not work else ():
                self._pool.entries[name].assumed = 1
            self._add(position, [*pairs, *self._in_columns(table, row, single)])

    def take_from_unused(self, layout: Layout) -> None:
        """Read a sheet that pairs tasks with known resources; refuse one that pairs tasks."""
        for sheet in list(layout.unused):
            header = find_header(sheet.rows, TASKS)
            if timing(TASKS.roles(sheet.rows[header].cells)) or header + 1 == len(sheet.rows):
                continue
            headings = ASSIGNMENTS.given(self._times.options.columns)
            table = Table(sheet, sheet.rows[header:], headings, layout.tasks.faults)
            naming = [x for x in table.unused() if _all(table, x, self._tasks.links_in)]
            named = [x for x in table.unused() if x not in naming and _all(table, x, self._is_name)]
            tasks = [
                x
                for x in naming
                if x == table.columns[0]
                or table.role(x) in ("id", "name")
                or not _all(table, x, is_number)
            ]
            if tasks and (named or any(self._pool.knows(x.heading) for x in table.columns)):
                table.give(tasks[0], "id")
                for column in named[:1]:
                    table.give(column, "resources")
                layout.unused.remove(sheet)
                layout.others["assignments"].append(table)
            else:
                self._refuse_links(sheet, table, naming)

    def _refuse_unknown_amounts(self, table: Table, resource: Column) -> None:
        for column in table.undecided():
            is_unknown = table.role(column) is None and not is_unrelated(column.heading)
            if is_unknown and _all(table, column, lambda cell: is_number(cell.rstrip("%"))):
                cause = f"it may say how many of {resource} are needed"
                table.doubt(column, cause, "units", "ignore")

    def _refuse_links(self, sheet: Sheet, table: Table, naming: Sequence[Column]) -> None:
        for first, second in combinations(naming[:_WIDEST_LINK_TABLE], 2):
            rows = [row for row in table.rows[:200] if first(row) and second(row)]
            differ = all(
                self._tasks.links_in(first(x)) != self._tasks.links_in(second(x)) for x in rows
            )
            are_numbers = _all(table, first, is_number) and _all(table, second, is_number)
            if rows and differ and not (are_numbers and len(table.columns) > _WIDEST_LINK_TABLE):
                roles = (
                    f"{table.advice(first, 'predecessors')} {table.advice(second, 'successors')}"
                )
                table.faults.add(
                    f"sheet {sheet.name!r}: {first} and {second} name tasks, so it may hold links; "
                    f"if the first comes first, add {roles}; to leave the sheet out, "
                    f"add {option('column', f'ignore={sheet.name}')}"
                )
                return

    def _is_name(self, cell: str) -> bool:
        return not is_number(cell) and self._reader.is_known(cell)

    def _task(self, cell: str, *, nth: int, of: int, may_skip: bool) -> int | None:
        """Tasks of one name are told apart if each has the resource: they come in order."""
        found = self._tasks.find(cell)
        found = [x for x in found if self._is_work(x)] or found
        if len(found) == 1 or len(found) == of:
            return found[min(nth, len(found)) - 1]
        if found and may_skip:
            return None
        cause = f"could be any of {len(found)} tasks; use unique ids" if found else "is no task"
        raise InputError(f"{shown(cell)} {cause}")

    def _share(self, position: int, column: Column, cell: str) -> Amount | None:
        """The units that do this work in the task's duration. Bare work is in hours."""
        scratch = self._times.scratch_copy()
        work = scratch.span(cell, scratch.unit_of(column) or scratch.hour)
        duration: Exact | None = self._tasks.duration(position)
        return rounded(Fraction(work, duration)) if duration else None

    def _in_columns(
        self, table: Table, row: Row, columns: Sequence[Column]
    ) -> list[tuple[str, Amount]]:
        amounts = {x: table.read(row, x, self._reader.amount) for x in columns}
        return [
            (self._pool.need(x.heading, table.place(row, x)).name, n)
            for x, n in amounts.items()
            if n
        ]

    def _add(self, position: int, pairs: list[tuple[str, Amount]]) -> None:
        demands = self.demands.setdefault(position, {})
        for name, amount in pairs:
            demands[name] = (
                rounded(exact(demands[name]) + exact(amount)) if name in demands else amount
            )


def _all(table: Table, column: Column, fits: Callable[[str], object]) -> bool:
    """Whether nearly all of a column's first cells fit."""
    cells = table.sample(column)[:100]
    return bool(cells) and 10 * sum(bool(fits(cell)) for cell in cells) >= 9 * len(cells)
