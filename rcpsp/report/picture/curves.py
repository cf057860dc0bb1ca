"""A resource's load and the search's convergence, drawn on Matplotlib axes."""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator

from rcpsp.report.picture import style
from rcpsp.report.steps import Span
from rcpsp.report.text import number, shortened
from rcpsp.report.view import COLOURS, Profile, View


def profile_label(profile: Profile) -> str:
    return f"{shortened(profile.resource.id, 40)}\n{profile.note}"


def draw_profile(axes: Axes, view: View, profile: Profile, margin: float) -> None:
    style.time_axis(axes, view)
    axes.stairs(*_stairs(profile.load), fill=True, color=COLOURS["task"], zorder=2)
    axes.stairs(*_stairs(profile.capacity), baseline=None, color=COLOURS["critical"], zorder=3)
    top = 1.15 * profile.peak or 1
    axes.set_ylim(0, top)
    axes.set_yticks([0, profile.peak], ["0", number(profile.peak)])
    axes.yaxis.tick_right()
    style.write_beside(axes, profile_label(profile), margin, top / 2)


def draw_convergence(axes: Axes, view: View) -> None:
    style.tidy(axes)
    seconds, makespans = zip(*view.convergence(), strict=True)
    bound, found = view.result.lower_bound, list(range(len(seconds) - 1))
    axes.step(seconds, makespans, ".-", where="post", markevery=found, color=COLOURS["task"])
    axes.axhline(bound, color=COLOURS["critical"], linestyle="--", lw=1)
    axes.legend(["best found", "lower bound"], fontsize=style.FONT_SIZE, framealpha=0.9)
    if 0 < 20 * seconds[0] < seconds[-1]:
        axes.set_xscale("log")
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 3)))
        axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        axes.minorticks_off()
    else:
        axes.set_xlim(left=0)
    room = max(0.08 * (makespans[0] - bound), 1)
    axes.set_ylim(bound - room, makespans[0] + room)
    axes.yaxis.set_major_locator(MaxNLocator(6, integer=True))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: number(value)))
    axes.set_xlabel("seconds", fontsize=style.FONT_SIZE)
    axes.set_ylabel("makespan in periods", fontsize=style.FONT_SIZE)
    axes.grid(color=style.GRID)


def _stairs(spans: Sequence[Span]) -> tuple[list[float], list[int]]:
    return [float(value) for _, _, value in spans], [0, *(end for _, end, _ in spans)]
