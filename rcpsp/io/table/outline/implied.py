"""Outlines that no column states: by indentation, levels, dotted ids, or dates that span others.

Taking work for a summary would lose it, so each sign counts only if the rows that it makes parents
look like summaries, and have no links to the rows under them.
"""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from itertools import pairwise

from rcpsp.io.dates import order_of, possible_dates
from rcpsp.io.table.column import Column
from rcpsp.io.table.grid import Indented, Row
from rcpsp.io.table.headings import Table
from rcpsp.io.table.outline.stated import Parents, can_be_summaries, nested
from rcpsp.io.table.tasks import KeyColumns, Task, row_numbers
from rcpsp.io.table.times.durations import Durations

_FLAT = "flat"
_MOST_IN_A_GROUP = 500


def implied_parents(
    table: Table,
    tasks: Sequence[Task],
    keys: KeyColumns,
    durations: Durations,
    linked: Callable[[], set[tuple[int, int]]],
    notes: list[str],
) -> Parents:
    """`linked` gives the pairs of tasks that a link joins, the upper one first."""
    rows = [task.row for task in tasks]
    if any(column.hint == _FLAT for column in table.columns):
        return [None] * len(rows)
    for column, sign, parents in _candidates(table, rows, keys, durations, linked):
        under = [parent for parent in parents if parent is not None]
        are_blank = not any(durations.is_given(rows[parent]) for parent in under)
        are_wide = len(set(under)) < len(under) and can_be_summaries(tasks, parents, durations)
        pairs = ((parent, i) for i, parent in enumerate(parents))
        if under and (are_blank or are_wide) and linked().isdisjoint(pairs):
            if column not in table.taken:
                table.claim(column, str(table.role(column)))
            advice = table.advice(column, f"{table.taken[column]} ({_FLAT})")
            summaries = row_numbers([rows[parent] for parent in sorted(set(under))])
            notes.append(
                f"by {sign}, rows {summaries} are groups and not work; if not, add {advice}"
            )
            return parents
        if sign == "their indentation":
            notes.append(
                "some names are indented, but every row counts as work; "
                "to make groups of summary rows, add a WBS or Outline Level column"
            )
    return [None] * len(rows)


def _candidates(
    table: Table,
    rows: Sequence[Row],
    keys: KeyColumns,
    durations: Durations,
    linked: Callable[[], set[tuple[int, int]]],
) -> Iterator[tuple[Column, str, Parents]]:
    staff = [x for x, role in table.taken.items() if role in ("resources", "resource", "assignees")]
    for column in filter(None, [keys.name, keys.id]):
        depths = [x.depth if isinstance(x, Indented) else 0 for x in map(column, rows)]
        if len(set(depths)) > 1:
            yield column, "their indentation", nested(depths)
    for column in table.peek("depth"):
        levels = [int(x) for x in map(column, rows) if x.isdecimal() and len(x) < 3]
        steps = [b - a for a, b in pairwise(levels)]
        is_outline = len(levels) == len(rows) > 1 and levels[0] == min(levels) and max(steps) == 1
        if is_outline and (min(steps) < 0 or steps[0] == 1):  # and not the floors of a building
            parents = nested(levels)
            if not any(x(rows[parent]) for parent in parents if parent is not None for x in staff):
                yield column, "their levels", parents
    if keys.id and any("." in cell for cell in table.sample(keys.id)):
        places = {x.removesuffix(".0").rstrip("."): i for i, x in enumerate(map(keys.id, rows))}
        above = (x.removesuffix(".0").rstrip(".").rpartition(".")[0] for x in map(keys.id, rows))
        yield keys.id, "their ids", [places.get(code) for code in above]
    starts, finishes = table.peek("start"), table.peek("finish")
    if starts and finishes and durations.all_have_units:  # as planning tools export them
        spans = _spans(table, rows, starts[0], finishes[0])
        is_free = [not any(column(row) for column in staff) for row in rows]
        yield starts[0], "their dates", _by_dates(spans, is_free, linked()) if spans else []


def _spans(table: Table, rows: Sequence[Row], *columns: Column) -> list[tuple[date, date]]:
    """Each row's first and last day, or nothing if any lacks one."""
    order = order_of(cell for column in columns for cell in table.sample(column))
    for each in [order] if order else ("month first", "day first"):
        ends = [[possible_dates(column(row), each) for column in columns] for row in rows]
        spans = [(min(first), min(last)) for first, last in ends if first and last]
        if len(spans) == len(rows) and all(first <= last for first, last in spans):
            return spans
    return []


def _by_dates(
    spans: Sequence[tuple[date, date]], is_free: Sequence[bool], linked: set[tuple[int, int]]
) -> Parents:
    """A summary has no resources, and lasts from the first to the last day of the rows after it."""
    parents: Parents = [None] * len(spans)
    tops: list[int] = []  # the rows below that have no parent yet, the nearest last
    summaries: set[int] = set()
    for position in reversed(range(len(spans))):
        first, last = spans[position]
        run: list[int] = []
        for other in reversed(tops) if is_free[position] and first < last else ():
            is_twin = spans[other] == (first, last) and not run and other not in summaries
            is_inside = first <= spans[other][0] and spans[other][1] <= last
            if (
                is_twin
                or not is_inside
                or (position, other) in linked
                or len(run) == _MOST_IN_A_GROUP
            ):
                break
            run.append(other)
        if run and (min(spans[x][0] for x in run), max(spans[x][1] for x in run)) == (first, last):
            summaries.add(position)
            for _ in run:
                parents[tops.pop()] = position
        tops.append(position)
    return parents
