"""The features of a project that not every solver can honour.

Budgets are not among them: without a choice of modes, they are settled before any search.
"""

from enum import StrEnum

from rcpsp.model import Activity, Objective, Project
from rcpsp.model.objective import MAKESPAN


class Feature(StrEnum):
    MODES = "several modes"
    RANGES = "a duration range"
    PREEMPTION = "preemption"
    WINDOWS = "capacity windows"
    LAGS = "a link with a lag, or other than finish-to-start"
    MAX_LAGS = "a maximum lag"
    TIMETABLES = "a timetable"
    RELEASES = "a release time"
    DEADLINES = "a deadline"
    FIXED_STARTS = "a fixed start"
    OBJECTIVE = "an objective other than the makespan"


def features_of(project: Project, objective: Objective = MAKESPAN) -> dict[Feature, str]:
    """Each feature that the project uses, and the first place where it does."""
    found: dict[Feature, str] = {}
    terms = {"tardiness": objective.tardiness, "flow": objective.flow}
    terms |= {f"use:{id}": weight for id, weight in objective.use.items()}
    if named := [term for term, weight in terms.items() if weight]:
        found[Feature.OBJECTIVE] = named[0]
    for resource in project.resources:
        if resource.windows:
            found.setdefault(Feature.WINDOWS, f"resource {resource.id!r}")
        if resource.timetable:
            found.setdefault(Feature.TIMETABLES, f"resource {resource.id!r}")
    for activity in project.activities:
        for feature, used in _uses(activity):
            if used:
                found.setdefault(feature, f"activity {activity.id!r}")
    return found


def _uses(activity: Activity) -> tuple[tuple[Feature, bool], ...]:
    duration = activity.duration
    return (
        (Feature.MODES, len(activity.modes) > 1),
        (Feature.RANGES, isinstance(duration, tuple) and duration[0] < duration[1]),
        (Feature.PREEMPTION, activity.preemptive),
        (Feature.LAGS, any(link.lag or link.kind != "FS" for link in activity.after)),
        (Feature.MAX_LAGS, any(link.max_lag is not None for link in activity.after)),
        (Feature.TIMETABLES, bool(activity.timetable) or any(x.timetable for x in activity.after)),
        (Feature.RELEASES, activity.release > 0),
        (Feature.DEADLINES, activity.deadline is not None),
        (Feature.FIXED_STARTS, activity.fixed_start is not None),
    )
