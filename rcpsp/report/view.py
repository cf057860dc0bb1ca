"""What the table, the figure and the page all show of a result, worked out once."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property

from rcpsp.model import InputError, Resource, Result
from rcpsp.model.calendar import Calendar, as_calendar
from rcpsp.model.values import as_items, shown
from rcpsp.report.explanation import Explanation, explain
from rcpsp.report.outline import Row, outline
from rcpsp.report.steps import Span
from rcpsp.report.timescale import TimeScale
from rcpsp.report.usage import Task, Usage, capacity

CHARTS = ("gantt", "resources", "convergence")
MOST_EXPLAINED = 5_000
"""Activities. Finding slack takes time that can grow with the square of their number."""

_MOST_RESOURCES = 40
COLOURS = {
    "critical": "#c8412f",
    "task": "#3d7cb8",
    "slack": "#a9c7e2",
    "group": "#39424e",
    "unlimited": "#e0a020",
}
KEY = {
    "critical": "no slack",
    "task": "has slack",
    "slack": "slack",
    "unlimited": "start with unlimited resources",
}


@dataclass(frozen=True, slots=True)
class Profile:
    """A resource's load and capacity between time 0 and the end."""

    resource: Resource
    load: list[Span]
    capacity: list[Span]
    note: str

    @property
    def peak(self) -> float:
        return float(max(value for _, _, value in (*self.load, *self.capacity)))


class View:
    """A result that has a schedule, on a calendar or on none."""

    def __init__(self, result: Result, calendar: Calendar | None = None) -> None:
        self.usage = Usage(result)
        self.result = result
        self.scale = TimeScale(result.project.periods_per_day, as_calendar(calendar))
        self.end = max(self.usage.makespan, 1)

    @cached_property
    def rows(self) -> list[Row]:
        return outline(self.usage.tasks.values())

    @cached_property
    def explanation(self) -> Explanation | None:
        return explain(self.result) if len(self.usage.tasks) <= MOST_EXPLAINED else None

    def slack(self, task: Task) -> int | None:
        return self.explanation.slack[task.activity.id] if self.explanation else None

    def moved(self, task: Task) -> int:
        return self.explanation.moved.get(task.activity.id, 0) if self.explanation else 0

    def kind(self, task: Task) -> str:
        """The task's key in `COLOURS`."""
        return "critical" if self.slack(task) == 0 else "task"

    @cached_property
    def profiles(self) -> list[Profile]:
        """In project order; only the busiest if there are very many."""
        shares = {each: self.usage.utilisation(each) for each in self.result.project.resources}
        busiest = set(sorted(shares, key=lambda each: -shares[each])[:_MOST_RESOURCES])
        return [self._profile(each, share) for each, share in shares.items() if each in busiest]

    @property
    def profiles_title(self) -> str:
        total = len(self.result.project.resources)
        part = f" (the {_MOST_RESOURCES} busiest of {total:,})" if total > _MOST_RESOURCES else ""
        return f"Load under capacity{part}"

    def _profile(self, resource: Resource, share: float) -> Profile:
        note = f"{share:.0%} {'used' if resource.renewable else 'of the budget spent'}"
        if self.explanation and self.explanation.bottleneck == resource.id:
            note += ", the bottleneck"
        load, limit = self.usage.load(resource), capacity(resource)
        return Profile(resource, [*load.spans(0, self.end)], [*limit.spans(0, self.end)], note)

    def convergence(self) -> list[tuple[float, int]]:
        """Seconds and the best makespan by then, from the first schedule to the end of the run."""
        found = [(step.runtime, step.makespan) for step in self.result.history]
        return [
            *(found or [(0.0, self.usage.makespan)]),
            (self.result.runtime, self.usage.makespan),
        ]


def as_charts(charts: str | Iterable[str]) -> Collection[str]:
    names = (charts,) if isinstance(charts, str) else as_items(charts, "charts")
    if not names or any(name not in CHARTS for name in names):
        raise InputError(f"charts must be some of {', '.join(CHARTS)}, not {shown(charts)}")
    return names
