"""Which sheet holds the tasks, and where links, assignments, resources and timetables stand."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from rcpsp.io.faults import Faults, listed
from rcpsp.io.table.column import Choice
from rcpsp.io.table.grid import Row, Sheet, folded
from rcpsp.io.table.headings import MOST_TITLE_ROWS, Table
from rcpsp.io.table.layout import roles
from rcpsp.io.table.layout.header_rows import (
    find_header,
    starts_with_digit,
    timing,
    with_one_header,
)
from rcpsp.io.vocabulary import meaning
from rcpsp.model.errors import InputError

EVERY_ROW, EVERY_TASK = "@row", "@task"
"""In place of a heading, for `id`: links count all rows, or only those that hold a task."""

_USUAL_TITLE_ROWS = 8
_KINDS = {
    "timetables": roles.TIMETABLES,
    "resources": roles.RESOURCES,
    "links": roles.LINKS,
    "assignments": roles.ASSIGNMENTS,
}


@dataclass(slots=True)
class Layout:
    """The task table, the other tables by their kind, and the sheets that hold none."""

    tasks: Table
    others: dict[str, list[Table]] = field(default_factory=lambda: {kind: [] for kind in _KINDS})
    unused: list[Sheet] = field(default_factory=list)

    @property
    def resources(self) -> Table | None:
        return next(iter(self.others["resources"]), None)

    @property
    def tables(self) -> list[Table]:
        return [self.tasks, *(table for each in self.others.values() for table in each)]

    @property
    def is_protrack(self) -> bool:
        """ProTrack's workbooks, in which the OR&S database is kept, have habits of their own."""
        headings = {folded(cell) for cell in self.tasks.header.cells}
        return headings >= {"baseline start", "resource demand", "successors"}


def locate(sheets: Sequence[Sheet], choices: Mapping[str, Choice], notes: list[str]) -> Layout:
    """The other tables may stand above or below the tasks, or on sheets of their own."""
    ignored = {folded(name) for name, choice in choices.items() if choice.role == "ignore"}
    shown = [x for x in sheets if x.rows and (x.name is None or folded(x.name) not in ignored)]
    if not shown:
        raise InputError("it has no tasks: it is empty")
    finder = _Finder(choices)
    sheet, header = finder.task_header(shown)
    _check_choices(sheets, choices, sheet.rows[header])
    (_, own), *below = finder.blocks(sheet.rows[header:])
    above = sheet.rows[:header]
    rows = with_one_header(above[-1] if above else None, own, finder.tasks)
    layout = Layout(Table(sheet, rows, finder.tasks, Faults()))
    titles, *blocks = finder.blocks([Row(0, []), *above])
    if len(titles[1]) > _USUAL_TITLE_ROWS + 1:
        notes.append(
            f"the {len(titles[1]) - 1} rows above the headings in row {own[0].number} are not used"
        )
    finder.add(layout, sheet, [*below, *blocks])
    others = [other for other in shown if other is not sheet]
    for other in sorted(others, key=lambda other: "resource" not in str(other.name).lower()):
        if finder.is_task_sheet(other) or not finder.add(
            layout, other, finder.blocks([Row(0, []), *other.rows])[1:]
        ):
            layout.unused.append(other)
    return layout


def working_hours(sheets: Sequence[Sheet]) -> int | None:
    """The hours of a working day, from a sheet that says yes or no to each of the 24."""
    for sheet in sheets:
        rows = [row.cells for row in sheet.rows[:30] if re.match(r"\d+:00 - \d+:00", row.cells[0])]
        if len(rows) == 24:
            return sum(meaning("flag", "".join(cells[1:2])) == "yes" for cells in rows) or None
    return None


class _Finder:
    def __init__(self, choices: Mapping[str, Choice]) -> None:
        self.tasks = roles.TASKS.given(choices)
        self._kinds = {kind: headings.given(choices) for kind, headings in _KINDS.items()}

    def task_header(self, sheets: Sequence[Sheet]) -> tuple[Sheet, int]:
        """The first sheet with durations and links, or else the first with durations."""

        def merit(found: tuple[Sheet, int]) -> tuple[bool, bool, int, bool]:
            cells = found[0].rows[found[1]].cells
            known = self.tasks.roles(cells)
            is_linked = timing(known) > 0 and bool(known & {"predecessors", "successors"})
            return self._kind(cells) is None, is_linked, timing(known), len(known) > 1

        return max(((sheet, self._header(sheet.rows)) for sheet in sheets), key=merit)

    def is_task_sheet(self, sheet: Sheet) -> bool:
        return timing(self.tasks.roles(sheet.rows[self._header(sheet.rows)].cells)) == 2

    def blocks(self, rows: Sequence[Row]) -> list[tuple[str | None, list[Row]]]:
        """The rows, cut before each heading row of another table, with that table's kind."""
        blocks: list[tuple[str | None, list[Row]]] = [(None, [rows[0]])]
        for row in rows[1:]:
            last = blocks[-1][1]
            if any(cell[:1].isdigit() for cell in row.cells) or row.cells == last[0].cells:
                last.append(row)
            elif (kind := self._kind(row.cells)) and not _is_second_header(row, last):
                blocks.append((kind, [row]))
            else:
                last.append(row)
        return blocks

    def add(self, layout: Layout, sheet: Sheet, blocks: list[tuple[str | None, list[Row]]]) -> bool:
        """Whether any of the blocks is of use. Only the first table of resources is."""
        count = len(layout.tables)
        for kind, rows in blocks:
            if kind and not (
                kind == "resources" and layout.resources and sheet is not layout.tasks.sheet
            ):
                headings = self._kinds[kind]
                table = Table(
                    sheet, with_one_header(None, rows, headings), headings, layout.tasks.faults
                )
                layout.others[kind].append(table)
        return len(layout.tables) > count

    def _header(self, rows: Sequence[Row]) -> int:
        return find_header(rows[:MOST_TITLE_ROWS], self.tasks)

    def _kind(self, cells: Sequence[str]) -> str | None:
        """The kind of table, other than tasks, that has these headings."""
        if sum(map(bool, cells)) < 2 or timing(self.tasks.roles(cells)) == 2:
            return None
        found = {kind: headings.roles(cells) for kind, headings in self._kinds.items()}
        links, resources = found["links"], found["resources"]
        is_timed = timing(self.tasks.roles(cells)) > 0
        of_tasks = bool(found["assignments"] & {"id", "name"})
        if found["timetables"] >= {"timetable", "work"} and not of_tasks:
            return "timetables"
        if links & {"predecessors", "successors"}:
            ends = len(links & {"predecessors", "successors"}) + bool(links & {"id", "name"})
            return "links" if ends > 1 and not is_timed else None
        if links >= {"from", "to"} and not resources & {"name"} and not is_timed:
            return "links"
        if of_tasks:
            return "assignments" if "resources" in found["assignments"] else None
        is_named = any(roles.concepts(cell) & {"resources", "resource_id"} for cell in cells)
        details = {"capacity", "person", "leave"} | (
            {"type", "rate", "cost_rate"} if is_named else set()
        )
        return "resources" if resources & {"name", "id"} and resources & details else None


def _is_second_header(row: Row, before: Sequence[Row]) -> bool:
    return len(before) == 1 and bool(before[0].cells) and row.number == before[0].number + 1


def _check_choices(sheets: Sequence[Sheet], choices: Mapping[str, Choice], header: Row) -> None:
    if not choices:
        return
    known = {folded(x.name or "") for x in sheets} | {EVERY_ROW, EVERY_TASK}
    known.update(map(folded, _possible_headings(sheets)))
    for name in choices:
        if folded(name) not in known and not re.fullmatch("column [a-z]{1,3}", folded(name)):
            headings = listed([cell for cell in header.cells if cell], most=50)
            raise InputError(
                f"a role is given for the unknown column {name!r}; the headings are {headings}"
            )


def _possible_headings(sheets: Sequence[Sheet]) -> Iterator[str]:
    for sheet in sheets:
        for position, row in enumerate(sheet.rows):
            if position < MOST_TITLE_ROWS or not any(map(starts_with_digit, row.cells)):
                yield from row.cells
        for upper, lower in pairwise(sheet.rows[:MOST_TITLE_ROWS]):
            yield from map(" ".join, zip(upper.cells, lower.cells, strict=False))
