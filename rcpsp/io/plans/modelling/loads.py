"""What each job asks of the resources, and what they have to give.

A job holds what it needs from start to finish. What it needs for only a part of that, because an
assignment is delayed, short or split, is held by a helper job at a fixed distance from its start.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from typing import NamedTuple, TypeAlias

from rcpsp.io.plans.calendars import LAST_TIME, Span, merged
from rcpsp.io.plans.fields import Notes
from rcpsp.io.plans.modelling.jobs import Job, Tie
from rcpsp.io.plans.neutral import Assignment, Network, PlanResource, Task
from rcpsp.io.plans.patching import Redating

PARTS = 1_000_000
"""Units are counted in millionths and rounded down, so that six sixths fit in one."""

_TOO_LARGE = "a task that asks for more than a resource's maximum runs alone on it"

Steps: TypeAlias = list[tuple[int, int]]
"""The times at which an amount changes, with its parts from then on. It is 0 before the first."""


class Use(NamedTuple):
    """`holder` is `job` itself, or one of its helpers."""

    job: Job
    holder: Job
    parts: int


@dataclass(eq=False)
class Supply:
    """What becomes a renewable resource. `usual` is its limit, whatever work has been done."""

    id: str
    steps: Steps
    usual: int
    uses: list[Use] = field(default_factory=list)

    def add(self, job: Job, holder: Job, parts: int) -> None:
        self.uses.append(Use(job, holder, parts))
        holder.demands[self.id] = parts / PARTS


def in_parts(units: float) -> int:
    return math.floor(units * PARTS + 0.001)


def limit_of(resource: PlanResource) -> Steps:
    return [(time, math.ceil(units * PARTS - 0.001)) for time, units in resource.availability]


def summed(loads: Iterable[tuple[Span, int]], base: Steps | None = None) -> Steps:
    """The sum of amounts that each last for a span, on top of `base`."""
    changes: dict[int, int] = defaultdict(int)
    for (_, before), (time, parts) in pairwise([(0, 0), *(base or ())]):
        changes[time] += parts - before
    for (start, end), parts in loads:
        changes[start] += parts
        changes[end] -= parts
    steps, total = [], 0
    for time in sorted(filter(changes.get, changes)):
        total += changes[time]
        steps.append((time, total))
    return steps


def levels(steps: Steps, start: int, end: int = LAST_TIME) -> list[int]:
    """The amounts from `start` until `end`, in order."""
    first = [parts for time, parts in steps if time <= start][-1:] or [0]
    return first + [parts for time, parts in steps if start < time < end]


def limiting(task: Task) -> Iterator[tuple[PlanResource, Assignment]]:
    """The assignments of an unfinished task that load a resource which is levelled."""
    for each in () if task.finished else task.assignments:
        if each.resource and each.resource.limits and in_parts(each.units):
            yield each.resource, each


def load_jobs(
    network: Network, jobs: dict[Task, Job], origin: int, notes: Notes
) -> tuple[dict[PlanResource, Supply], list[Supply], list[Job]]:
    """Fill in the demands. Returns each resource's supply, further ones, and the helper jobs."""
    loads: dict[PlanResource, dict[Job, list[tuple[Span, int]]]] = defaultdict(dict)
    done: dict[PlanResource, list[tuple[Span, int]]] = defaultdict(list)
    for task in network.tasks:
        for resource, assignment in limiting(task):
            own, parts = loads[resource], in_parts(assignment.units)
            done[resource] += ((span, -parts) for span in merged(assignment.done))
            if job := jobs.get(task):
                own.setdefault(job, []).extend((span, parts) for span in _offsets(job, assignment))

    helpers: dict[tuple[Job, Span], Job] = {}
    supplies, further = {}, []
    for resource in filter(loads.__contains__, network.resources):
        if not (limit := _usable_limit(resource, list(loads[resource]), origin, notes)):
            continue
        free = [(time, max(parts, 0)) for time, parts in summed(done[resource], limit)]
        ahead = [parts for parts in levels(limit, origin) if parts]
        supply = supplies[resource] = Supply(resource.id, free, min(ahead))
        alone = set()
        for job, spans in loads[resource].items():
            for (start, parts), (end, _) in pairwise(summed(spans)):
                if not parts:
                    continue
                holder = _holder(job, (start, end), helpers)
                if parts > max(ahead[-1], min(levels(limit, *holder.span))) and job.task:
                    notes.add(_TOO_LARGE, f"{resource.id}: {job.task.label}")
                    alone.add(holder)
                supply.add(job, holder, supply.usual if holder in alone else parts)
        if alone and len(set(ahead)) > 1:
            further.append(_exclusion(supply, alone))
    return supplies, further, list(helpers.values())


def _offsets(job: Job, assignment: Assignment) -> Sequence[Span]:
    if assignment.span is None:
        return ()
    if assignment.span == job.span and not assignment.stretches:
        return [(0, job.duration)]
    dates = Redating(job.span, job.span, job.calendar, whole=job.whole)
    spans = merged(map(dates.offsets, assignment.stretches))
    return spans if len(spans) > 1 else [dates.offsets(assignment.span)]


def _holder(job: Job, offsets: Span, helpers: dict[tuple[Job, Span], Job]) -> Job:
    if offsets == (0, job.duration):
        return job
    if (job, offsets) not in helpers:
        first, last = offsets
        start = job.calendar.after(job.start, first)
        id = f"{job.id} (part {len(helpers) + 1})"
        helper = helpers[job, offsets] = Job(id, job.name, job.calendar, start, last - first)
        helper.ties.append(Tie(job, "SS", first, job.calendar, rigid=True))
    return helpers[job, offsets]


def _usable_limit(resource: PlanResource, jobs: list[Job], origin: int, notes: Notes) -> Steps:
    """Its availability, drawn out if the file already has work for it after that has ended."""
    limit = limit_of(resource)
    ended = [[*run] for _, run in groupby(limit, lambda step: step[1] > 0)][-1]
    if ended[0][1]:
        return limit
    if len(ended) == len(limit):
        notes.add("resources whose limit is 0 do not limit", resource.id)
        return []
    if max((job.finish for job in jobs), default=0) <= ended[0][0] > origin:
        return limit
    notes.add("resources that have work after they leave are taken to stay", resource.id)
    return limit[: -len(ended)]


def _exclusion(supply: Supply, alone: set[Job]) -> Supply:
    """Where a limit varies, no one demand fills it. This keeps the others out all the same."""
    everyone = len(supply.uses) * PARTS
    exclusion = Supply(f"{supply.id} (alone)", [(0, everyone)], everyone)
    for job, holder, _ in supply.uses:
        exclusion.add(job, holder, everyone if holder in alone else PARTS)
    return exclusion
