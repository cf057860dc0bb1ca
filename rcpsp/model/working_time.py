"""The arithmetic of working time: from periods to working periods, and back."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from itertools import count

import numpy as np
from numpy.typing import NDArray

from rcpsp.model.activity import Activity, Link
from rcpsp.model.errors import InputError
from rcpsp.model.limits import MAX_HORIZON, MAX_SPANS, NEVER
from rcpsp.model.project import Project
from rcpsp.model.timetable import Timetable


class WorkingTime:
    """The periods in which all of some timetables work. Every period before 0 counts as one.

    Attributes:
        origin: From here on, everything repeats every `cycle` periods.
        starts: Of the working spans before `origin + cycle`. None reaches across `origin`.
        worked: The working periods before each span, and then those of all.
        worked_by_origin: The working periods before `origin`.
        worked_a_cycle: Those in each cycle; 0 if work ends for good.
    """

    def __init__(self, timetables: Sequence[Timetable] = ()) -> None:
        self.cycle = math.lcm(*(each.repeat or 1 for each in timetables))
        self.origin = max(map(_last_exception, timetables), default=0)
        end = self.origin + self.cycle
        repeats = (len(t.work or ()) * (end // t.repeat + 1) for t in timetables if t.repeat)
        if end > MAX_HORIZON or sum(repeats) > MAX_SPANS:
            names = " and ".join(repr(each.id) for each in timetables)
            raise InputError(
                f"the timetable of {names} takes too long to settle into a cycle: the limits are "
                f"{MAX_SPANS:,} working spans and {MAX_HORIZON:,} periods"
            )
        edges = [_edges(each, end) for each in timetables]
        times = np.unique(np.concatenate([[0, self.origin, end], *(x for e in edges for x in e)]))
        times = times[times <= end]
        working = np.ones(len(times) - 1, bool)
        for work, off, extra in edges:
            usual, closed, added = (
                x.searchsorted(times[:-1], "right") % 2 == 1 for x in (work, off, extra)
            )
            working &= usual & ~closed | added
        self._tabulate(times, working)

    @classmethod
    def from_steps(
        cls, times: NDArray[np.int64], working: NDArray[np.bool_], origin: int
    ) -> "WorkingTime":
        """`working` says it from each of `times` to the next. They go from 0 to the end of the
        first cycle, and include its beginning, `origin`.
        """
        made = cls.__new__(cls)
        made.origin, made.cycle = origin, int(times[-1]) - origin
        made._tabulate(times, working)
        return made

    def _tabulate(self, times: NDArray[np.int64], working: NDArray[np.bool_]) -> None:
        first = np.append(True, working[1:] != working[:-1]) | (times[:-1] == self.origin)
        starts, lengths = times[:-1][first], np.diff(times[:-1][first], append=times[-1])
        self.starts: list[int] = starts[working[first]].tolist()
        self.worked: list[int] = [0, *lengths[working[first]].cumsum().tolist()]
        self.worked_by_origin = self.worked[bisect_left(self.starts, self.origin)]
        self.worked_a_cycle = self.worked[-1] - self.worked_by_origin

    @property
    def is_always(self) -> bool:
        return self.worked[-1] == self.origin + self.cycle

    def resumed(self, time: int) -> "WorkingTime":
        """A copy of one whose work ends for good, which works again from `time` and never stops."""
        again = copy(self)
        again.origin, again.cycle, again.worked_a_cycle = time, 1, 1
        again.starts, again.worked = [*self.starts, time], [*self.worked, self.worked[-1] + 1]
        return again

    def before(self, time: int) -> int:
        """The working periods from 0 until `time`: its place in working time."""
        if time <= 0:
            return time
        cycles = max(time - self.origin, 0) // self.cycle
        time -= cycles * self.cycle
        after = bisect_right(self.starts, time)
        inside = self.worked[after - 1] + time - self.starts[after - 1] if after else 0
        return cycles * self.worked_a_cycle + min(inside, self.worked[after])

    def between(self, start: int, end: int) -> int:
        """The working periods from `start` until `end`; negative if `end` comes first."""
        return self.before(end) - self.before(start)

    def works(self, period: int) -> bool:
        return self.between(period, period + 1) == 1

    def start_after(self, worked: int) -> int:
        """The working period that has so many before it, or `NEVER` if work ends sooner."""
        if worked < 0:
            return worked
        cycles = 0
        if worked >= self.worked[-1]:
            if not self.worked_a_cycle:
                return NEVER
            cycles = (worked - self.worked_by_origin) // self.worked_a_cycle
            worked -= cycles * self.worked_a_cycle
        span = bisect_right(self.worked, worked) - 1
        return min(cycles * self.cycle + self.starts[span] + worked - self.worked[span], NEVER)

    def finish_of(self, worked: int) -> int:
        """The first time by which so many periods are worked, or `NEVER`."""
        return min(self.start_after(worked - 1) + 1, NEVER)

    def spans(self, start: int, end: int) -> Iterator[tuple[int, int]]:
        """The stretches of `[start, end)` that are worked, in order."""
        first = last = start
        for begin, finish in self._spans_from(start):
            if begin >= end:
                break
            if begin > last:
                if first < last:
                    yield first, last
                first = begin
            last = max(last, min(finish, end))
        if first < last:
            yield first, last

    def _spans_from(self, time: int) -> Iterator[tuple[int, int]]:
        """Unmerged, and from about `time`."""
        yield -NEVER, 0
        repeated = bisect_left(self.starts, self.origin)
        yield from self._listed(range(max(bisect_right(self.starts, time) - 1, 0), repeated), 0)
        if self.worked_a_cycle == self.cycle:
            yield self.origin, NEVER
        elif self.worked_a_cycle:
            for cycles in count(max(time - self.origin, 0) // self.cycle):
                yield from self._listed(range(repeated, len(self.starts)), cycles * self.cycle)

    def _listed(self, spans: range, shift: int) -> Iterator[tuple[int, int]]:
        for span in spans:
            start = self.starts[span] + shift
            yield start, start + self.worked[span + 1] - self.worked[span]


class WorkingTimes:
    """The working time of each activity, resource and link of a project, worked out once."""

    def __init__(self, project: Project) -> None:
        self._timetables = {each.id: each for each in project.timetables}
        self._of_resources = {r.id: r.timetable for r in project.resources if r.timetable}
        self._known: dict[frozenset[str], WorkingTime] = {}

    def of(self, ids: Iterable[str | None]) -> WorkingTime:
        """When all these timetables work. None stands for every period."""
        key = frozenset(filter(None, ids))
        if key not in self._known:
            self._known[key] = WorkingTime([self._timetables[id] for id in sorted(key)])
        return self._known[key]

    def of_activity(self, activity: Activity, mode: int = 0) -> WorkingTime:
        """When it works in a listed mode: its own timetable, and those of the resources it uses."""
        demands = (activity.modes[mode] if activity.modes else activity).demands
        used = (name for amounts in (demands, activity.work) for name in amounts if amounts[name])
        return self.of([activity.timetable, *map(self._of_resources.get, used)])

    def of_link(self, link: Link) -> WorkingTime:
        return self.of([link.timetable])


def _last_exception(timetable: Timetable) -> int:
    once = (timetable.off, timetable.extra, None if timetable.repeat else timetable.work)
    return max((spans[-1][1] for spans in once if spans), default=0)


def _edges(timetable: Timetable, end: int) -> list[NDArray[np.int64]]:
    """Starts and ends by turns, of `work` until `end`, of `off` and of `extra`."""
    usual = ((0, end),) if timetable.work is None else timetable.work
    work, off, extra = (
        np.array(spans, np.int64).ravel() for spans in (usual, timetable.off, timetable.extra)
    )
    if timetable.repeat and len(work):
        work = (np.arange(0, end, timetable.repeat, dtype=np.int64)[:, None] + work).ravel()
    return [work, off, extra]


ALWAYS = WorkingTime()
