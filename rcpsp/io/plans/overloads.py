"""Where a plan's own dates ask more of a resource than it has."""

from collections import Counter, defaultdict
from itertools import pairwise

from rcpsp.io.plans.calendars import MINUTE, as_text, merged
from rcpsp.io.plans.fields import named
from rcpsp.io.plans.modelling.jobs import calendar_of
from rcpsp.io.plans.modelling.loads import PARTS, in_parts, limit_of, limiting
from rcpsp.io.plans.neutral import Network, PlanResource, Task
from rcpsp.model import Violation

_MOST_LISTED = 20
_Event = tuple[int, int, Task | None]


def overloads(network: Network) -> dict[str, list[Violation]]:
    """By resource. A task that is too large by itself is not one: no levelling could cure that."""
    events: dict[PlanResource, list[_Event]] = defaultdict(list)
    for task in network.tasks:
        for resource, assignment in limiting(task):
            calendar, parts = calendar_of(task, resource.calendar), in_parts(assignment.units)
            for span in merged(assignment.stretches or filter(None, [assignment.span])):
                for start, end in calendar.spans(*span):
                    events[resource] += (start, parts, task), (end, -parts, task)
    found = {r.id: _sweep(r, events[r]) for r in network.resources if r in events}
    return {id: violations for id, violations in found.items() if violations}


def _sweep(resource: PlanResource, events: list[_Event]) -> list[Violation]:
    """One violation for each run of working time in which the resource is over its limit."""
    limits = limit_of(resource)
    if not any(parts for _, parts in limits):
        return []
    running: Counter[Task] = Counter()
    limit, load, over, count = 0, 0, False, 0
    messages = []
    ordered = sorted([*events, *((*step, None) for step in limits)], key=lambda event: event[0])
    for (time, parts, task), (until, _, _) in pairwise(ordered):
        if task is None:
            limit = parts
        else:
            load += parts
            running[task] += parts
            if not running[task]:
                del running[task]
        if until - time <= MINUTE or not running:
            continue
        was, over = over, load > limit and (len(running) > 1 or not limit)
        count += over and not was
        if over and not was and count <= _MOST_LISTED:
            names = named([each.label for each in running])
            amounts = f"{load / PARTS:.0%} of {limit / PARTS:.0%}"
            messages.append(f"is over its limit from {as_text(time)}: {amounts} used by {names}")
    if count > _MOST_LISTED:
        messages.append(f"is over its limit {count - _MOST_LISTED:,} more times")
    return [Violation("capacity", f"resource {resource.id!r} {text}") for text in messages]
