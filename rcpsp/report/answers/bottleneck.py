"""What each resource costs in time, found by solving again as if there were enough of it.

The schedule alone cannot tell: the busiest resource, or the one that tasks wait for the longest,
is often one of which more would buy nothing.
"""

import math
from dataclasses import replace

from rcpsp.model import Project, Resource, Result
from rcpsp.model.limits import MAX_AMOUNT
from rcpsp.solving import solve

_MOST_TRIED = 40
_MOST_SCHEDULES = 1_000
_PLACEMENTS = 100_000  # for one short search, so that a large project gets fewer schedules


def savings(result: Result, utilisation: dict[str, float]) -> dict[str, int]:
    """By resource, the periods that enough of it alone would save; largest first, and no zeros."""
    project = result.project
    effort = min(max(_PLACEMENTS // len(project.activities), 10), _MOST_SCHEDULES)

    def shortest(variant: Project) -> int:
        return (
            solve(variant, initial=result.schedule, max_schedules=effort, workers=1).makespan or 0
        )

    ample = _ample(project)
    scarce = [each for each in project.resources if _least_capacity(each) < ample[each.id].capacity]
    scarce.sort(key=lambda each: -utilisation[each.id])
    # What the same search gains with the resources as they are is no resource's doing.
    baseline = shortest(project)
    saved = {}
    for resource in scarce[:_MOST_TRIED]:
        resources = [ample[each.id] if each is resource else each for each in project.resources]
        saved[resource.id] = baseline - shortest(replace(project, resources=tuple(resources)))
    return {name: saved[name] for name in sorted(saved, key=lambda n: -saved[n]) if saved[name] > 0}


def _ample(project: Project) -> dict[str, Resource]:
    """Each resource with enough for all the tasks at once, in all their modes."""
    totals = {resource.id: 0 for resource in project.resources}
    for activity in project.activities:
        for amounts in (activity.demands, activity.work, *(m.demands for m in activity.modes)):
            for name, amount in amounts.items():
                totals[name] += math.ceil(amount)
    return {
        each.id: replace(each, capacity=min(totals[each.id], MAX_AMOUNT), windows=())
        for each in project.resources
    }


def _least_capacity(resource: Resource) -> float:
    return min([resource.capacity, *(window.capacity for window in resource.windows)])
