"""Each chart, drawn on Matplotlib axes."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import Any

from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.font_manager import fontManager
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, MaxNLocator

from rcpsp.report.outline import Row
from rcpsp.report.steps import Span
from rcpsp.report.text import number, shortened
from rcpsp.report.view import COLOURS, KEY, Profile, View

MOST_LABELLED = 600
"""Rows of a Gantt chart. With more, the picture keeps its height and drops the names."""

FONT_SIZE = 8
_GRID = "#e2e5e9"
_EXTENTS = {"group": (-0.1, 0.2), "slack": (-0.12, 0.12), "task": (-0.34, 0.34)}
_FALLBACK_FONTS = ("Noto Sans CJK JP", "Microsoft YaHei", "Malgun Gothic", "Arial Unicode MS")


@cache
def verbatim() -> dict[str, Any]:
    """Text properties that show a user's words as typed, in any installed font that has them."""
    installed = {font.name for font in fontManager.ttflist}
    families = ["sans-serif", *(name for name in _FALLBACK_FONTS if name in installed)]
    return {"parse_math": False, "usetex": False, "fontfamily": families, "fontsize": FONT_SIZE}


def row_label(row: Row) -> str:
    return "   " * min(row.depth, 6) + shortened(row.label, 48)


def profile_label(profile: Profile) -> str:
    return f"{shortened(profile.resource.id, 40)}\n{profile.note}"


def draw_gantt(axes: Axes, view: View, margin: float) -> None:
    """`margin` is the room for names on the left, as a share of the width of the axes."""
    _time_axis(axes, view)
    axes.tick_params(labeltop=True)
    axes.set_ylim(max(len(view.rows), 1) - 0.4, -0.6)
    axes.set_yticks([])
    if len(view.rows) <= MOST_LABELLED:
        _label_rows(axes, view.rows, margin)
        _draw_marks(axes, view)
    bars = _bars(view)
    for kind in ("slack", "group", "task", "critical"):
        # The outline keeps a very short task in sight.
        axes.add_collection(PolyCollection(bars[kind], color=COLOURS[kind], lw=0.3, zorder=2))
    if view.explanation:
        _draw_key(axes)


def draw_profile(axes: Axes, view: View, profile: Profile, margin: float) -> None:
    _time_axis(axes, view)
    axes.stairs(*_stairs(profile.load), fill=True, color=COLOURS["task"], zorder=2)
    axes.stairs(*_stairs(profile.capacity), baseline=None, color=COLOURS["critical"], zorder=3)
    axes.set_ylim(0, 1.15 * profile.peak or 1)
    axes.set_yticks([0, profile.peak], ["0", number(profile.peak)])
    axes.yaxis.tick_right()
    name = profile_label(profile)
    axes.text(-margin, 0.5, name, transform=axes.transAxes, va="center", **verbatim())


def draw_convergence(axes: Axes, view: View) -> None:
    _tidy(axes)
    seconds, makespans = zip(*view.convergence(), strict=True)
    found = list(range(len(seconds) - 1))
    axes.step(seconds, makespans, ".-", where="post", markevery=found, color=COLOURS["task"])
    axes.axhline(view.result.lower_bound, color=COLOURS["critical"], linestyle="--", lw=1)
    axes.legend(["best found", "lower bound"], fontsize=FONT_SIZE, framealpha=0.9)
    if 0 < 20 * seconds[0] < seconds[-1]:
        axes.set_xscale("log")
        axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        axes.tick_params(which="minor", labelbottom=False)
    room = max(0.08 * (makespans[0] - view.result.lower_bound), 1)
    axes.set_ylim(view.result.lower_bound - room, makespans[0] + room)
    axes.yaxis.set_major_locator(MaxNLocator(6, integer=True))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: number(value)))
    axes.set_xlabel("seconds", fontsize=FONT_SIZE)
    axes.set_ylabel("makespan in periods", fontsize=FONT_SIZE)
    axes.grid(color=_GRID)


def _tidy(axes: Axes) -> None:
    axes.spines[:].set_color("#b8bec6")
    axes.tick_params(labelsize=FONT_SIZE, length=2, color="#b8bec6")
    axes.set_axisbelow(True)


def _time_axis(axes: Axes, view: View) -> None:
    _tidy(axes)
    ticks = view.scale.ticks(view.end, 10)
    axes.set_xticks([time for time, _ in ticks], [text for _, text in ticks])
    axes.set_xlim(-0.008 * view.end, 1.008 * view.end)
    axes.grid(axis="x", color=_GRID)


def _label_rows(axes: Axes, rows: Sequence[Row], margin: float) -> None:
    place = axes.get_yaxis_transform()
    for y, row in enumerate(rows):
        weight = "normal" if row.task else "bold"
        axes.text(
            -margin, y, row_label(row), transform=place, va="center", weight=weight, **verbatim()
        )
    stripes = [_box(-margin, 1, y, (-0.5, 0.5)) for y in range(0, len(rows), 2)]
    axes.add_collection(
        PolyCollection(stripes, transform=place, color="#f4f5f7", lw=0, clip_on=False, zorder=0),
        autolim=False,
    )


def _bars(view: View) -> dict[str, list[list[tuple[float, float]]]]:
    bars = defaultdict(list)
    for y, row in enumerate(view.rows):
        if not row.task:
            bars["group"].append(_box(row.start, row.finish, y, _EXTENTS["group"]))
            continue
        kind, pieces = view.kind(row.task), row.task.placement.pieces
        bars[kind] += (
            _box(start, end, y, _EXTENTS["task"]) for start, end in pieces if start < end
        )
        if len(pieces) > 1:
            bars[kind].append(_box(row.start, row.finish, y, (-0.02, 0.02)))
        if slack := view.slack(row.task):
            end = min(row.finish + slack, view.end)
            bars["slack"].append(_box(row.finish, end, y, _EXTENTS["slack"]))
    return bars


def _draw_marks(axes: Axes, view: View) -> None:
    tasks = [(y, row.start, row.task) for y, row in enumerate(view.rows) if row.task]
    if moved := [(x - view.moved(task), y) for y, x, task in tasks if view.moved(task)]:
        xs, ys = zip(*moved, strict=True)
        axes.scatter(xs, ys, s=14, marker=">", color=COLOURS["unlimited"], lw=0, zorder=3)
    if points := [(x, y, COLOURS[view.kind(task)]) for y, x, task in tasks if not task.duration]:
        xs, ys, colours = zip(*points, strict=True)
        axes.scatter(xs, ys, s=26, marker="D", c=colours, lw=0, zorder=4, clip_on=False)


def _draw_key(axes: Axes) -> None:
    styles: dict[str, dict[str, Any]] = {
        "slack": {"lw": 3},
        "unlimited": {"lw": 0, "marker": ">", "markersize": 4},
    }
    handles = [
        Line2D([], [], color=COLOURS[kind], solid_capstyle="butt", **styles.get(kind, {"lw": 7}))
        for kind in KEY
    ]
    axes.legend(
        handles,
        KEY.values(),
        loc="lower right",
        bbox_to_anchor=(1, 1),
        borderaxespad=0,
        borderpad=2.2,
        ncols=len(KEY),
        frameon=False,
        fontsize=FONT_SIZE,
    )


def _box(
    left: float, right: float, y: int, extent: tuple[float, float]
) -> list[tuple[float, float]]:
    low, high = y + extent[0], y + extent[1]
    return [(left, low), (left, high), (right, high), (right, low)]


def _stairs(spans: Sequence[Span]) -> tuple[list[float], list[int]]:
    return [float(value) for _, _, value in spans], [0, *(end for _, end, _ in spans)]
