"""From the sheets of a table to a project."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple, cast

from rcpsp.io.faults import listed, located, note
from rcpsp.io.numerals import Exact
from rcpsp.io.table.demands import DemandColumns
from rcpsp.io.table.grid import Row, Sheet
from rcpsp.io.table.headings import Column
from rcpsp.io.table.layout import locate
from rcpsp.io.table.link_cells import LinkReader, Reference
from rcpsp.io.table.list_cells import is_nothing, parse_flag, split, unquoted
from rcpsp.io.table.outline import Outline
from rcpsp.io.table.precedence import read_links
from rcpsp.io.table.resources import ResourcePool
from rcpsp.io.table.tasks import KeyColumns, Task, gather
from rcpsp.io.table.times import TimeReader
from rcpsp.model import Activity, Calendar, InputError, Link, Mode, Project
from rcpsp.model.calendar import as_calendar
from rcpsp.model.values import Amount, as_amount, as_amounts, exact

_MOST_NOTES = 20


@dataclass(frozen=True, slots=True)
class Options:
    """What a table may leave unsaid; see `read`."""

    capacities: Mapping[str, Amount]
    hours_per_day: Exact
    days_per_week: Exact
    calendar: Calendar | None

    @classmethod
    def checked(
        cls, capacities: object, hours_per_day: object, days_per_week: object, calendar: object
    ) -> "Options":
        return cls(
            as_amounts(capacities, "capacity"),
            _as_share(hours_per_day, "hours_per_day", 24),
            _as_share(days_per_week, "days_per_week", 7),
            as_calendar(calendar),
        )


class _Way(NamedTuple):
    """One row's duration in days, and its demands."""

    duration: Exact | tuple[Exact, Exact]
    demands: dict[str, Amount]
    work: dict[str, Amount]


class _Rules(NamedTuple):
    """What a row says besides its ways and links. Times are in days."""

    release: Exact | None
    deadline: Exact | None
    fixed_start: Exact | None
    preemptive: bool | None
    group: list[str]


def read_project(sheets: Sequence[Sheet], name: str, options: Options) -> Project:
    """The project in a table. Notes on what was left out call it `name`."""
    notes: list[str] = []
    try:
        return _Reader(sheets, options, notes).project()
    finally:  # a column that was not used may be what explains a fault
        for message in list(dict.fromkeys(notes))[:_MOST_NOTES]:
            note(f"{name}: {message}")


class _Reader:
    """Reads every cell first, in days, because any of them may make the period finer."""

    def __init__(self, sheets: Sequence[Sheet], options: Options, notes: list[str]) -> None:
        table, resources = locate(sheets, notes)
        self._table, self._notes = table, notes
        self._keys = keys = KeyColumns.take_from(table)
        self._times = TimeReader(
            options.hours_per_day,
            options.days_per_week,
            options.calendar,
            decimal_point=table.sheet.delimiter != ";",
            notes=notes,
        )
        self._unit = self._unit_of(keys.duration, 1)
        roles = ("release", "deadline", "fixed_start", "preemptive", "group", "summary")
        self._columns = {role: table.take(role) for role in roles}
        self._units = {role: self._unit_of(self._columns[role], self._unit) for role in roles[:3]}
        self._pool = ResourcePool(self._times, options.capacities)
        if resources:
            resources.check_widths()
            self._pool.read_table(resources, self._unit)
        self._demands = DemandColumns(table, self._pool, all_listed=resources is not None)
        unused = [*table.unused(), *(resources.unused() if resources else ())]
        if unused:
            headings = dict.fromkeys(column.heading or str(column) for column in unused)
            notes.append(f"columns not used: {listed(list(headings), most=50)}")
        self._tasks = gather(table, keys, self._demands, notes)
        self._outline = Outline(table, self._tasks, keys, notes)

    def project(self) -> Project:
        table, tasks = self._table, self._tasks
        table.check_widths()
        after = read_links(
            table, tasks, self._keys, self._outline, self._link_reader(), self._notes
        )
        rules = [self._rules(task.row) for task in tasks]
        ways = [self._ways(position, task) for position, task in enumerate(tasks)]
        resources = self._pool.resources(table)
        table.faults.raise_any()

        activities = []
        for position in self._outline.work:
            try:
                activities.append(self._activity(position, ways[position], after[position], rules))
            except InputError as error:
                table.fault(tasks[position].row, None, str(error))
        table.faults.raise_any()
        try:
            return Project(resources, activities, periods_per_day=self._times.periods_per_day)
        except InputError as error:
            for task in tasks:
                if task.id == error.activity:
                    raise InputError(f"{table.place(task.row)}: {error}", task.id) from None
            raise

    def _unit_of(self, column: Column | None, default: Exact) -> Exact:
        with located(self._table.place(self._table.header, column)):
            return self._times.unit_in(column.heading, default) if column else default

    def _link_reader(self) -> LinkReader:
        return LinkReader(
            [task.id for task in self._tasks],
            [task.name or "" for task in self._tasks],
            self._times,
            self._unit,
            counted=self._keys.id is None,
            decimal_comma=self._table.sheet.delimiter == ";",
        )

    def _rules(self, row: Row) -> _Rules:
        read, columns = self._table.read, self._columns
        return _Rules(
            read(row, columns["release"], partial(self._moment, "release")),
            read(row, columns["deadline"], partial(self._moment, "deadline")),
            read(row, columns["fixed_start"], partial(self._moment, "fixed_start")),
            read(row, columns["preemptive"], parse_flag),
            read(row, columns["group"], _headings) or [],
        )

    def _moment(self, role: str, cell: str) -> Exact | None:
        if is_nothing(cell):
            return None
        days = self._times.moment(
            cell, self._units[role], day_end=role == "deadline", exact=role == "fixed_start"
        )
        if days < 0 and role != "release":
            raise InputError("it is before the project's start")
        return max(days, 0)

    def _ways(self, position: int, task: Task) -> list[_Way]:
        table, keys = self._table, self._keys
        if self._outline.is_summary(position):
            self._check_summary(task)
            return []
        if (summary := self._columns["summary"]) and summary(task.row).lower() == "yes":
            table.fault(task.row, summary, "no WBS or Outline Level column puts tasks under it")
        shared = filter(
            None, [keys.name, keys.wbs, keys.level, *keys.links, *self._columns.values()]
        )
        for column in shared if len(task.rows) > 1 else ():
            for row in task.rows[1:]:
                if column(row) not in ("", column(task.row)):
                    table.fault(
                        row, column, f"it differs from the first mode, in row {task.row.number}"
                    )
        return [self._way(row, ranges=len(task.rows) == 1) for row in task.rows]

    def _way(self, row: Row, *, ranges: bool) -> _Way:
        table, column = self._table, self._keys.duration
        if not column(row):
            table.fault(row, column, "the duration is missing; write 0 for a milestone")
        duration = table.read(row, column, partial(self._times.duration, unit=self._unit))
        way = _Way(duration or 0, self._demands.demands(row), self._demands.work(row))
        if not ranges and (way.work or isinstance(way.duration, tuple)):
            table.fault(row, column, "a mode has one duration, and neither a range nor work")
        return way

    def _check_summary(self, task: Task) -> None:
        pinned = self._columns["fixed_start"]
        if pinned and pinned(task.row) and not is_nothing(pinned(task.row)):
            self._table.fault(
                task.row, pinned, "a group cannot have a fixed start; give it a release"
            )
        if any(column(task.row) not in ("", "0") for column in self._demands.columns):
            place = self._table.place(task.row)
            self._notes.append(f"{place} is a group, not work, so its resources are not used")

    def _activity(
        self, position: int, ways: list[_Way], after: list[Reference], rules: Sequence[_Rules]
    ) -> Activity:
        tasks, periods = self._tasks, self._times.periods
        task, own, summaries = tasks[position], rules[position], self._outline.above(position)
        binding = [own, *(rules[summary] for summary in reversed(summaries))]
        deadlines = [periods(each.deadline) for each in binding if each.deadline is not None]
        return Activity(
            task.id,
            **self._fields(task, ways),
            after=[Link(tasks[source].id, kind, periods(lag)) for source, kind, lag in after],
            name=task.name,
            preemptive=next((x.preemptive for x in binding if x.preemptive is not None), False),
            release=max(periods(each.release or 0) for each in binding),
            deadline=min(deadlines, default=None),
            fixed_start=None if own.fixed_start is None else periods(own.fixed_start),
            group=[
                *(tasks[summary].name or tasks[summary].id for summary in summaries),
                *own.group,
            ],
        )

    def _fields(self, task: Task, ways: list[_Way]) -> dict[str, Any]:
        """An activity's `duration`, `demands` and `work`, or its `modes`."""
        periods, mode = self._times.periods, self._keys.mode
        duration, demands, work = ways[0]
        if isinstance(duration, tuple):
            total = {name: self._work_in_periods(name, amount) for name, amount in work.items()}
            return {"duration": tuple(map(periods, duration)), "demands": demands, "work": total}
        if len(ways) > 1 or (mode and mode(task.row).isdigit() and not work):
            return {
                "modes": [Mode(periods(cast(Exact, way.duration)), way.demands) for way in ways]
            }
        return {"duration": periods(duration), "demands": demands, "work": work}

    def _work_in_periods(self, resource: str, amount: Amount) -> Exact:
        scale = self._times.periods(self._unit) if self._pool.is_renewable(resource) else 1
        return exact(amount) * scale


def _headings(cell: str) -> list[str]:
    return [] if is_nothing(cell) else [unquoted(heading) for heading in split(cell, ">")]


def _as_share(value: object, what: str, most: int) -> Exact:
    amount = as_amount(value, what)
    if not 0 < amount <= most:
        raise InputError(f"{what} must be above 0 and at most {most}, not {amount}")
    return exact(amount)
