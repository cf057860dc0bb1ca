"""Which resource holds the project up."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise

from rcpsp.report.links import Ends, duration_range, earliest_ends
from rcpsp.report.steps import Steps
from rcpsp.report.usage import Task, Usage


def bottleneck(usage: Usage, slack: Mapping[str, int]) -> str | None:
    """The resource that costs the tasks without slack the most periods; failing that, any task."""
    free = usage.free()
    ends = {n: {"S": t.placement.start, "F": t.placement.finish} for n, t in usage.tasks.items()}
    critical: Counter[str] = Counter()
    overall: Counter[str] = Counter()
    for name, task in usage.tasks.items():
        for resource, periods in (*_waits(task, ends, free), *_slowdowns(task, usage, free)):
            overall[resource] += periods
            critical[resource] += 0 if slack[name] else periods
    return max(overall, key=lambda resource: (critical[resource], overall[resource]), default=None)


def _waits(
    task: Task, ends: Mapping[str, Ends], free: Mapping[str, Steps]
) -> Iterator[tuple[str, int]]:
    """Each wait or pause, put down to the resources that were short in its last period."""
    ready = earliest_ends(task.activity, ends, task.duration, task.duration)["S"]
    for (_, since), (until, _) in pairwise([(0, ready), *task.placement.pieces]):
        for name, amount in task.demands.items():
            if since < until and free[name].at(until - 1) < amount:
                yield name, until - since


def _slowdowns(task: Task, usage: Usage, free: Mapping[str, Steps]) -> Iterator[tuple[str, int]]:
    """The periods lost to a slow mode, put down to the resources short for the fastest one."""
    shortest, _ = duration_range(task.activity)
    if task.duration == shortest:
        return
    start = task.placement.start
    mode = next((i for i, m in enumerate(task.activity.modes) if m.duration == shortest), 0)
    fastest = usage.task(
        task.activity, replace(task.placement, mode=mode, pieces=((start, start + shortest),))
    )
    for name, amount in fastest.demands.items():
        room = min(value for _, _, value in free[name].spans(start, start + shortest))
        if room + task.demands.get(name, 0) < amount:
            yield name, task.duration - shortest
    for name, amount in fastest.costs.items():
        if free[name].at(usage.makespan) + task.costs.get(name, 0) < amount:
            yield name, task.duration - shortest
