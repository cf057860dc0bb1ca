"""Which rows of a task table belong to which task, and what each task's id is."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from rcpsp.io.table.demands import DemandColumns
from rcpsp.io.table.grid import Row, Verbatim, as_label
from rcpsp.io.table.headings import Column, Table
from rcpsp.model.errors import InputError
from rcpsp.model.limits import MAX_MODES

TOTAL = re.compile(r"(grand |project )?(totals?|sum):?", re.IGNORECASE)
_WBS_CODE = re.compile(r"(?<![-+\d.])\d++(?:\.0*+\d++)++")
_CAPACITY = re.compile(r"capacity|capacities|availability|available", re.IGNORECASE)


@dataclass(slots=True)
class Task:
    """A task or a summary row. It has several rows if it has several modes."""

    id: str
    name: str | None
    rows: list[Row]

    @property
    def row(self) -> Row:
        return self.rows[0]


@dataclass(frozen=True, slots=True)
class KeyColumns:
    id: Column | None
    name: Column | None
    duration: Column
    mode: Column | None
    wbs: Column | None
    level: Column | None
    predecessors: Sequence[Column]
    successors: Sequence[Column]

    @classmethod
    def take_from(cls, table: Table) -> "KeyColumns":
        links = table.take_all("predecessors"), table.take_all("successors")
        id, wbs = table.take("id"), table.take("wbs")
        if id is None or table.is_empty(id):
            id = _implied_id(table, wbs, [*links[0], *links[1]])
        name, mode, level = map(table.take, ("name", "mode", "level"))
        return cls(id, name, table.require("duration"), mode, wbs, level, *links)

    @property
    def links(self) -> list[Column]:
        return [*self.predecessors, *self.successors]


def gather(table: Table, keys: KeyColumns, demands: DemandColumns, notes: list[str]) -> list[Task]:
    """The tasks in the order of their first rows. Without an id column, they count from 1."""
    tasks: list[Task] = []
    known: dict[str, Task] = {}
    for row in _task_rows(table, keys, demands, notes):
        name = keys.name(row) if keys.name else ""
        key = as_label(keys.id(row)) if keys.id else name
        same = known.get(key) if key and keys.id else next(iter(tasks[-1:]), None)
        if same and (keys.id or name in ("", same.name)) and _is_new_mode(row, same, keys.mode):
            same.rows.append(row)
        elif keys.id and not key.strip():
            table.fault(row, keys.id, "the task has no id")
        elif keys.id and same:
            table.fault(row, keys.id, f"duplicate id: row {same.row.number} has it too")
        else:
            label = str(name) if name or isinstance(name, Verbatim) else None
            tasks.append(Task(key if keys.id else str(len(tasks) + 1), label, [row]))
            known[key] = tasks[-1]
    return tasks


def _implied_id(table: Table, wbs: Column | None, links: Sequence[Column]) -> Column | None:
    """The column that links refer to, in a table that calls none an id."""
    cells = " ".join(column(row) for column in links for row in table.rows)
    if wbs and {wbs(row) for row in table.rows}.intersection(_WBS_CODE.findall(cells)):
        return wbs
    names = [column for column in table.peek("name") if not table.is_empty(column)]
    for column in names:
        labels = [as_label(column(row)) for row in table.rows if column(row)]
        beside_a_name = len(names) > 1 and column.heading.lower() in ("activity", "task", "job")
        if all(map(str.isdigit, labels)) or (beside_a_name and len(set(labels)) == len(labels)):
            return table.claim(column)
    return None


def _is_new_mode(row: Row, task: Task, mode: Column | None) -> bool:
    if mode is None or not mode(row) or not mode(task.row):
        return False
    if len(task.rows) > MAX_MODES:
        raise InputError(f"task {task.id!r} has more modes than the limit of {MAX_MODES:,}")
    return all(mode(row) != mode(other) for other in task.rows)


def _task_rows(
    table: Table, keys: KeyColumns, demands: DemandColumns, notes: list[str]
) -> list[Row]:
    """All but a row of capacities, a total, and headings or remarks between the tasks."""
    labels = list(filter(None, [keys.id, keys.name]))
    content = list(
        filter(None, [keys.duration, keys.wbs, keys.level, *keys.links, *demands.columns])
    )
    rows, skipped = [], []
    for row in table.rows:
        label = next((column(row) for column in labels if column(row)), "")
        if not keys.duration(row) and _CAPACITY.fullmatch(label):
            demands.read_capacities(row)
        elif _is_total(row, label, table, keys) or _is_remark(row, keys, content):
            skipped.append(str(row.number))
        else:
            rows.append(row)
    if skipped:
        shown = ", ".join(skipped[:12]) + (", ..." if len(skipped) > 12 else "")
        notes.append(f"rows that hold no task, and are not used: {shown}")
    return rows


def _is_total(row: Row, label: str, table: Table, keys: KeyColumns) -> bool:
    if isinstance(label, Verbatim) or row.number < table.rows[-3:][0].number:
        return False
    has_links = any(column and column(row) for column in (*keys.links, keys.mode))
    named_too = keys.id and keys.name and keys.id(row) and keys.name(row)
    return TOTAL.fullmatch(label) is not None and not has_links and not named_too


def _is_remark(row: Row, keys: KeyColumns, content: Sequence[Column]) -> bool:
    """With ids, a row with a name and an id is a task. Without, any row with a name is."""
    if any(column(row) for column in content):
        return False
    if keys.id is None:
        return not (keys.name and keys.name(row))
    return not keys.id(row) or (sum(map(bool, row.cells)) == 1 and " " in keys.id(row))
