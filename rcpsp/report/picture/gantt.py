"""The Gantt chart, drawn on Matplotlib axes."""

from collections import defaultdict
from typing import Any, TypeAlias

from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.lines import Line2D

from rcpsp.report.outline import Row
from rcpsp.report.picture import style
from rcpsp.report.text import printable, shortened
from rcpsp.report.view import COLOURS, KEY, View

_Box: TypeAlias = list[tuple[float, float]]

_MOST_UNPACKED = 70
_MOST_LABELLED = 600
_LONGEST_PACKED_LABEL = 6
_LINE = 0.17  # inches, as are the next two
_CHARACTER = 0.075
_UNLABELLED_HEIGHT = 12.0
_THICKNESS = {"group": 0.3, "slack": 0.24, "task": 0.68, "pause": 0.04}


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
        self._lines = max([2, *(y + 1 for y, _ in self._places)])
        self.names = list(map(_name, rows)) if self._labelled and not self._packed else []
        self.height = _LINE * self._lines if self._labelled else _UNLABELLED_HEIGHT

    def draw(self, axes: Axes, margin: float) -> None:
        """`margin` is the room for names, as a share of the width of the axes."""
        style.time_axis(axes, self._view)
        axes.tick_params(labeltop=True)
        axes.set(ylim=(self._lines - 0.4, -0.6), yticks=[])
        self._draw_bars(axes)
        if self._labelled:
            self._draw_milestones(axes)
        if self.names:
            self._draw_names(axes, margin)
            self._draw_unlimited_starts(axes)
        if self._packed:
            self._draw_ids(axes)
        if self._view.explanation:
            _draw_key(axes, list(KEY) if self.names else ["critical", "task"])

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
            if self.names and (slack := view.slack(row.task)):
                end = min(row.finish + slack, view.end)
                bars["slack"].append(_box(row.finish, end, y, _THICKNESS["slack"]))
        for kind in ("slack", "group", "task", "critical"):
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

    def _draw_unlimited_starts(self, axes: Axes) -> None:
        moves = [(y, row.start, self._view.moved(row.task)) for y, row in self._places if row.task]
        if points := [(start - moved, y) for y, start, moved in moves if moved]:
            xs, ys = zip(*points, strict=True)
            axes.scatter(xs, ys, s=14, marker=">", color=COLOURS["unlimited"], lw=0, zorder=3)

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
    return "   " * min(row.depth, 6) + shortened(row.label, 48)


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


def _draw_key(axes: Axes, kinds: list[str]) -> None:
    looks: dict[str, dict[str, Any]] = {
        "slack": {"lw": 3},
        "unlimited": {"lw": 0, "marker": ">", "markersize": 4},
    }
    handles = [
        Line2D([], [], color=COLOURS[kind], solid_capstyle="butt", **looks.get(kind, {"lw": 7}))
        for kind in kinds
    ]
    axes.legend(
        handles,
        [KEY[kind] for kind in kinds],
        loc="lower right",
        bbox_to_anchor=(1, 1),
        borderaxespad=0,
        borderpad=2.2,
        ncols=len(kinds),
        frameon=False,
        fontsize=style.FONT_SIZE,
    )


def _box(left: float, right: float, y: int, thickness: float) -> _Box:
    low, high = y - thickness / 2, y + thickness / 2
    return [(left, low), (left, high), (right, high), (right, low)]
