"""The Gantt chart, drawn on Matplotlib axes."""

from collections import defaultdict
from typing import Any, TypeAlias

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.lines import Line2D

from rcpsp.report.connections import Connections
from rcpsp.report.outline import Row
from rcpsp.report.picture import style
from rcpsp.report.text import printable, shortened
from rcpsp.report.usage import Task
from rcpsp.report.view import COLOURS, View

_Box: TypeAlias = list[tuple[float, float]]

_MOST_UNPACKED = 70
_MOST_LABELLED = 600
_LONGEST_PACKED_LABEL = 6
_LINE = 0.17  # inches, as are the next two
_CHARACTER = 0.075
_UNLABELLED_HEIGHT = 12.0
_ALWAYS_DRAWN = ("critical", "task", "baseline")
_THICKNESS = {"group": 0.3, "slack": 0.24, "task": 0.68, "pause": 0.04, "baseline": 0.14}


class Gantt:
    """A line for each row, with its name on the left, unless that would be too long to take in.

    Many tasks with only short ids share lines, each with its id after it. Very many lose their
    names.

    Attributes:
        names: The text on the left of each line, if there is any.
        height: In inches.
    """

    def __init__(self, view: View) -> None:
        self._view, rows = view, view.rows
        self._labelled = len(rows) <= _MOST_LABELLED
        self._packed = _MOST_UNPACKED < len(rows) <= _MOST_LABELLED and all(
            row.task and len(row.label) <= _LONGEST_PACKED_LABEL for row in rows
        )
        self._places = _packed(view) if self._packed else list(enumerate(rows))
        self._tasks = [(y, row.task) for y, row in self._places if row.task]
        self._lines = max([2, *(y + 1 for y, _ in self._places)])
        self.names = list(map(_name, rows)) if self._labelled and not self._packed else []
        self.height = _LINE * self._lines if self._labelled else _UNLABELLED_HEIGHT

    def draw(self, axes: Axes, margin: float) -> None:
        """`margin` is the room for names, as a share of the width of the axes."""
        view = self._view
        style.time_axis(axes, view)
        axes.tick_params(labeltop=True)
        axes.set(ylim=(self._lines - 0.4, -0.6), yticks=[])
        self._draw_bars(axes)
        if self._labelled:
            self._draw_milestones(axes)
        if self.names:
            self._draw_names(axes, margin)
            self._draw_marks(axes)
            self._draw_maximum_lags(axes)
            style.shade_breaks(axes, view, ((t.working, y - 0.5, y + 0.5) for y, t in self._tasks))
        if self._packed:
            self._draw_ids(axes)
        if key := {k: text for k, text in view.key.items() if self.names or k in _ALWAYS_DRAWN}:
            _draw_key(axes, key)

    def _draw_bars(self, axes: Axes) -> None:
        view = self._view
        bars: dict[str, list[_Box]] = defaultdict(list)
        for y, row in self._places:
            if not row.task:
                bars["group"].append(_box(row.start, row.finish, y, _THICKNESS["group"]))
                continue
            kind, pieces = view.kind(row.task), row.task.placement.pieces
            bars[kind] += (_box(a, b, y, _THICKNESS["task"]) for a, b in pieces if a < b)
            if len(pieces) > 1:
                bars[kind].append(_box(row.start, row.finish, y, _THICKNESS["pause"]))
            if view.baseline:
                before = view.baseline[row.task.activity.id]
                low = y + (_THICKNESS["task"] + _THICKNESS["baseline"]) / 2
                bars["baseline"].append(
                    _box(before.start, before.finish, low, _THICKNESS["baseline"])
                )
            if self.names and (end := view.latest_finish(row.task)) > row.finish:
                bars["slack"].append(_box(row.finish, end, y, _THICKNESS["slack"]))
        for kind in ("baseline", "slack", "group", "task", "critical"):
            # The outline keeps a very short task in sight.
            axes.add_collection(PolyCollection(bars[kind], color=COLOURS[kind], lw=0.3, zorder=2))

    def _draw_milestones(self, axes: Axes) -> None:
        if points := [
            (row.start, y, COLOURS[self._view.kind(row.task)])
            for y, row in self._places
            if row.task and not row.task.duration
        ]:
            xs, ys, colours = zip(*points, strict=True)
            axes.scatter(xs, ys, s=26, marker="D", c=colours, lw=0, zorder=4, clip_on=False)

    def _draw_marks(self, axes: Axes) -> None:
        view, marks = self._view, defaultdict(list)
        for y, task in self._tasks:
            if not view.baseline and view.moved(task):
                marks["unlimited", ">"].append((view.moved_from(task), y + 0.0))
            if view.baseline and view.moved(task) and not task.duration:
                marks["baseline", "D"].append((view.moved_from(task), y + 0.0))
            if task.activity.due is not None:
                marks["late", "v"].append((task.activity.due, y - 0.35))
        for (kind, marker), points in marks.items():
            xs, ys = zip(*points, strict=True)
            axes.scatter(xs, ys, s=14, marker=marker, color=COLOURS[kind], lw=0, zorder=5)

    def _draw_maximum_lags(self, axes: Axes) -> None:
        lines, connections = (
            {task.activity.id: y for y, task in self._tasks},
            Connections(self._view),
        )

        def point(task: Task, end: str) -> tuple[int, int]:
            time = task.placement.start if end == "S" else task.placement.finish
            return time, lines[task.activity.id]

        if ties := [
            (point(source, link.kind[0]), point(task, link.kind[1]))
            for _, task in self._tasks
            for source, link in connections.into(task)
            if link.max_lag is not None
        ]:
            dashed = LineCollection(ties, color=COLOURS["link"], lw=0.7, linestyle="--", zorder=3)
            axes.add_collection(dashed, autolim=False)

    def _draw_names(self, axes: Axes, margin: float) -> None:
        for y, row in self._places:
            style.write_beside(axes, self.names[y], margin, y, bold=not row.task)
        boxes = [_box(-margin, 1, y, 1) for y in range(0, self._lines, 2)]
        stripes = PolyCollection(boxes, color="#f4f5f7", lw=0, clip_on=False, zorder=0)
        stripes.set_transform(axes.get_yaxis_transform())
        axes.add_collection(stripes, autolim=False)

    def _draw_ids(self, axes: Axes) -> None:
        axes.spines["right"].set_visible(False)  # the last ids cross it
        for y, row in self._places:
            x = row.finish + (0.002 if row.start < row.finish else 0.007) * self._view.end
            axes.text(x, y, printable(row.label), va="center_baseline", **style.verbatim())


def _name(row: Row) -> str:
    return "   " * min(row.depth, 6) + shortened(row.label, style.LONGEST_NAME)


def _packed(view: View) -> list[tuple[int, Row]]:
    """Each row on the first line where there is room for its bar and its label."""
    periods_per_character = _CHARACTER * view.end / style.WIDTH
    taken_until: dict[int, float] = {}
    places = []
    for row in sorted(view.rows, key=lambda row: row.start):
        y = next((y for y, end in taken_until.items() if end <= row.start), len(taken_until))
        taken_until[y] = row.finish + (len(row.label) + 1.5) * periods_per_character
        places.append((y, row))
    return places


def _draw_key(axes: Axes, key: dict[str, str]) -> None:
    looks: dict[str, dict[str, Any]] = {
        "slack": {"lw": 3},
        "baseline": {"lw": 2},
        "link": {"lw": 0.7, "linestyle": "--"},
        "late": {"lw": 0, "marker": "v", "markersize": 4},
        "unlimited": {"lw": 0, "marker": ">", "markersize": 4},
    }
    handles = [
        Line2D([], [], color=COLOURS[kind], solid_capstyle="butt", **looks.get(kind, {"lw": 7}))
        for kind in key
    ]
    axes.legend(
        handles,
        key.values(),
        loc="lower right",
        bbox_to_anchor=(1, 1),
        borderaxespad=0,
        borderpad=2.2,
        ncols=len(key),
        frameon=False,
        fontsize=style.FONT_SIZE,
    )


def _box(left: float, right: float, y: float, thickness: float) -> _Box:
    return style.box(left, right, y - thickness / 2, y + thickness / 2)
