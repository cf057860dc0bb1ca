"""From the sheets of a table to a project."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

from rcpsp.io.faults import note
from rcpsp.io.numerals import Exact
from rcpsp.io.table.account import account, leftovers
from rcpsp.io.table.activities import ActivityBuilder, Way
from rcpsp.io.table.column import Column
from rcpsp.io.table.constraints import Constraints
from rcpsp.io.table.grid import Row, Sheet
from rcpsp.io.table.layout.identity import LINK_ROLES, take_identity
from rcpsp.io.table.layout.inference import infer_roles
from rcpsp.io.table.layout.references import RowReferences
from rcpsp.io.table.layout.sheets import Layout, locate, working_hours
from rcpsp.io.table.links.lookup import TaskLinks
from rcpsp.io.table.links.precedence import Precedence
from rcpsp.io.table.links.sources import take_details
from rcpsp.io.table.options import Options
from rcpsp.io.table.outline.groups import Outline
from rcpsp.io.table.outline.implied import implied_parents
from rcpsp.io.table.outline.stated import find_parents
from rcpsp.io.table.resources.assignments import Assignments
from rcpsp.io.table.resources.costs import COST, Costs
from rcpsp.io.table.resources.demands import DemandColumns, reserve_known
from rcpsp.io.table.resources.listing import ResourceTable
from rcpsp.io.table.resources.pool import ResourcePool
from rcpsp.io.table.tasks import KeyColumns, gather, row_numbers
from rcpsp.io.table.times.durations import Durations
from rcpsp.io.table.times.spans import TimeReader
from rcpsp.io.table.times.timetables import Timetables
from rcpsp.model import InputError, Project
from rcpsp.model.limits import MAX_ACTIVITIES
from rcpsp.model.values import Amounts, exact

_MOST_NOTES = 20
_USUAL_HOURS = 8
_SAME_IN_ALL_MODES = {
    *("name", "wbs", "level", "parent", "group", "preemptive", "timetable", "weight", "due"),
    *("release", "deadline", "fixed_start", *LINK_ROLES),
}


class Opened(NamedTuple):
    """A project, and facts by name on how its table was read. Other formats have none."""

    project: Project
    account: Sequence[tuple[str, str]] = ()


def read_project(sheets: Sequence[Sheet], name: str, options: Options) -> Opened:
    """The project in a table. Notes on what was left out call it `name`."""
    notes: list[str] = []
    try:
        layout = locate(sheets, options.columns, notes)
        hours = working_hours(layout.unused) if options.hours_per_day == _USUAL_HOURS else None
        if hours not in (None, _USUAL_HOURS):
            notes.append(f"a day has {hours} hours, as the workbook's working hours say")
        with collector_paused():
            reader = _Reader(
                layout, replace(options, hours_per_day=hours) if hours else options, notes
            )
            return reader.opened()
    finally:  # a column that was not used may be what explains a fault
        for message in list(dict.fromkeys(notes))[:_MOST_NOTES]:
            note(f"{name}: {message}")


@contextmanager
def collector_paused() -> Iterator[None]:
    """Reading makes millions of objects that all stay, and collecting would double its time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


class _Reader:
    """Reads every cell first, in days, because any of them may make the period finer."""

    def __init__(self, layout: Layout, options: Options, notes: list[str]) -> None:
        self._layout, self._notes = layout, notes
        self._table = table = layout.tasks
        decimal_point = table.sheet.delimiter != ";"
        self._times = times = TimeReader(
            options, table.languages, decimal_point=decimal_point, notes=notes
        )
        if len(table.rows) > MAX_ACTIVITIES and not table.peek("mode"):
            raise InputError(f"it has more tasks than the limit of {MAX_ACTIVITIES:,}")
        self._pool = pool = ResourcePool(times)
        listed = [ResourceTable(each, pool, notes) for each in layout.others["resources"]]
        reserve_known(table, pool)
        self._durations = durations = Durations(table, times)
        self._timetables = Timetables(layout.others["timetables"], times, durations.unit)
        for each in listed:
            each.read(times, durations.unit, self._timetables, are_budgets=not layout.is_protrack)

        id, name = take_identity(table, times)
        references = RowReferences(table, times, id, name)
        infer_roles(table, references, durations.is_given)
        links = [column for role in LINK_ROLES for column in table.take_all(role)]
        mode, wbs, level, parent = map(table.take, ("mode", "wbs", "level", "parent"))
        self._keys = keys = KeyColumns(
            id, name, mode, wbs or self._id_as_wbs(id), level, parent, links
        )
        self._link_details = take_details(table)
        assigned = bool(layout.others["assignments"])
        self._demands = DemandColumns(table, pool, all_listed=bool(listed), assigned=assigned)
        self._costs = Costs(table, next(iter(listed), None), pool, times)

        self._tasks = tasks = gather(table, keys, durations, self._demands, notes)
        self._links = TaskLinks(layout, tasks, keys, references, times, durations, self._timetables)
        find = (self._links.reader_for(parent) if parent else self._links.reader).find
        parents = find_parents(table, tasks, keys, durations, find, notes) or implied_parents(
            table, tasks, keys, durations, cache(self._links.pairs), notes
        )
        self._outline = Outline(table, tasks, parents, notes)
        self._assignments = Assignments(
            pool, times, self._links.for_other_tables, lambda x: not self._outline.is_summary(x)
        )

    def opened(self) -> Opened:
        layout, table, tasks, outline = self._layout, self._table, self._tasks, self._outline
        rows, unit = [task.row for task in tasks], self._durations.unit
        constraints = Constraints(table, rows, self._times, unit, self._timetables)
        stated = self._links.stated(self._link_details)
        self._assignments.take_from_unused(layout)
        for each in layout.others["assignments"]:
            self._assignments.read(each, also_listed=self._demands.has_lists)
        ways = {position: self._ways(position) for position in outline.work}
        constraints.read_typed(lambda position: _only_duration(ways.get(position, ())))
        self._check_summaries(constraints)
        table.check_widths()
        self._notes[:0] = leftovers(layout)
        precedence = Precedence(
            stated, tasks, outline, lambda x: _only_duration(ways.get(x, ())[:1]) or 0, self._notes
        )
        demands = (way.demands for each in ways.values() for way in each)
        resources = self._pool.resources(demands, table.faults)
        timetables = self._timetables.built()
        table.faults.raise_any()
        if not ways and not self._is_as_written:
            raise InputError(
                "it has no tasks" + (" to schedule" if tasks else " under its headings")
            )

        builder = ActivityBuilder(
            table, tasks, outline, self._times, self._pool, unit, self._keys.mode
        )
        project = builder.project(ways, precedence, constraints, resources, timetables)
        groups = len(outline.summaries)
        return Opened(project, account(layout, project, unit, self._times.hour, groups))

    @property
    def _is_as_written(self) -> bool:
        """Whether the headings are those that `write` gives a project with no activities."""
        cells = self._table.header.cells
        return len(cells) == 3 and (cells[0], cells[1][:8], cells[2]) == (
            "ID",
            "Duration",
            "Predecessors",
        )

    def _id_as_wbs(self, id: Column | None) -> Column | None:
        return id if id and self._table.role(id) == "wbs" else None

    def _ways(self, position: int) -> list[Way]:
        table, task = self._table, self._tasks[position]
        if len(task.rows) == 1:
            return [self._way(position, task.row)]
        for column in (x for x, role in table.taken.items() if role in _SAME_IN_ALL_MODES):
            for row in task.rows[1:]:
                if column(row) not in ("", column(task.row)):
                    cause = f"it differs from the first mode, in row {task.row.number}"
                    table.fault(row, column, cause)
        ways = [self._way(position, row) for row in task.rows]
        for row, way in zip(task.rows, ways, strict=True):
            if way.work or isinstance(way.duration, tuple):
                cause = "a mode has one duration, and neither a range nor work"
                table.fault(row, self._durations.column, cause)
        return ways

    def _way(self, position: int, row: Row) -> Way:
        demands = self._demands.demands(row)
        for more in self._tasks[position].more:
            demands = Amounts({**demands, **self._demands.demands(more)})
        if assigned := self._assignments.demands.get(position):
            demands = Amounts({**demands, **assigned})
        duration = self._durations.read(row, partial(self._units, demands))
        if self._costs.count:
            cost = self._costs.of(row, None if isinstance(duration, tuple) else duration, demands)
            demands = Amounts({**demands, COST: cost}) if cost else demands
        return Way(duration, demands, self._demands.work(row))

    def _units(self, demands: Amounts) -> Exact:
        return sum(exact(x) for name, x in demands.items() if self._pool.is_renewable(name))

    def _check_summaries(self, constraints: Constraints) -> None:
        staffed = []
        for position in sorted(self._outline.summaries):
            row = self._tasks[position].row
            if "fixed_start" in constraints.fields[position]:
                self._table.fault(row, None, "a group cannot have a fixed start; give it a release")
            cells = [column(row) for column in self._demands.columns]
            if position in self._assignments.demands or any(x not in ("", "0") for x in cells):
                staffed.append(row)
        if staffed:
            rows = row_numbers(staffed)
            self._notes.append(f"a group is not work, so its resources are not used: rows {rows}")


def _only_duration(ways: Sequence[Way]) -> Exact | None:
    return ways[0].duration if len(ways) == 1 and not isinstance(ways[0].duration, tuple) else None
