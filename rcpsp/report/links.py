"""What links and dates allow when resources are left out."""

from collections.abc import Mapping
from typing import TypeAlias

from rcpsp.model import Activity, Project
from rcpsp.model.network import topological_order

Ends: TypeAlias = dict[str, int]
"""A start under "S" and a finish under "F", the letters of a link's kind."""


def in_link_order(project: Project) -> list[Activity]:
    """The activities, each after its predecessors."""
    positions = {activity.id: index for index, activity in enumerate(project.activities)}
    return [project.activities[i] for i in topological_order(project.activities, positions)]


def unlimited_ends(project: Project) -> dict[str, Ends]:
    """Each activity's earliest start and finish if no resource were ever short."""
    ends: dict[str, Ends] = {}
    for activity in in_link_order(project):
        ends[activity.id] = _earliest_ends(activity, ends)
    return ends


def critical_path(ends: Mapping[str, Ends]) -> int:
    return max((each["F"] for each in ends.values()), default=0)


def _duration_range(activity: Activity) -> tuple[int, int]:
    if activity.duration is None:
        durations = [mode.duration for mode in activity.modes]
        return min(durations), max(durations)
    if isinstance(activity.duration, tuple):
        return activity.duration
    return activity.duration, activity.duration


def _earliest_ends(activity: Activity, others: Mapping[str, Ends]) -> Ends:
    """The earliest start and the earliest finish, given those of the predecessors."""
    shortest, longest = _duration_range(activity)
    ends = {"S": max(activity.release, activity.fixed_start or 0), "F": 0}
    for link in activity.after:
        theirs, ours = link.kind[0], link.kind[1]
        ends[ours] = max(ends[ours], others[link.id][theirs] + link.lag)
    if not (activity.preemptive and longest > 1):  # one that may pause can begin at any time
        ends["S"] = max(ends["S"], ends["F"] - longest)
    ends["F"] = max(ends["F"], ends["S"] + shortest)
    return ends
