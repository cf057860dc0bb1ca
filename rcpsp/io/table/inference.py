"""Roles for the columns whose headings give none, from what their cells hold.

A column that looks as if it changes the schedule is either read or refused, never passed over.
"""

from collections.abc import Callable

from rcpsp.io.dates import possible_dates
from rcpsp.io.numerals import is_number
from rcpsp.io.table.grid import Row, Unreadable
from rcpsp.io.table.headings import Column, Table
from rcpsp.io.table.identity import LINK_ROLES
from rcpsp.io.table.list_cells import is_flag, says_nothing, split
from rcpsp.io.table.references import Evidence, RowReferences
from rcpsp.io.table.roles import concepts, hints_at_links, is_unrelated
from rcpsp.io.vocabulary import key_of, meaning

_DIRECTIONS = ("predecessors", "successors", "ignore")


def infer_roles(table: Table, rows: RowReferences, has_duration: Callable[[Row], bool]) -> None:
    """Give roles to unknown columns of links, link kinds and constraints; take none."""
    for column in table.undecided():
        _review_heading(table, rows, column)
    for column in table.undecided():
        if table.role(column) in (None, "task_type"):
            _by_words(table, column)
    for column in table.undecided():
        if table.role(column) is None:
            _as_links(table, rows, column, has_duration)
    for column in table.undecided():
        _refuse_beside_links(table, column)


def _links(table: Table) -> list[Column]:
    return [x for role in LINK_ROLES for x in table.peek(role) if not table.is_empty(x)]


def _cells(table: Table, column: Column) -> list[str]:
    return [cell for cell in table.sample(column) if not says_nothing(cell)]


def _share(table: Table, column: Column, topic: str) -> float:
    """Of its cells, those that list only words of the topic."""
    cells = _cells(table, column)
    fitting = sum(all(meaning(topic, x, table.languages) for x in split(c, ",;")) for c in cells)
    return fitting / len(cells) if cells else 1


def _review_heading(table: Table, rows: RowReferences, column: Column) -> None:
    """Some headings mean one thing or another, and the cells say which."""
    role = table.role(column)
    if role == "other_links" and not _links(table):
        table.give(column, "successors" if "succ" in key_of(column.heading) else "predecessors")
    elif role == "link_kind" and _share(table, column, "kind") < 0.5:
        table.give(column, None)
    elif role == "constraint" and _share(table, column, "constraint") < 0.5:
        table.give(column, role if table.peek("constraint_date") else None)
    elif role in ("active", "inactive") and not any(map(is_flag, table.sample(column))):
        table.give(column, None)
    elif role == "parent" and not _links(table):
        found = rows.evidence(column, rows.key_of(column))
        if len(found.pairs) > found.fitting:  # a task has one group, but many predecessors
            table.give(column, "predecessors")


def _by_words(table: Table, column: Column) -> None:
    cells = _cells(table, column)
    if not cells or is_number(cells[0]):
        return
    is_english = any(meaning("kind", x) and key_of(x)[:1] in "fs" for x in split(cells[0], ",;"))
    if _links(table) and (is_english or table.languages) and _share(table, column, "kind") > 0.5:
        table.give(column, "link_kind")
    elif _share(table, column, "constraint") > 0.5:
        table.give(column, "constraint")
        following = [x for x in table.undecided() if x.position == column.position + 1]
        if following and table.role(following[0]) is None and not table.peek("constraint_date"):
            table.give(following[0], "constraint_date")


def _as_links(
    table: Table, rows: RowReferences, column: Column, has_duration: Callable[[Row], bool]
) -> None:
    cells = _cells(table, column)
    is_bare = all(map(is_number, cells))
    is_hinted = hints_at_links(column.heading) and not is_unrelated(column.heading)
    if not cells or (not is_hinted and _is_something_else(column, is_bare)):
        return
    found = rows.evidence(column, rows.key_of(column, numbers_too=False))
    links = _links(table)
    before = [x for x in links if x.position == column.position - 1]
    if before and not column.heading and found.share >= 0.5:
        table.give(column, table.role(before[0]))  # the list runs on
    elif found.share < 0.5:
        is_unread = any(isinstance(cell, Unreadable) for cell in cells) and not links
        if is_hinted and not links and not all(map(is_flag, cells)):
            table.doubt(column, "it is headed as links, but names no tasks", *_DIRECTIONS)
        elif is_unread and not is_unrelated(column.heading):
            table.doubt(column, "it has formulas or errors in place of values", "ignore")
    elif all(not has_duration(table.rows[x]) for _, x in found.pairs) and not table.peek("parent"):
        table.give(column, "parent")
    elif links:
        _beside_known_links(table, rows, column, found, is_bare and not is_hinted)
    elif role := _direction(table, column, found, is_bare and not is_hinted):
        table.give(column, role)
    elif is_hinted or _has_a_gap(table, column):
        roles = (*_DIRECTIONS[:2], "resource", "ignore") if is_bare else _DIRECTIONS
        table.doubt(column, "it names other rows, so it may hold links", *roles)


def _is_something_else(column: Column, is_bare: bool) -> bool:
    if "(" in column.heading and "link" in key_of(column.heading):
        return True  # Jira's other kinds of link, such as Relates
    is_crew = "crew" in concepts(column.heading.rstrip("s0123456789")) or "[#" in column.heading
    return is_bare and (is_crew or is_unrelated(column.heading))


def _has_a_gap(table: Table, column: Column) -> bool:
    """Some task comes first, so a column of links has a cell that names none."""
    return any(not x or x == "0" or says_nothing(x) for x in table.cells(column))


def _direction(table: Table, column: Column, found: Evidence, is_bare: bool) -> str | None:
    """Tables list a task after those that it waits for. Small demands look like ids, but repeat."""
    named = {target for _, target in found.pairs}
    if is_bare and found.cells > 1 and (len(named) < 2 or 3 * len(named) < found.cells):
        return None
    if is_bare and found.share < 0.75:
        return None
    if all(target < row for row, target in found.pairs):
        return "predecessors"
    is_forward = all(target > row for row, target in found.pairs) and not column(
        table.rows[-1]
    ).strip("0-")
    return "successors" if is_forward and (found.cells > 2 or not is_bare) else None


def _beside_known_links(
    table: Table, rows: RowReferences, column: Column, found: Evidence, is_bare: bool
) -> None:
    """A second column that names rows may repeat the links, add to them, or mean neither."""
    known = {frozenset(x) for each in _links(table) for x in rows.evidence(each).pairs}
    repeats = known.issuperset(map(frozenset, found.pairs)) and (found.cells > 2 or not is_bare)
    if repeats and found.share == 1 and not found.has_details:
        table.give(column, "other_links")
    elif not is_bare or (found.cells > 2 and _direction(table, column, found, is_bare)):
        roles = (*_DIRECTIONS[:2], "parent", *(["resource"] if is_bare else []), "ignore")
        table.doubt(column, "it names other rows, so it may hold links", *roles)


def _refuse_beside_links(table: Table, column: Column) -> None:
    """Times that stand only in rows with links may be their lags."""
    role, links = table.role(column), _links(table)
    beside = {x.position + 1 for x in (*links, *table.peek("link_kind"))}
    is_signed = any(x[0] in "+-" and x[1:2].isdigit() for x in table.sample(column))
    is_after_kinds = any(x.position + 1 == column.position for x in table.peek("link_kind"))
    is_suspect = role is None and column.position in beside and (is_signed or is_after_kinds)
    if not links or not (role == "wait" or (is_suspect and not is_unrelated(column.heading))):
        return
    filled = [row for row in table.rows if column(row).strip("0") and not says_nothing(column(row))]
    are_times = all(
        column(row).lstrip("+-")[:1].isdigit() and not possible_dates(column(row)) for row in filled
    )
    if filled and are_times and all(any(x(row) for x in links) for row in filled):
        table.doubt(column, "it may hold the links' lags", "lag", "lead", "ignore")
