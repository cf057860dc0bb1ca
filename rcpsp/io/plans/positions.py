"""How far each activity of a schedule could move, by its links alone."""

from collections.abc import Container, Sequence
from copy import copy
from functools import cache
from typing import NamedTuple

from rcpsp.model import Project
from rcpsp.model.limits import NEVER
from rcpsp.model.network import topological_order
from rcpsp.model.working_time import WorkingTime, WorkingTimes


class _Remembered:
    """A `WorkingTime` that works each answer out once: many activities share their dates."""

    def __init__(self, working: WorkingTime) -> None:
        self.before = cache(working.before)
        self.start_after = cache(working.start_after)
        self.finish_of = cache(working.finish_of)

    def between(self, start: int, end: int) -> int:
        return self.before(end) - self.before(start)


class _Arc(NamedTuple):
    first: int
    second: int
    from_finish: bool
    to_finish: bool
    lag: int
    working: _Remembered | None


class Positions:
    """The starts and finishes of a project's activities, each known by its place in the project.

    Attributes:
        order: Each comes after its predecessors.
        parts: For each, those that are tied rigidly to its start, with their distance from it.
    """

    def __init__(self, project: Project, starts: Sequence[int]) -> None:
        activities, times = project.activities, WorkingTimes(project)
        places = {activity.id: at for at, activity in enumerate(activities)}
        of = cache(lambda timetable: _Remembered(times.of([timetable])))
        self.working = [of(activity.timetable) for activity in activities]
        self.durations = [a.duration if isinstance(a.duration, int) else 0 for a in activities]
        self.parts: list[list[tuple[int, int]]] = [[] for _ in activities]
        self.before: list[list[_Arc]] = [[] for _ in activities]
        self.after: list[list[_Arc]] = [[] for _ in activities]
        rigid = set()
        for at, activity in enumerate(activities):
            for link in activity.after:
                if link.lag is not None and link.lag == link.max_lag:
                    self.parts[places[link.id]].append((at, link.lag))
                    rigid.add(at)
                elif link.lag is not None:
                    working = of(link.timetable) if link.timetable and link.lag else None
                    ends = link.kind[0] == "F", link.kind[1] == "F"
                    arc = _Arc(places[link.id], at, *ends, link.lag, working)
                    self.before[at].append(arc)
                    self.after[arc.first].append(arc)
        self.order = [at for at in topological_order(activities, places) if at not in rigid]
        self.starts = list(starts)
        self.finishes = [self.finish_from(at, start) for at, start in enumerate(starts)]

    def copy(self) -> "Positions":
        other = copy(self)
        other.starts, other.finishes = list(self.starts), list(self.finishes)
        return other

    def finish_from(self, at: int, start: int) -> int:
        working, duration = self.working[at], self.durations[at]
        return working.finish_of(working.before(start) + duration) if duration else start

    def move(self, at: int, start: int) -> None:
        self.starts[at], self.finishes[at] = start, self.finish_from(at, start)
        working = self.working[at]
        for part, offset in self.parts[at]:
            self.move(part, working.start_after(working.before(start) + offset))

    def earliest(self, at: int, start: int, ignored: Container[int] = ()) -> int:
        """The first start from `start` on that its links allow, apart from some."""
        finish = 0
        for number, (first, _, from_finish, to_finish, lag, counted) in enumerate(self.before[at]):
            if number in ignored:
                continue
            time = self.finishes[first] if from_finish else self.starts[first]
            time = counted.finish_of(counted.before(time) + lag) if counted else time + lag
            if to_finish:
                finish = max(finish, time)
            else:
                start = max(start, time)
        working, duration = self.working[at], self.durations[at]
        if not duration:
            return max(start, finish)
        worked = working.before(start)
        if finish:
            worked = max(worked, working.before(finish - 1) + 1 - duration)
        return working.start_after(worked)

    def latest(self, at: int, finish: int) -> int:
        """The last start that its successors allow, and that ends by `finish`."""
        start = NEVER
        for _, second, from_finish, to_finish, lag, counted in self.after[at]:
            time = self.finishes[second] if to_finish else self.starts[second]
            time = counted.start_after(counted.before(time) - lag) if counted else time - lag
            if from_finish:
                finish = min(finish, time)
            else:
                start = min(start, time)
        working, duration = self.working[at], self.durations[at]
        if not duration:
            return min(start, finish)
        worked = working.before(finish) - duration
        if start < finish:
            worked = min(worked, working.before(start + 1) - 1)
        return working.start_after(worked)
