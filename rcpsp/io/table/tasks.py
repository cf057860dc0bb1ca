"""Which rows of a task table belong to which task, and what each task's id is."""

from collections.abc import Sequence
from dataclasses import dataclass

from rcpsp.io.table.column import Column
from rcpsp.io.table.grid import Row, Unreadable, Verbatim, as_label
from rcpsp.io.table.headings import Table
from rcpsp.io.table.resources.demands import DemandColumns
from rcpsp.io.table.times.durations import Durations
from rcpsp.io.vocabulary import senses
from rcpsp.model.errors import InputError
from rcpsp.model.limits import MAX_MODES

_LINK_PARTS = ("predecessors", "successors", "link_kind", "lag", "max_lag", "lead")
_ADDED_BY_A_ROW = {*_LINK_PARTS, "resources", "units", "demands", "assignees"}


@dataclass(slots=True)
class Task:
    """A task or a summary row. `rows` has one for each mode; `more` add links or resources."""

    id: str
    name: str | None
    rows: list[Row]
    more: tuple[Row, ...] = ()

    @property
    def row(self) -> Row:
        return self.rows[0]


@dataclass(frozen=True, slots=True)
class KeyColumns:
    id: Column | None
    name: Column | None
    mode: Column | None
    wbs: Column | None
    level: Column | None
    parent: Column | None
    links: Sequence[Column]


def is_label(text: str, word: str, languages: Sequence[str] = ()) -> bool:
    """Whether a cell says `total` or `capacity`, in English or in one of `languages`."""
    found = senses("label", text) if len(text) < 20 and not text[-1:].isdigit() else []
    return any(x.meaning == word and x.language in ("en", *languages) for x in found)


def gather(
    table: Table, keys: KeyColumns, durations: Durations, demands: DemandColumns, notes: list[str]
) -> list[Task]:
    """The tasks in the order of their first rows. Without an id column, they count from 1."""
    tasks: list[Task] = []
    known: dict[str, Task] = {}
    for row in _task_rows(table, keys, durations, demands, notes):
        name = keys.name(row) if keys.name else ""
        cell = keys.id(row) if keys.id else name
        key = as_label(cell) if keys.id else name
        same = known.get(key) if key and keys.id else next(iter(tasks[-1:]), None)
        if isinstance(cell, Unreadable):
            table.fault(row, keys.id or keys.name, cell.cause)
        elif same and (keys.id or name in ("", same.name)) and _is_new_mode(row, same, keys.mode):
            same.rows.append(row)
        elif keys.id and not key.strip():
            table.fault(
                row, keys.id, f"the task has no id; add one, or {_by_count(table, keys.id)}"
            )
        elif keys.id and same and _adds_to(table, row, same):
            same.more += (row,)
        elif keys.id and same:
            cause = f"duplicate id: row {same.row.number} has it too"
            table.fault(row, keys.id, f"{cause}; change one, or {_by_count(table, keys.id)}")
        else:
            label = str(name) if name or isinstance(name, Verbatim) else None
            tasks.append(Task(key if keys.id else str(len(tasks) + 1), label, [row]))
            known[key] = tasks[-1]
    return tasks


def _by_count(table: Table, column: Column) -> str:
    return f"if these are no ids, add {table.advice(column, 'ignore')}"


def _is_new_mode(row: Row, task: Task, mode: Column | None) -> bool:
    if mode is None or not mode(row) or not mode(task.row):
        return False
    if len(task.rows) > MAX_MODES:
        raise InputError(f"task {task.id!r} has more modes than the limit of {MAX_MODES:,}")
    return all(mode(row) != mode(other) for other in task.rows)


def _adds_to(table: Table, row: Row, task: Task) -> bool:
    """Whether the row repeats a task only to give it another link or resource."""
    differing = {role for x, role in table.taken.items() if x(row) not in ("", x(task.row))}
    return bool(differing) and differing <= _ADDED_BY_A_ROW and len(task.more) < MAX_MODES


def _task_rows(
    table: Table, keys: KeyColumns, durations: Durations, demands: DemandColumns, notes: list[str]
) -> list[Row]:
    """All but a row of capacities, a total, and headings or remarks between the tasks."""
    labels = list(filter(None, [keys.id, keys.name]))
    outline = [keys.wbs, keys.level, keys.parent]
    content = list(filter(None, [*durations.columns, *outline, *keys.links, *demands.columns]))
    near_the_end = table.rows[-3:][0].number if table.rows else 0
    rows, skipped = [], []
    for row in table.rows:
        if row.number < near_the_end and durations.column(row):
            rows.append(row)
            continue
        label = next((column(row) for column in labels if column(row)), "")
        if not durations.is_given(row) and is_label(label, "capacity", table.languages):
            demands.read_capacities(row)
        elif (row.number >= near_the_end and _is_total(row, label, table, keys)) or _is_remark(
            row, keys, content
        ):
            skipped.append(row)
        else:
            rows.append(row)
    if skipped:
        notes.append(f"rows that hold no task, and are not used: {row_numbers(skipped)}")
    return rows


def row_numbers(rows: Sequence[Row]) -> str:
    return ", ".join(str(row.number) for row in rows[:12]) + (", ..." if len(rows) > 12 else "")


def _is_total(row: Row, label: str, table: Table, keys: KeyColumns) -> bool:
    label = label or next(filter(None, row.cells))
    has_links = any(column and column(row) for column in (*keys.links, keys.mode))
    named_too = keys.id and keys.name and keys.id(row) and keys.name(row)
    is_total = not isinstance(label, Verbatim) and is_label(label, "total", table.languages)
    return is_total and not has_links and not named_too


def _is_section(name: str, row: Row) -> bool:
    """Whether a name that stands alone is set off as a heading, and so is no task."""
    is_set_off = name.endswith(":") or (name.isupper() and len(name) > 3 and not name.isalnum())
    is_called_so = is_label(name.split()[0], "section")
    return (
        sum(map(bool, row.cells)) == 1
        and not isinstance(name, Verbatim)
        and (is_set_off or is_called_so)
    )


def _is_remark(row: Row, keys: KeyColumns, content: Sequence[Column]) -> bool:
    """With ids, a row with a name and an id is a task. Without, any other with a name is."""
    if any(column(row) for column in content):
        return False
    if keys.id is None:
        return not (keys.name and keys.name(row)) or _is_section(keys.name(row), row)
    is_alone = sum(map(bool, row.cells)) == 1
    is_blank_row = keys.name is not None and keys.id(row).isdigit()  # MS Project numbers those
    return not keys.id(row) or (is_alone and (" " in keys.id(row) or is_blank_row))
