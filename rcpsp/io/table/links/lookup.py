"""What the links of a task table refer to, and what a lag with no unit counts."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from rcpsp.io.faults import option
from rcpsp.io.table.column import Column
from rcpsp.io.table.grid import as_label, folded
from rcpsp.io.table.layout.references import RowReferences
from rcpsp.io.table.layout.sheets import EVERY_ROW, EVERY_TASK, Layout
from rcpsp.io.table.links.cells import LinkReader, Reference
from rcpsp.io.table.links.sources import (
    LinkColumn,
    Stated,
    as_arrows,
    attach_details,
    bare_lags,
    in_columns,
    in_table,
)
from rcpsp.io.table.tasks import KeyColumns, Task
from rcpsp.io.table.times.durations import Durations
from rcpsp.io.table.times.spans import TimeReader
from rcpsp.io.table.times.timetables import Timetables


class TaskLinks:
    """Finds tasks by what cells call them, and gathers the links of the whole file."""

    def __init__(
        self,
        layout: Layout,
        tasks: Sequence[Task],
        keys: KeyColumns,
        rows: RowReferences,
        times: TimeReader,
        durations: Durations,
        timetables: Timetables,
    ) -> None:
        self._layout, self._table, self._tasks, self._keys = layout, layout.tasks, tasks, keys
        self._rows, self._times, self._durations = rows, times, durations
        self._timetables = timetables
        if keys.id is None:
            self._count_empty_rows()
        self.reader = self._reader([task.id for task in tasks], counted=keys.id is None)

    @cached_property
    def for_other_tables(self) -> LinkReader:
        """Where no column is headed as ids or as names, other tables may use any unique one."""
        rows, id, name = self._rows, self._keys.id, self._keys.name
        if (id and name) or not (self._layout.unused or len(self._layout.tables) > 1):
            return self.reader
        texts = [x for x in rows.keys if not rows.is_numeric(x)]
        if name is None and texts:  # ids stand before names
            name = texts.pop(1 if id is None and len(texts) > 1 else 0)
        numbers = [x for x in rows.keys if self._table.role(x) == "serial" and rows.is_numeric(x)]
        key = None if id else next(iter(numbers + texts), None)
        ids = [as_label(key(x.row)) if key else x.id for x in self._tasks]
        names = [name(x.row) if name else "" for x in self._tasks]
        return self._reader(ids, counted=not (id or key), names=names)

    def reader_for(self, column: Column) -> LinkReader:
        """One that knows the tasks as this column calls them."""
        key = self._rows.key_of(column)
        if key is None:
            return self.reader
        self._table.claim(key, self._table.taken.get(key, "alias"))
        return self._reader([as_label(key(task.row)) for task in self._tasks], counted=False)

    def stated(self, details: dict[Column, str]) -> list[Stated]:
        table, keys = self._table, self._keys
        columns = [self._column(column) for column in keys.links]
        attach_details(details, columns)
        for column, role in details.items() if not columns else ():
            if role != "link_kind" and any(cell.strip("0") for cell in table.cells(column)):
                table.doubt(column, "it holds lags, but no column holds links", "ignore")
        plain = list(in_columns(self._tasks, [each for each in columns if not each.has_details]))
        full = list(in_columns(self._tasks, [each for each in columns if each.has_details]))
        for each in self._layout.others["links"]:
            full += in_table(each, self.for_other_tables, self._times)
        if full and plain:  # where both list a link, one that names only the task adds nothing
            known = {(Reference(x.position), each.successor) for each in full for x in each.links}
            plain = [
                each._replace(links=[x for x in each.links if (x, each.successor) not in known])
                for each in plain
            ]
        labels = [x for x in (keys.id, keys.name, *table.undecided()[:1]) if x]
        return [*plain, *full] or as_arrows(table, self._tasks, labels)

    def pairs(self) -> set[tuple[int, int]]:
        """The tasks that the table's own columns link, the upper one first."""
        return {
            (min(position, link.position), max(position, link.position))
            for position, links in self._tentative([task.id for task in self._tasks])
            for link in links or ()
        }

    def _reader(self, ids: list[str], *, counted: bool, names: Sequence[str] = ()) -> LinkReader:
        names = names or [task.name or "" for task in self._tasks]
        reader = LinkReader(ids, names, self._times, counted=counted)
        reader.unit = self._durations.unit
        reader.decimal_comma = self._table.sheet.delimiter == ";"
        reader.duration = lambda position: self._durations.stated(self._tasks[position].row)
        reader.timetable = self._timetables.find
        return reader

    def _column(self, column: Column) -> LinkColumn:
        reader = self.reader_for(column)
        self._check_spill(column, reader)
        is_open = not self._times.unit_in(column.hint) and self._durations.all_have_units
        if is_open and (lags := bare_lags(self._table, column)):
            hour, role = self._times.hour, self._table.taken[column].replace("_", " ")
            longest = max(self._durations.stated(task.row) or 0 for task in self._tasks[:1000])
            are_days_in_hours = all((lag * hour).denominator == 1 for lag in lags)
            is_long = all(lag % 4 == 0 for lag in lags) and max(lags) > max(longest, 4)
            if self._layout.is_protrack:
                self._times.notes.append("a lag with no unit is in hours, as ProTrack writes it")
                reader = reader.counting_in(hour)
            elif are_days_in_hours or is_long:
                cause = f"the durations have units, but a lag of {max(lags)} has none"
                self._table.doubt(column, cause, f"{role} (hours)", f"{role} (days)")
                self._table.claim(column, role)
        return LinkColumn(self._table, column, reader, self._times)

    def _check_spill(self, column: Column, reader: LinkReader) -> None:
        """In a CSV file, `1,2` without quotation marks pushes the rest of its row one column on."""
        table = self._table
        for row, following in table.spills(column):
            if following not in self._keys.links and reader.links_in(following(row)):
                table.fault(row, column, table.spill_cause(row, following))

    def _count_empty_rows(self) -> None:
        """Without ids, links count the tasks, or all rows as MS Project and Smartsheet do."""
        tasks, header = self._tasks, self._table.header.number
        by_row = [str(task.row.number - header) for task in tasks]
        given = set(map(folded, self._times.options.columns))
        if EVERY_TASK in given or any(len(task.rows) > 1 for task in tasks):
            return
        if EVERY_ROW not in given:
            if by_row == [task.id for task in tasks]:
                return
            as_tasks, as_rows = self._targets([task.id for task in tasks]), self._targets(by_row)
            if as_rows is None or as_rows == as_tasks:
                return
            if as_tasks is not None:
                advice = " or ".join(option("column", f"id={x}") for x in (EVERY_ROW, EVERY_TASK))
                cause = "no column has ids, so links may count every row or only those with a task"
                self._table.faults.add(f"{cause}; add {advice}")
                return
        for task, id in zip(tasks, by_row, strict=True):
            task.id = id

    def _targets(self, ids: list[str]) -> list[list[int]] | None:
        """What the links name under this numbering; None if it makes some impossible."""
        targets = []
        for position, links in self._tentative(ids):
            if links is None or any(link.position == position for link in links):
                return None
            targets.append([link.position for link in links])
        return targets

    def _tentative(self, ids: list[str]) -> Iterator[tuple[int, list[Reference] | None]]:
        """Each cell's links under these ids, with its task's position. Nothing is recorded."""
        names = [task.name or "" for task in self._tasks]
        reader = LinkReader(ids, names, self._times.scratch_copy(), counted=self._keys.id is None)
        for column in self._keys.links:
            for position, task in enumerate(self._tasks):
                if (cell := column(task.row)) not in ("", "0"):
                    yield position, reader.links_in(cell)
