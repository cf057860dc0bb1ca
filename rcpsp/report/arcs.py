"""Links as arcs, each of which keeps one end of an activity at least a distance after another.

A minimum lag is an arc from the predecessor to the link's holder. A maximum lag is an arc the other
way with the opposite distance, so arcs may form cycles.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from rcpsp.model import Project
from rcpsp.model.network import topological_order
from rcpsp.model.working_time import WorkingTime
from rcpsp.report.time_limit import TimeLimit
from rcpsp.report.working import ALWAYS, DistinctTimes

START, FINISH = 0, -1
"""An end of an activity. `pieces[end][end]` is its time, and so is `[start, finish][end]`."""

_ENDS = {"S": START, "F": FINISH}
_SPARE_PASSES = 100


class Arc(NamedTuple):
    """`lag` counts the periods of `working`. If `ordered`, plain time must not run back either."""

    tail: str
    tail_end: int
    head: str
    head_end: int
    lag: int = 0
    working: WorkingTime = ALWAYS
    ordered: bool = False

    def earliest_head(self, tail_time: int) -> int:
        if self.working is ALWAYS:
            return tail_time + self.lag
        time = self.working.finish_of(self.working.before(tail_time) + self.lag)
        return max(time, tail_time) if self.ordered else time

    def latest_tail(self, head_time: int) -> int:
        if self.working is ALWAYS:
            return head_time - self.lag
        time = self.working.start_after(self.working.before(head_time) - self.lag)
        return min(time, head_time) if self.ordered else time


class Network:
    """The arcs of a project.

    Attributes:
        order: The ids, each after those from which it has a minimum lag.
        into: By id, the arcs whose head it is.
        out_of: By id, the arcs whose tail it is.
        has_maximum_lags: Whether any arc runs against `order`.
    """

    def __init__(self, project: Project, times: DistinctTimes, limit: TimeLimit) -> None:
        self.into: dict[str, list[Arc]] = {activity.id: [] for activity in project.activities}
        self.out_of: dict[str, list[Arc]] = {name: [] for name in self.into}
        self.has_maximum_lags = False
        for activity in project.activities:
            limit.check()
            for link in activity.after:
                theirs, ours = (link.id, _ENDS[link.kind[0]]), (activity.id, _ENDS[link.kind[1]])
                working = times.of_link(link) if link.timetable else ALWAYS
                if link.lag is not None:
                    self._add(Arc(*theirs, *ours, link.lag, working, link.lag >= 0))
                if link.max_lag is not None:
                    self._add(Arc(*ours, *theirs, -link.max_lag, working))
                    self.has_maximum_lags = True
        names = list(self.into)
        positions = {name: position for position, name in enumerate(names)}
        self.order = [names[each] for each in topological_order(project.activities, positions)]

    def _add(self, arc: Arc) -> None:
        self.into[arc.head].append(arc)
        self.out_of[arc.tail].append(arc)


def settle(order: Sequence[str], update: Callable[[str], Iterable[str]], limit: TimeLimit) -> bool:
    """Update the activities until nothing changes, and say whether that point was reached.

    `update` returns the activities that its change affects. This is Bellman and Ford's method,
    which without timetables needs at most a pass for each activity.
    """
    stale = set(order)
    for _ in range(len(order) + _SPARE_PASSES):
        for name in filter(stale.__contains__, order):
            limit.check()
            stale.remove(name)
            stale.update(update(name))
        if not stale:
            return True
    return False
