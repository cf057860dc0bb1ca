"""Charts for callers: as a Matplotlib figure, or in a file."""

from collections.abc import Callable, Collection, Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from rcpsp._extras import require
from rcpsp.io.files import PathLike, as_path, write_atomically
from rcpsp.model import InputError, Result
from rcpsp.model.calendar import Calendar
from rcpsp.model.values import shown
from rcpsp.report.page import page
from rcpsp.report.view import CHARTS, View, as_charts

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from rcpsp.io.plans import Plan

PICTURE_SUFFIXES = (".png", ".svg", ".pdf")
REPORT_SUFFIXES = (".html", *PICTURE_SUFFIXES)


def plot(
    result: Result,
    charts: str | Iterable[str] = CHARTS,
    *,
    calendar: Calendar | None = None,
    plan: "Plan | None" = None,
) -> "Figure":
    """A Matplotlib figure of `gantt`, `resources`, `convergence`, or several of them.

    Dates come from a `calendar`, or from the `plan` whose project was solved.
    """
    require_matplotlib()
    return _figure(_view(result, calendar, plan), as_charts(charts))


def write_report(
    result: Result,
    path: PathLike,
    charts: str | Iterable[str] = CHARTS,
    *,
    calendar: Calendar | None = None,
    plan: "Plan | None" = None,
) -> None:
    """Save the charts as an offline page (`.html`) or a picture (`.png`, `.svg`, `.pdf`).

    Dates come from a `calendar`, or from the `plan` whose project was solved.
    """
    write_view(_view(result, calendar, plan), as_path(path), as_charts(charts))


def write_view(view: View, path: Path, charts: Collection[str]) -> None:
    write_drawing(path, lambda: page(view, charts), lambda: _figure(view, charts))


def write_drawing(
    path: Path, as_page: Callable[[], str], as_figure: Callable[[], "Figure"]
) -> None:
    """Make and save whichever of the two the suffix asks for."""
    suffix = path.suffix.lower()
    if suffix not in REPORT_SUFFIXES:
        raise InputError(f"{path}: a report's name must end in {', '.join(REPORT_SUFFIXES)}")
    if suffix in PICTURE_SUFFIXES:
        require_matplotlib()
        from rcpsp.report.picture.figure import encoded

        write_atomically(path, encoded(as_figure(), suffix[1:]))
    else:
        write_atomically(path, as_page().encode())


def _view(result: Result, calendar: Calendar | None, plan: "Plan | None") -> View:
    if plan is None:
        return View(result, calendar)
    from rcpsp.io.plans import Plan

    if not isinstance(plan, Plan):
        raise InputError(f"plan must be what rcpsp.read_plan returns, not {shown(plan)}")
    if calendar is not None:
        raise InputError("a plan has its own dates, so give either plan or calendar")
    return View(plan.settle(result), plan=plan)


def _figure(view: View, charts: Collection[str]) -> "Figure":
    from rcpsp.report.picture.figure import draw

    return draw(view, charts)


def require_matplotlib() -> None:
    require("matplotlib", extra="plot", purpose="Drawing a picture")
