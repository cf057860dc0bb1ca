"""The charts of a result, stacked in one Matplotlib figure.

The layout is in inches, so that a row is as tall in a long project as in a short one.
"""

from collections.abc import Collection
from io import BytesIO

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import TextToPath

from rcpsp.report.picture import style
from rcpsp.report.picture.curves import draw_convergence, draw_profile, profile_label
from rcpsp.report.picture.gantt import Gantt
from rcpsp.report.summary import headline
from rcpsp.report.view import View

_EDGE = 0.2
_RIGHT = 0.7
_BOTTOM = 0.5
_PROFILE = 0.5
_CONVERGENCE = 2.0
_HEADING = 0.65
_GAP = 0.12


class Picture(Figure):
    """A figure that a notebook shows although pyplot, which keeps global state, never saw it."""

    def _repr_png_(self) -> bytes:
        return encoded(self, "png")


def encoded(figure: Figure, format: str) -> bytes:
    stream = BytesIO()
    figure.savefig(stream, format=format, dpi=130)
    return stream.getvalue()


def draw(view: View, charts: Collection[str]) -> Figure:
    profiles = view.profiles if "resources" in charts else []
    gantt = Gantt(view) if "gantt" in charts else None
    labels = [*(gantt.names if gantt else ()), *map(profile_label, profiles)]
    stack = Stack([*labels, view.score(view.result.value_bound)])
    timeline: list[Axes] = []

    if gantt:
        timeline.append(stack.add(gantt.height, headline(view), clearance=0.45))
        gantt.draw(timeline[0], stack.margin)
    for profile in profiles:
        axes = stack.add(_PROFILE, view.profiles_title if profile is profiles[0] else None)
        if timeline:
            axes.sharex(timeline[0])
        draw_profile(axes, view, profile, stack.margin)
        axes.tick_params(labelbottom=profile is profiles[-1])
        timeline.append(axes)
    if timeline and not view.scale.calendar:
        timeline[-1].set_xlabel(f"{view.scale.unit}s", fontsize=style.FONT_SIZE)
    if "convergence" in charts:
        draw_convergence(stack.add(_CONVERGENCE, "Convergence"), view)
    return stack.finish()


class Stack:
    """Axes one under another, with room for the widest of `labels` on their left."""

    def __init__(self, labels: list[str]) -> None:
        names = _width(labels)
        self.margin = names / style.WIDTH
        self._left = _EDGE + names
        self._figure = Picture()
        self._figure.set_layout_engine("none")
        self._places: list[tuple[Axes, float, float]] = []
        self._depth = -_EDGE

    def add(self, height: float, title: str | None, clearance: float = 0) -> Axes:
        axes = self._figure.add_axes((0, 0, 1, 1))
        if title:
            pad = 72 * (clearance + 0.1)
            looks = style.verbatim(size=11)
            axes.set_title(title, x=-self.margin, y=1, loc="left", pad=pad, weight="bold", **looks)
        self._depth += (_HEADING + clearance if title else _GAP) + height
        self._places.append((axes, self._depth, height))
        return axes

    def finish(self) -> Figure:
        width, total = self._left + style.WIDTH + _RIGHT, self._depth + _BOTTOM
        self._figure.set_size_inches(width, total)
        for axes, depth, height in self._places:
            box = self._left / width, 1 - depth / total, style.WIDTH / width, height / total
            axes.set_position(box)
        return self._figure


def _width(labels: list[str]) -> float:
    """The inches that the widest of `labels` needs, if it is bold."""
    font = FontProperties(
        family=style.verbatim()["fontfamily"], weight="bold", size=style.FONT_SIZE
    )
    measure = TextToPath().get_text_width_height_descent
    lines = sorted((line for text in labels for line in text.split("\n")), key=len)
    return max([0.6, *(measure(line, font, False)[0] / 72 + 0.1 for line in lines[-60:])])
