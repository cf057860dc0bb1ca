"""A schedule as a table on the terminal."""

from collections.abc import Callable

from rcpsp.cli.terminal import print_table
from rcpsp.report.outline import Row
from rcpsp.report.usage import Task
from rcpsp.report.view import View

_MOST_ROWS = 1_000


def print_schedule(view: View) -> None:
    columns = _columns(view)

    def line(row: Row) -> tuple[list[str], str]:
        cells = ["  " * row.depth + row.label, *view.scale.ends(row.start, row.finish)]
        if row.task is None:
            return cells, "bold"
        cells += (cell(row.task) for cell in columns.values())
        return cells, "red" if view.slack(row.task) == 0 else ""

    print_table(["Task", "Start", "Finish", *columns], map(line, view.rows[:_MOST_ROWS]))
    if rest := view.rows[_MOST_ROWS:]:
        print(f"... and {len(rest):,} more rows; --json or -o FILE gives them all")
    print()


def _columns(view: View) -> dict[str, Callable[[Task], str]]:
    """Those after the start and finish. One that would say nothing is left out."""
    tasks, amount = view.usage.tasks.values(), view.scale.amount
    columns: dict[str, Callable[[Task], str]] = {}
    columns["Duration" if view.scale.unit == "period" else "Days"] = lambda t: amount(t.duration)
    if any(task.activity.modes for task in tasks):
        columns["Mode"] = lambda t: str(t.placement.mode) if t.activity.modes else ""
    if any(len(task.placement.pieces) > 1 for task in tasks):
        columns["Pieces"] = lambda t: str(len(t.placement.pieces))
    if view.explanation:
        columns["Moved"] = lambda t: f"+{amount(view.moved(t))}" if view.moved(t) else ""
        columns["Slack"] = lambda t: amount(view.slack(t) or 0)
    return columns
