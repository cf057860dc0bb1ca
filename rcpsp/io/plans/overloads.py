"""Where a plan's own dates ask more of a resource than it has."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise

from rcpsp.io.plans.calendars import MINUTE, Span, WorkCalendar, as_text, merged
from rcpsp.io.plans.fields import named
from rcpsp.io.plans.modelling.jobs import calendar_of
from rcpsp.io.plans.modelling.loads import PARTS, in_parts, limit_of, limiting
from rcpsp.io.plans.neutral import Network, PlanResource, Task
from rcpsp.model import Violation

_MOST_LISTED = 20


@dataclass(frozen=True, eq=False)
class _Load:
    task: Task
    span: Span
    calendar: WorkCalendar
    parts: int


def overloads(network: Network) -> dict[str, list[Violation]]:
    """By resource. A task that is too large by itself is not one: no levelling could cure that."""
    loads: dict[PlanResource, list[_Load]] = defaultdict(list)
    for task in network.tasks:
        for resource, assignment in limiting(task):
            calendar, parts = calendar_of(task, resource.calendar), in_parts(assignment.units)
            spans = merged(assignment.stretches or filter(None, [assignment.span]))
            loads[resource] += (_Load(task, span, calendar, parts) for span in spans)
    found = {r.id: _violations(r, loads[r]) for r in network.resources if r in loads}
    return {id: violations for id, violations in found.items() if violations}


def _violations(resource: PlanResource, loads: list[_Load]) -> list[Violation]:
    """One for each run of working time in which the resource is over its limit."""

    def is_over(stretch: tuple[int, int, list[_Load]]) -> bool:
        _, limit, working = stretch
        several = any(load.task is not working[0].task for load in working)
        return (several or not limit) and sum(load.parts for load in working) > limit

    if not any(units for _, units in resource.availability):
        return []
    runs = [next(run) for over, run in groupby(_stretches(resource, loads), is_over) if over]
    messages = [
        f"is over its limit from {as_text(time)}: "
        f"{sum(load.parts for load in working) / PARTS:.0%} of {limit / PARTS:.0%} "
        f"used by {named(list(dict.fromkeys(load.task.label for load in working)))}"
        for time, limit, working in runs[:_MOST_LISTED]
    ]
    if rest := runs[_MOST_LISTED:]:
        messages.append(f"is over its limit {len(rest):,} more times from {as_text(rest[0][0])}")
    return [Violation("capacity", f"resource {resource.id!r} {text}") for text in messages]


def _stretches(
    resource: PlanResource, loads: list[_Load]
) -> Iterator[tuple[int, int, list[_Load]]]:
    """In order, each stretch in which the same loads work: its start, the limit, and those."""
    limits = dict(limit_of(resource))
    starting: dict[int, list[_Load]] = defaultdict(list)
    for load in loads:
        starting[load.span[0]].append(load)
    running: list[_Load] = []
    limit = 0
    for start, end in pairwise(sorted({*limits, *(time for load in loads for time in load.span)})):
        limit = limits.get(start, limit)
        running = [load for load in (*running, *starting.get(start, ())) if load.span[1] > start]
        spans = {each: each.spans(start, end) for each in {load.calendar for load in running}}
        edges = sorted({time for each in spans.values() for span in each for time in span})
        for first, last in pairwise(edges):
            at_work = {each for each in spans if each.between(first, last)}
            if at_work and last - first > MINUTE:
                yield first, limit, [load for load in running if load.calendar in at_work]
