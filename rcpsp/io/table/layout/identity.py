"""Which column holds the tasks' ids, and which their names."""

import re

from rcpsp.io.table.column import Column
from rcpsp.io.table.grid import as_label, folded
from rcpsp.io.table.headings import Table
from rcpsp.io.table.layout.references import RowReferences
from rcpsp.io.table.layout.roles import concepts, is_unrelated
from rcpsp.io.table.layout.sheets import EVERY_ROW, EVERY_TASK
from rcpsp.io.table.list_cells import is_flag
from rcpsp.io.table.times.spans import TimeReader
from rcpsp.io.vocabulary import words_of

LINK_ROLES = ("predecessors", "successors", "predecessor_details", "successor_details")

_WBS_CODE = re.compile(r"(?<![-+\d.])\d++(?:\.0*+\d++)++")
_ID_WORDS = {"id", "uid", "no", "nr", "ref", "code", "key", "row", "index", "unnamed"}


def take_identity(table: Table, times: TimeReader) -> tuple[Column | None, Column | None]:
    """The columns of ids and of names. Without the first, the rows count from 1."""
    for column in table.peek("summary"):
        if not all(map(is_flag, table.sample(column))):
            table.give(column, None if table.peek("name") else "name")  # as Jira has it
    links = [x for role in LINK_ROLES for x in table.peek(role) if not table.is_empty(x)]
    if {EVERY_ROW, EVERY_TASK}.intersection(map(folded, times.options.columns)):
        return None, table.take("name")
    id = table.take("id")
    if id is None or table.is_empty(id):
        id = _implied_id(table, links)
    name = table.take("name")
    id = id or _id_by_content(table, RowReferences(table, times, None, name), links)
    return id and table.claim(id, table.taken.get(id, "id")), name


def _implied_id(table: Table, links: list[Column]) -> Column | None:
    """WBS codes that links refer to, or one of the columns that are headed as names."""
    for wbs in table.peek("wbs")[:1]:
        cells = " ".join(cell for column in links for cell in table.cells(column))
        if set(table.cells(wbs)).intersection(_WBS_CODE.findall(cells)):
            return wbs
    names = [column for column in table.peek("name") if not table.is_empty(column)]
    for column in names:
        labels = [as_label(cell) for cell in table.cells(column) if cell]
        beside_a_name = len(names) > 1 and "task" in concepts(column.heading)
        if column.choice is None and (
            all(map(str.isdigit, labels)) or (beside_a_name and len(set(labels)) == len(labels))
        ):
            return table.claim(column, "id")
    return None


def _id_by_content(table: Table, rows: RowReferences, links: list[Column]) -> Column | None:
    """The column, whatever it is called, whose cells the links name."""
    keys = [x for x in rows.keys if x in table.undecided() and table.role(x) in (None, "serial")]
    unknown = [x for x in table.undecided() if table.role(x) is None]
    for key in keys:
        lists = links or [x for x in unknown if x != key and not is_unrelated(x.heading)]
        if not rows.is_numeric(key):
            if any(rows.key_of(column, numbers_too=False) == key for column in lists):
                return key
        elif _may_be_numbering(table, key) and _settle_numbering(table, rows, key, lists):
            return key
    return None


def _may_be_numbering(table: Table, column: Column) -> bool:
    is_whole = all(as_label(cell).isdigit() for cell in table.sample(column))
    is_other = is_unrelated(column.heading) or "crew" in concepts(column.heading)
    return is_whole and (_is_headed_as_id(table, column) or not is_other)


def _is_headed_as_id(table: Table, column: Column) -> bool:
    return table.role(column) == "serial" or not _ID_WORDS.isdisjoint(words_of(column.heading))


def _settle_numbering(table: Table, rows: RowReferences, key: Column, lists: list[Column]) -> bool:
    """Whether a column of distinct whole numbers holds the ids. If it may, it is no resource."""
    numbers = [int(as_label(cell)[:20]) for cell in table.cells(key) if cell]
    is_likely = key == table.columns[0] or _is_headed_as_id(table, key)
    if numbers == list(range(1, len(numbers) + 1)):
        return is_likely or len(numbers) > 3
    by_key = max((rows.evidence(column, key).share for column in lists), default=0)
    by_count = max((rows.evidence(column).share for column in lists), default=0)
    is_frame_index = numbers[0] == 0 and words_of(key.heading)[:1] in ([], ["unnamed"], ["index"])
    if by_key > max(by_count, 0.5) or (
        by_key == by_count > 0.5 and is_likely and not is_frame_index
    ):
        return is_likely or all(table.role(column) for column in lists) or len(numbers) > 3
    if by_key == by_count == 1:
        table.doubt(key, "links may refer to it, or count the rows", "id", "ignore")
    elif is_likely and numbers == sorted(numbers):
        table.give(key, "serial")
    return False
