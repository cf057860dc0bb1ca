"""A trade-off between the use of a resource and the finish, as a Matplotlib figure."""

from typing import TYPE_CHECKING

from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from rcpsp.report.picture import style
from rcpsp.report.picture.figure import Stack
from rcpsp.report.text import number
from rcpsp.report.view import COLOURS

if TYPE_CHECKING:
    from rcpsp.report.front import Front

_HEIGHT = 4.0
_MOST_LABELLED = 15


def draw_front(front: "Front") -> Figure:
    scale, uses, ends = front.scale, front.uses, front.makespans
    stack = Stack([f"{scale.finish(ends[0])}{' ' * 10}"])  # and the room for the axis's name
    axes = stack.add(_HEIGHT, front.title)
    style.tidy(axes)
    axes.step(uses, ends, "o-", where="post", color=COLOURS["task"], markersize=5)
    if len(uses) <= _MOST_LABELLED:
        for use, end in zip(uses, ends, strict=True):
            text, size = scale.finish(end), style.FONT_SIZE
            axes.annotate(text, (use, end), (5, 5), textcoords="offset points", fontsize=size)
    axes.margins(0.08)
    axes.xaxis.set_major_locator(MaxNLocator(12, integer=True))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: number(value)))
    axes.yaxis.set_major_locator(MaxNLocator(8, integer=True, min_n_ticks=1))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda end, _: scale.finish(max(round(end), 0))))
    axes.set_xlabel(front.measure, **style.verbatim())
    axes.set_ylabel(front.finish_label, fontsize=style.FONT_SIZE)
    axes.grid(color=style.GRID)
    return stack.finish()
