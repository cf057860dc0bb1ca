"""Of equally good schedules, one that leaves many tasks on the dates that the file gives them.

A task's home is its start in the file. Tasks are moved one at a time, always to a place that is
valid, so the schedule never gets longer, later or overloaded. Those that are away from home are
first pushed late, which clears the way for the others. In the end they go as early as they can,
where they need fewest pins, and as-late-as-possible ones go as late as they can.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable

from rcpsp.io.plans.modelling.loads import PARTS
from rcpsp.io.plans.positions import Positions
from rcpsp.model import Project, Resource, Schedule
from rcpsp.model.limits import NEVER


class _Profile:
    """`free[i]` is what is left of a resource from `times[i]` on.

    A task counts as holding it through its breaks too, which errs on the safe side.
    """

    def __init__(self, resource: Resource) -> None:
        self.times, self.free = [-NEVER, NEVER], [round(resource.capacity * PARTS), 0]
        for window in resource.windows:
            self.add(window.start, window.end, round(window.capacity * PARTS) - self.free[0])

    def add(self, start: int, end: int, parts: int) -> None:
        times, free = self.times, self.free
        first, last = self._cut(start), self._cut(end)
        free[first:last] = [each + parts for each in free[first:last]]
        for at in (last, first):
            if free[at] == free[at - 1]:
                del times[at], free[at]

    def shortage(self, start: int, end: int, parts: int, later: bool) -> int | None:
        """None if so much is free throughout. Else the time to get past, later or earlier."""
        times, free = self.times, self.free
        first, last = bisect_right(times, start) - 1, bisect_left(times, end)
        if min(free[first:last]) >= parts:
            return None
        if later:
            while free[last - 1] >= parts:
                last -= 1
            while free[last] < parts and times[last] < NEVER:
                last += 1
            return times[last]
        while free[first] >= parts:
            first += 1
        while first and free[first - 1] < parts:
            first -= 1
        return times[first]

    def _cut(self, time: int) -> int:
        at = bisect_left(self.times, time)
        if self.times[at] != time:
            self.times.insert(at, time)
            self.free.insert(at, self.free[at - 1])
        return at


def settled(
    project: Project, schedule: Schedule, baseline: Schedule, late: Collection[int]
) -> Schedule:
    """Both schedules are in the project's order. `late` are the as-late-as-possible activities."""
    mover = _Mover(project, schedule, baseline.starts.tolist())
    mover.settle(late, schedule.makespan != baseline.makespan)
    return Schedule(schedule.ids, mover.starts, mover.finishes)


class _Mover(Positions):
    def __init__(self, project: Project, schedule: Schedule, homes: list[int]) -> None:
        super().__init__(project, schedule.starts.tolist())
        self._homes, self._activities = homes, project.activities
        end = schedule.makespan
        self._ends = [
            max(finish, min(t for t in (end, each.deadline, each.due) if t is not None))
            for each, finish in zip(project.activities, self.finishes, strict=True)
        ]
        profiles = {each.id: _Profile(each) for each in project.resources if each.renewable}
        self._needs = [
            [
                (part, offset, profiles[id], round(amount * PARTS))
                for part, offset in [(at, 0), *parts]
                for id, amount in project.activities[part].demands.items()
                if id in profiles and self.durations[part]
            ]
            for at, parts in enumerate(self.parts)
        ]
        for at in self.order:
            self._hold(at, -1)

    def settle(self, late: Collection[int], end_moved: bool) -> None:
        homes = self._homes
        for at in reversed(self._away(self.starts)):
            self._place(at, later=True)
        for at in self._away(homes):  # home or nowhere, so that none takes another's
            self._place(at, later=False, bound=self.starts[at])
        for at in self._away(homes):
            self._place(at, later=False, bound=homes[at])
        for at in self._away(self.starts):
            self._place(at, later=False)
        for at in reversed(self._away(homes)):
            self._place(at, later=True, bound=self.starts[at])
        for at in filter(late.__contains__, reversed(self.order)):
            following = [arc.second for arc in self.after[at]]
            if any(self.starts[x] != homes[x] for x in [at, *following]) or (
                end_moved and not following
            ):
                self._place(at, later=True, homeward=False)

    def _away(self, times: list[int]) -> list[int]:
        away: Iterable[int] = (at for at in self.order if self.starts[at] != self._homes[at])
        return sorted(away, key=times.__getitem__)

    def _place(self, at: int, later: bool, bound: int | None = None, homeward: bool = True) -> None:
        """Move an activity home if it can go there, and else as far as it can towards `bound`."""
        start, home = self.starts[at], self._homes[at]
        first = last = start
        if home < start or not later:
            first = self.earliest(at, self._activities[at].release)
        if home > start or later:
            last = self.latest(at, self._ends[at])
        if first >= last:
            return
        self._hold(at, 1)
        if homeward and first <= home <= last and self._fit(at, home, home, True) == home:
            start = home
        elif later and bound is None:
            start = self._fit(at, last, start, False) or start
        elif not later and (lowest := max(first, bound or 0)) < start:
            found = self._fit(at, lowest, start, True)
            start = start if found is None else found
        self.move(at, start)
        self._hold(at, -1)

    def _hold(self, at: int, sign: int) -> None:
        for part, _, profile, parts in self._needs[at]:
            profile.add(self.starts[part], self.finishes[part], sign * parts)

    def _fit(self, at: int, start: int, limit: int, later: bool) -> int | None:
        """The first start from `start` towards `limit` at which the resources are free."""
        if not self._needs[at]:
            return start
        working = self.working[at]
        worked, most = working.before(start), working.before(limit)
        while worked <= most if later else worked >= most:
            for part, offset, profile, parts in self._needs[at]:
                length = self.durations[part]
                span = (
                    working.start_after(worked + offset),
                    working.finish_of(worked + offset + length),
                )
                if (edge := profile.shortage(*span, parts, later)) is not None:
                    worked = working.before(edge) - offset - (0 if later else length)
                    break
            else:
                return working.start_after(worked)
        return None
