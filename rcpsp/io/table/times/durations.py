"""Where a task's duration comes from: a column of its own, three estimates, its work or dates."""

import math
import re
from collections.abc import Callable
from fractions import Fraction
from typing import TypeAlias

from rcpsp.io.dates import has_time_of_day, possible_dates
from rcpsp.io.faults import listed, located, option
from rcpsp.io.numerals import Exact, is_number
from rcpsp.io.table.column import Column
from rcpsp.io.table.grid import Row, folded
from rcpsp.io.table.headings import Table
from rcpsp.io.table.layout.roles import ESTIMATES, is_unrelated
from rcpsp.io.table.list_cells import is_flag, parse_flag, says_nothing
from rcpsp.io.table.times.moments import MomentReader, working_days
from rcpsp.io.table.times.spans import TimeReader
from rcpsp.io.vocabulary import key_of, meaning, words_of
from rcpsp.model import Calendar, InputError

Duration: TypeAlias = Exact | tuple[Exact, Exact]
"""In days: a length, or a range."""

_ESTIMATE_LETTERS = ("a m b", "o m p", "to tm tp", "ta tm tb")
_EMPTY_IS_ZERO = "empty is 0"


class Durations:
    """Takes the columns that give durations. `unit` is the days in a bare 1 of the table."""

    def __init__(self, table: Table, times: TimeReader) -> None:
        self._table, self._times = table, times
        self._known: dict[tuple[str, type, Exact], Duration] = {}
        self._unit_column = table.take("duration_unit") or self._column_of_units()
        self._stated = table.take("duration")
        if self._stated and table.is_empty(self._stated) and table.rows:
            self._stated = None if self._has_other_source() else self._stated
        self._estimates = [] if self._stated else self._take_estimates()
        self._dates = [] if self._stated or self._estimates else self._take_dates()
        self._work = None if self._stated or self._estimates else table.take("work")
        if not self.columns:
            self._stated = table.claim(self._by_content(), "duration")
        self.column = self.columns[0]
        with located(table.place(table.header, self.column)):
            is_timed = self._stated or self._estimates
            self.unit: Exact = (times.unit_of(self.column) if is_timed else None) or 1
            self._work_unit = self._unit_of_work(self._work) if self._work else 1
        self._moments = [MomentReader(table, column, times, 1) for column in self._dates]
        marks = [*table.peek("milestone"), *table.peek("task_type")]
        self._marks = [(column, table.role(column)) for column in marks]

    @property
    def columns(self) -> list[Column]:
        return list(filter(None, [self._stated, *self._estimates, self._work, *self._dates]))

    @property
    def all_have_units(self) -> bool:
        cells = set(self._table.sample(self.column)) - {"0"} if self._stated else set()
        return bool(cells) and self.unit == 1 and all(map(self._times.has_unit, cells))

    def is_given(self, row: Row) -> bool:
        return any(column(row) for column in self.columns)

    def stated(self, row: Row) -> Exact | None:
        """The row's duration if that is a plain time. Nothing is recorded."""
        try:
            return self._times.scratch_copy().span(self.column(row), self.unit)
        except InputError:
            return None

    def read(self, row: Row, units: Callable[[], Exact]) -> Duration:
        """`units` gives how many work on the task. A fault is recorded, and gives 0."""
        table, cell = self._table, self.column(row)
        unit = table.read(row, self._unit_column, self._unit_named) or self.unit
        if self._stated and cell:
            if (key := (cell, type(cell), unit)) not in self._known:
                duration = table.read(row, self._stated, lambda text: self._duration(text, unit))
                if duration is None:
                    return 0
                self._known[key] = duration
            return self._known[key]
        if self._estimates and all(column(row) for column in self._estimates):
            return self._mean(row, unit)
        if self._work and cell:
            return table.read(row, self._work, lambda text: self._spread(text, units())) or 0
        if self._dates and all(column(row) for column in self._dates):
            return self._between_dates(row)
        if not self._is_milestone(row) and _EMPTY_IS_ZERO not in self.column.hint:
            empty = next(column for column in self.columns if not column(row))
            role = f"{table.taken[self.column]} ({_EMPTY_IS_ZERO})"
            advice = table.advice(self.column, role)
            table.fault(
                row, empty, f"the duration is missing; write 0 for a milestone, or add {advice}"
            )
        return 0

    def _duration(self, text: str, unit: Exact) -> Duration:
        is_zero = text in ("-", "\u2013", "\u2014") or meaning("task_type", text) == "milestone"
        return 0 if is_zero else self._times.duration(text, unit)

    def _unit_named(self, text: str) -> Exact:
        return self._times.span(f"1 {text}", 1)

    def _is_milestone(self, row: Row) -> bool:
        return any(
            is_flag(column(row)) and parse_flag(column(row))
            if role == "milestone"
            else meaning("task_type", column(row)) == "milestone"
            for column, role in self._marks
        )

    def _mean(self, row: Row, unit: Exact) -> Exact:
        low, likely, high = (
            self._table.read(row, column, lambda text: self._times.span(text, unit)) or 0
            for column in self._estimates
        )
        self._times.notes.append("each duration is (optimistic + 4 most likely + pessimistic) / 6")
        mean = Fraction(low + 4 * likely + high, 6)
        return self._table.read(row, self.column, lambda _: self._times.fitted(mean)) or 0

    def _spread(self, text: str, units: Exact) -> Exact:
        """Work over those who do it, rounded up to the minute."""
        minute = self._times.hour / 60
        days = Fraction(self._times.scratch_copy().span(text, self._work_unit), units or 1)
        self._times.notes.append(
            "each duration is the task's work, divided by its resources' units"
        )
        return self._times.fitted(math.ceil(days / minute) * minute)

    def _between_dates(self, row: Row) -> int:
        first, last = (
            self._table.read(row, column, reader.date)
            for column, reader in zip(self._dates, self._moments, strict=True)
        )
        start, finish = (column(row) for column in self._dates)
        if (
            not (first and last)
            or self._is_milestone(row)
            or (start == finish and has_time_of_day(start))
        ):
            return 0
        calendar = self._times.options.calendar
        if calendar is None:
            week = {6: "1111110", 7: "1111111"}.get(
                int(self._times.options.days_per_week), "1111100"
            )
            calendar = Calendar(first, week)
        self._times.notes.append(
            f"durations count the working days ({calendar.weekmask}) between dates"
        )
        days = working_days(calendar, first, last) if first <= last else 0
        is_sure = self._times.options.calendar or all(
            working_days(calendar, x, x) for x in (first, last)
        )
        if last < first:
            self._table.fault(row, self._dates[1], "it is before the task's start")
        elif not days or not is_sure:
            start_date = option("start-date", self._moments[0].earliest)
            self._table.faults.add(
                f"{self._dates[0]} and {self._dates[1]} give the durations, but some fall on days "
                f"off; say which days are worked, as in {start_date} --working-week 1111111"
            )
        return days

    def _has_other_source(self) -> bool:
        table = self._table
        filled = {table.role(column) for column in table.unused()}
        return "work" in filled or filled.issuperset(ESTIMATES) or filled >= {"start", "finish"}

    def _take_estimates(self) -> list[Column]:
        table = self._table
        by_key = {key_of(column.heading.partition("(")[0]): column for column in table.undecided()}
        for letters in map(str.split, _ESTIMATE_LETTERS):
            if by_key.keys() >= set(letters):
                for key, role in zip(letters, ESTIMATES, strict=True):
                    table.give(by_key[key], role)
        if all(map(table.peek, ESTIMATES)):
            return list(map(table.require, ESTIMATES))
        self._stated = table.take("likely")
        return []

    def _take_dates(self) -> list[Column]:
        """A release or a due date stands in, and keeps its own role too."""
        table, found = self._table, []
        for roles in (("start", "release"), ("finish", "due", "deadline")):
            columns = (x for role in roles for x in table.peek(role))
            dated = [x for x in columns if any(map(possible_dates, table.sample(x)[:20]))]
            found += dated[:1]
        if len(found) < 2 or {table.role(column) for column in found} == {"release", "deadline"}:
            return []
        for column in found:
            if (role := table.role(column)) in ("start", "finish"):
                table.claim(column, role)
        return found

    def _column_of_units(self) -> Column | None:
        """One whose cells all name a unit of time, beside the durations or under such a heading."""
        table = self._table
        stated = table.peek("duration")
        beside = {column.position + 1 for column in stated}
        for column in table.undecided():
            is_placed = column.position in beside or {"unit", "units"} & {*words_of(column.heading)}
            is_free = table.role(column) in (None, "units") and is_placed
            if is_free and all(meaning("unit", x, table.languages) for x in table.sample(column)):
                timed = (row for row in table.rows if any(x(row).strip("0") for x in stated))
                if all(map(column, timed)):  # tasks may be called D or H, but not all have links
                    if column.position in beside or not stated:
                        return table.claim(column, "duration_unit")
                    if any(meaning("unit", x) != "day" for x in table.sample(column)):
                        table.doubt(column, "it names units of time", "duration unit", "ignore")
        return None

    def _unit_of_work(self, column: Column) -> Exact:
        table = self._table
        unit = self._times.unit_of(column)
        if unit is None and "issue key" in map(folded, table.header.cells):
            return self._times.hour / 3600  # Jira exports seconds
        if unit is None and any(is_number(x) and x.strip("0") for x in table.sample(column)):
            table.doubt(column, "it does not say its unit", "work (hours)", "work (days)")
        return unit or 1

    def _by_content(self) -> Column:
        """The one column of times with units. Bare numbers could be anything, so the user says."""
        table = self._table
        samples = {
            x: [c for c in table.sample(x) if not says_nothing(c)] for x in table.undecided()
        }
        free = {x: cells for x, cells in samples.items() if cells and table.role(x) is None}
        timed = [x for x, cells in free.items() if all(map(self._times.has_unit, cells))]
        if len(timed) == 1 and not is_unrelated(re.sub("(?i)time", "", timed[0].heading)):
            return timed[0]
        numeric = [
            column
            for column, cells in samples.items()
            if table.role(column) in (None, *ESTIMATES, "wait")
            and 2 * sum(is_number(x) or self._times.has_unit(x) for x in cells)
            > len(table.rows[:500])
        ]
        numeric.sort(key=lambda column: column.position == table.columns[0].position)
        advice = " or ".join(table.advice(column, "duration") for column in numeric[:3])
        headings = listed([column.heading for column in table.columns if column.heading])
        seen = f"; the likeliest headings are {headings}" if headings else ""
        raise InputError(
            f"it has no 'Duration' column{seen}" + (f"; add {advice}" if advice else "")
        )
