"""What is left of the renewable resources while tasks are moved about."""

import math
from collections.abc import Collection, Iterator
from copy import copy
from heapq import merge

from rcpsp.model import Resource
from rcpsp.model.schedule import Pieces
from rcpsp.report.steps import Span, Steps
from rcpsp.report.time_limit import TimeLimit
from rcpsp.report.usage import Task, Usage, capacity, least_capacity
from rcpsp.report.working import ALWAYS, listable


class FreeCapacity:
    """The resources that can run short, each in the parts of a unit that make its amounts whole.

    Where all the tasks of a resource have the same breaks, they are booked right through them,
    which takes fewer steps and changes nothing in the periods that matter.

    Attributes:
        capacities: By resource, its capacity from time 0 to the end.
        needs: By task, what it takes of each of these resources.
    """

    def __init__(self, usage: Usage, capped: Collection[str], limit: TimeLimit) -> None:
        """The load of a resource in `capped` may not rise above its present peak."""
        self.capacities: dict[str, list[Span]] = {}
        self.needs: dict[str, dict[str, int]] = {name: {} for name in usage.tasks}
        self._end = usage.makespan
        self._free: dict[str, Steps] = {}
        self._mixed: set[str] = set()
        for name, resource in usage.resources.items():
            limit.check()
            if resource.renewable:
                total = sum(task.demands[name] for task in usage.users[name])
                if name in capped or total > least_capacity(resource):
                    self._add(usage, resource, name in capped)

    def _add(self, usage: Usage, resource: Resource, capped: bool) -> None:
        name, steps = resource.id, list(capacity(resource).spans(0, self._end))
        if len(usage.working_times(resource)) > 1:
            self._mixed.add(name)
        held = list(usage.held(resource, over_breaks=name not in self._mixed))
        if capped:
            peak = max((load for _, _, load in Steps(held).spans(0, self._end)), default=0)
            steps = [(start, end, min(amount, peak)) for start, end, amount in steps]
        needs = {task.activity.id: task.demands[name] for task in usage.users[name]}
        parts = math.lcm(*{amount.denominator for amount in needs.values()})
        for task, amount in needs.items():
            self.needs[task][name] = int(amount * parts)
        self.capacities[name] = [(start, end, int(amount * parts)) for start, end, amount in steps]
        taken = ((start, end, -int(amount * parts)) for start, end, amount in held)
        self._free[name] = Steps([*self.capacities[name], *taken])

    def copy(self) -> "FreeCapacity":
        other = copy(self)
        other._free = {name: steps.copy() for name, steps in self._free.items()}
        return other

    def shortages(self, task: Task, start: int, end: int) -> Iterator[tuple[int, int]]:
        """Where in `[start, end)` a resource lacks room for the task, in its working time."""
        needs = self.needs[task.activity.id].items()
        return merge(*(self._short_of(name, need, task, start, end) for name, need in needs))

    def first_shortage(self, task: Task, start: int, end: int) -> int:
        """The start of the first of those, or else the working time of `end`."""
        for name, need in self.needs[task.activity.id].items():
            if found := next(self._short_of(name, need, task, start, end), None):
                end = task.working.start_after(found[0])
        return task.working.before(end)

    def _short_of(
        self, name: str, need: int, task: Task, start: int, end: int
    ) -> Iterator[tuple[int, int]]:
        before = task.working.before
        for begin, until in self._free[name].below(need, start, end):
            if (first := before(begin)) < (last := before(until)):
                yield first, last

    def book(self, task: Task, pieces: Pieces, sign: int = 1) -> None:
        """Take what the task needs in these pieces, or with a `sign` of -1 give it back."""
        for name, need in self.needs[task.activity.id].items():
            working = listable(task.working, self._end) if name in self._mixed else ALWAYS
            for piece in pieces:
                for start, end in working.spans(*piece):
                    self._free[name].add(start, end, -sign * need)
