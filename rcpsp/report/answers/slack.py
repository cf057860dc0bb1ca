"""How far each task can slip without moving the end.

Tasks slide to the right, the last one first, each until a link, a deadline, a resource or the end
of the project stops it. The schedule is valid at every point of every slide, so each distance is a
promise that can be kept. The largest such distance is NP-hard to find, and is not promised.
"""

from collections import defaultdict
from collections.abc import Iterator
from heapq import merge
from itertools import groupby

from rcpsp.model import Link
from rcpsp.model.schedule import Pieces
from rcpsp.report.links import Ends, in_link_order
from rcpsp.report.usage import Task, Usage


def slack(usage: Usage) -> dict[str, int]:
    """By id, the periods by which a task's start can slip."""
    untouched = _Slider(usage)
    best = {name: untouched.reach(task) for name, task in usage.tasks.items()}
    batches = _last_first(usage)
    # Tasks that finish together compete for the room after them. So each is measured before any
    # of them moves, and each order of moving them gets a turn.
    for direction in (1, -1):
        slider = _Slider(usage)
        for batch in batches:
            reached = {task.activity.id: slider.reach(task) for _, task in batch[::direction][1:]}
            for _, task in sorted(batch[::direction], key=lambda entry: entry[0]):
                name = task.activity.id
                best[name] = max(best[name], reached.get(name, 0), slider.slide(task))
    return best


def _last_first(usage: Usage) -> list[list[tuple[int, Task]]]:
    """Batches of tasks that finish together, each with a rank above those of its successors.

    A task that finishes after one of its successors joins that successor's batch.
    """
    # A milestone goes before the tasks that finish at its time.
    keys = {name: (-t.placement.finish, t.duration > 0, 0) for name, t in usage.tasks.items()}
    for activity in reversed(in_link_order(usage.project)):
        time, lasts, rank = keys[activity.id]
        for link in activity.after:
            keys[link.id] = max(keys[link.id], (time, lasts, rank + 1))
    return [
        [(keys[name][2], usage.tasks[name]) for name in names]
        for _, names in groupby(sorted(keys, key=keys.__getitem__), lambda name: keys[name][:2])
    ]


class _Slider:
    """A copy of the schedule in which each task may be moved later, once."""

    def __init__(self, usage: Usage) -> None:
        self._makespan = usage.makespan
        self._free = usage.free()
        self._ends: dict[str, Ends] = {}
        self._successors: dict[str, list[tuple[str, Link]]] = defaultdict(list)
        for name, task in usage.tasks.items():
            self._ends[name] = {"S": task.placement.start, "F": task.placement.finish}
            for link in task.activity.after:
                self._successors[link.id].append((name, link))

    def reach(self, task: Task) -> int:
        """How far the task could slide now."""
        return self._latest(task)[0][0] - task.placement.start

    def slide(self, task: Task) -> int:
        """Move the task as far as it goes, and return the distance."""
        pieces = self._latest(task)
        if pieces != task.placement.pieces:
            self._book(task, task.placement.pieces, -1)
            self._book(task, pieces, 1)
            self._ends[task.activity.id] = {"S": pieces[0][0], "F": pieces[-1][1]}
        return pieces[0][0] - task.placement.start

    def _latest(self, task: Task) -> Pieces:
        limits = self._limits(task)
        if task.activity.preemptive and task.duration:
            return self._latest_split(task, limits)
        finish = min(limits["F"], limits["S"] + task.duration)
        finish, _ = next(self._shortages(task, task.placement.finish, finish), (finish, finish))
        return ((finish - task.duration, finish),)

    def _latest_split(self, task: Task, limits: Ends) -> Pieces:
        """The last periods with room for the task, the first of them no later than allowed."""
        self._book(task, task.placement.pieces, -1)
        room = list(self._room(task, task.placement.start, limits["F"]))
        self._book(task, task.placement.pieces, 1)
        pieces = _last_periods(room, task.duration)
        if pieces[0][0] <= limits["S"]:
            return pieces
        start = max(min(end - 1, limits["S"]) for begin, end in room if begin <= limits["S"])
        return ((start, start + 1), *_last_periods(room, task.duration - 1))

    def _limits(self, task: Task) -> Ends:
        """The latest start and finish that dates and successors allow."""
        activity, end = task.activity, self._makespan
        limits = {
            "S": end if activity.fixed_start is None else activity.fixed_start,
            "F": end if activity.deadline is None else min(activity.deadline, end),
        }
        for successor, link in self._successors[activity.id]:
            ours, theirs = link.kind[0], link.kind[1]
            limits[ours] = min(limits[ours], self._ends[successor][theirs] - link.lag)
        return limits

    def _shortages(self, task: Task, start: int, end: int) -> Iterator[tuple[int, int]]:
        """The stretches of `[start, end)` in which a resource lacks room for the task, by start."""

        def short_of(name: str) -> Iterator[tuple[int, int]]:
            need = task.demands[name]
            return ((a, b) for a, b, free in self._free[name].spans(start, end) if free < need)

        return merge(*map(short_of, task.demands))

    def _room(self, task: Task, start: int, end: int) -> Iterator[tuple[int, int]]:
        for begin, until in [*self._shortages(task, start, end), (end, end)]:
            if start < begin:
                yield start, begin
            start = max(start, until)

    def _book(self, task: Task, pieces: Pieces, sign: int) -> None:
        for name, amount in task.demands.items():
            for start, end in pieces:
                self._free[name].add(start, end, -sign * amount)


def _last_periods(room: list[tuple[int, int]], count: int) -> Pieces:
    pieces = []
    for start, end in reversed(room):
        if taken := min(count, end - start):
            pieces.append((end - taken, end))
            count -= taken
    return tuple(reversed(pieces))
