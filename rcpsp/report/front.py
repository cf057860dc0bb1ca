"""The trade-off between the use of a resource and the finish, as a table and as a chart."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING

from rcpsp.io.files import write_atomically
from rcpsp.io.table import csvfile
from rcpsp.io.table.grid import Block
from rcpsp.model import Result
from rcpsp.report.output import write_drawing
from rcpsp.report.page import markup
from rcpsp.report.page.step_chart import Axis, Mark, Point, step_chart
from rcpsp.report.summary import Fact
from rcpsp.report.tables import Table
from rcpsp.report.text import number, printable
from rcpsp.report.timescale import TimeScale

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Front:
    """Results with schedules, from the least use of a resource to the soonest finish.

    Attributes:
        uses: Each result's peak load, or its total spent if the resource is a budget.
        measure: The name of that quantity.
    """

    def __init__(self, results: Sequence[Result], resource: str, scale: TimeScale) -> None:
        self.results, self.resource, self.scale = results, resource, scale
        self.uses = [each.value or 0 for each in results]
        self.makespans = [each.makespan or 0 for each in results]
        (limited,) = (each for each in results[0].project.resources if each.id == resource)
        renewable, self._capacity = limited.renewable, limited.capacity
        self.measure = f"{printable(resource)} {'at peak' if renewable else 'spent'}"
        self.title = f"The finish against {self.measure}"
        self.finish_label = "finish" if scale.calendar else f"finish in {scale.unit}s"

    def table(self) -> Table:
        """`Saved` is the time gained over the row before."""
        scale, ends = self.scale, self.makespans
        saved = [number(scale.between(end, before)) for before, end in pairwise(ends)]
        rows = zip(self.uses, ends, ["", *saved], self.results, strict=True)
        return Table(
            "Schedules",
            [self.measure, "Finish", "Saved" if scale.unit == "period" else "Days saved", "Status"],
            [[number(use), scale.finish(end), by, str(each.status)] for use, end, by, each in rows],
        )

    def summary(self) -> Iterator[Fact]:
        first, last = self.uses[0], self.uses[-1]
        if first == last:
            yield "Trade-off", "none found: the least use also gives the soonest finish"
        else:
            saved = self.scale.length(self.scale.between(self.makespans[-1], self.makespans[0]))
            yield (
                "Trade-off",
                f"{self.measure} from {number(first)} to {number(last)} saves {saved}",
            )
        yield "Capacity", f"{number(self._capacity)}; to try more, raise it with --capacity"

    def write(self, path: Path) -> None:
        if path.suffix.lower() == ".csv":
            write_atomically(path, csvfile.dump({"Trade-off": self._block()}))
        else:
            write_drawing(path, self._page, self._figure)

    def _block(self) -> Block:
        """For programs: plain numbers, and the makespan in periods."""
        rows = [
            [use, end, *[self.scale.finish(end)] * bool(self.scale.calendar), each.status.value]
            for use, end, each in zip(self.uses, self.makespans, self.results, strict=True)
        ]
        return [["Use", "Makespan", *["Finish"] * bool(self.scale.calendar), "Status"], *rows]

    def _page(self) -> str:
        uses = [Mark(use, number(use)) for use in self.uses]
        ends = [Mark(end, self.scale.finish(end)) for end in self.makespans]
        points = [
            Point(use.value, end.value, [f"{self.measure}: {use.text}", f"Finish: {end.text}"])
            for use, end in zip(uses, ends, strict=True)
        ]
        across, up = (
            Axis(self.measure, [uses[-1], *uses]),
            Axis(self.finish_label, [ends[-1], *ends]),
        )
        chart = step_chart("tradeoff", points, across, up)
        return markup.document(
            self.title, [markup.facts(self.summary()), *chart, markup.table(self.table())]
        )

    def _figure(self) -> "Figure":
        from rcpsp.report.picture.front import draw_front

        return draw_front(self)
