"""From the link cells of every row to the links of every task, through the groups."""

from collections.abc import Iterator, Sequence
from functools import partial

from rcpsp.io.file_sizes import MAX_LINKS
from rcpsp.io.table.headings import Column, Table
from rcpsp.io.table.link_cells import LinkReader, Reference
from rcpsp.io.table.outline import Outline
from rcpsp.io.table.tasks import KeyColumns, Task
from rcpsp.model.errors import InputError


def read_links(
    table: Table,
    tasks: Sequence[Task],
    keys: KeyColumns,
    outline: Outline,
    reader: LinkReader,
    notes: list[str],
) -> list[list[Reference]]:
    """Each task's predecessors. A link of a summary row becomes a link of each task under it."""
    links = dict.fromkeys(_stated(table, tasks, keys, outline, reader))
    count = sum(len(outline.members(x.position)) * len(outline.members(to)) for x, to in links)
    if count > MAX_LINKS:
        raise InputError(
            f"it has {count:,} links between tasks; the limit is {MAX_LINKS:,}. "
            "Put a milestone between large groups"
        )
    after: list[dict[Reference, None]] = [{} for _ in tasks]
    for (source, kind, lag), target in links:
        if (outline.is_summary(source) and kind[0] == "S") or (
            outline.is_summary(target) and kind[1] == "F"
        ):
            notes.append(
                f"the {kind} link from {tasks[source].id!r} to {tasks[target].id!r} binds every "
                "task of the group, not only its first or last"
            )
        references = dict.fromkeys(Reference(x, kind, lag) for x in outline.members(source))
        for member in outline.members(target):
            after[member].update(references)
    return [list(references) for references in after]


def _stated(
    table: Table, tasks: Sequence[Task], keys: KeyColumns, outline: Outline, reader: LinkReader
) -> Iterator[tuple[Reference, int]]:
    """Each link as its predecessor and the position of its successor."""
    for column in keys.links:
        backward = column in keys.predecessors
        read = partial(reader.read, role="predecessor" if backward else "successor")
        for position, task in enumerate(tasks):
            _check_spill(table, task, column, reader)
            for link in table.read(task.row, column, read) or ():
                if link.position == position:
                    table.fault(task.row, column, f"a cycle: task {task.id!r} is linked to itself")
                elif _is_inside(position, link.position, outline):
                    table.fault(task.row, column, "a cycle: it links a group and a row inside it")
                elif backward:
                    yield link, position
                else:
                    yield link._replace(position=position), link.position


def _is_inside(first: int, second: int, outline: Outline) -> bool:
    return (outline.is_summary(first) and first in outline.above(second)) or (
        outline.is_summary(second) and second in outline.above(first)
    )


def _check_spill(table: Table, task: Task, column: Column, reader: LinkReader) -> None:
    """In a CSV file, `1,2` without quotation marks pushes the rest of its row one column on."""
    cells = task.row.cells
    if table.sheet.delimiter and len(cells) > len(table.header.cells) and column(task.row):
        following = cells[column.position + 1]
        if following and reader.is_link(following) and table.is_ragged:
            cause = f"the row has more cells than the headings; if {following!r} belongs in this"
            table.fault(task.row, column, f"{cause} cell, put the cell in quotation marks")
