"""The rows of a Gantt chart or a table: tasks under their group headings."""

from collections.abc import Iterable
from dataclasses import dataclass

from rcpsp.report.text import label
from rcpsp.report.usage import Task


@dataclass(slots=True)
class Row:
    """A task, or a heading that spans the tasks under it."""

    label: str
    depth: int
    start: int
    finish: int
    task: Task | None = None


def outline(tasks: Iterable[Task]) -> list[Row]:
    """Rows in the planner's own order; by start if the tasks have no names or groups to follow."""
    ordered = list(tasks)
    if not any(task.activity.name or task.activity.group for task in ordered):
        ordered.sort(key=lambda task: (task.placement.start, task.placement.finish))

    # A row's place is the position of the first task in each of its groups, then its own.
    headings: dict[tuple[str, ...], tuple[int, Row]] = {}
    rows: dict[tuple[int, ...], Row] = {}
    for position, task in enumerate(ordered):
        group, start, finish = task.activity.group, task.placement.start, task.placement.finish
        place: tuple[int, ...] = ()
        for depth, name in enumerate(group):
            new = position, Row(name, depth, start, finish)
            first, heading = headings.setdefault(group[: depth + 1], new)
            heading.start, heading.finish = min(heading.start, start), max(heading.finish, finish)
            place += (first,)
            rows[place] = heading
        rows[*place, position] = Row(label(task.activity), len(group), start, finish, task)
    return [rows[place] for place in sorted(rows)]
