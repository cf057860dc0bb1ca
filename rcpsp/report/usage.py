"""What a schedule takes from each resource, and when."""

from dataclasses import dataclass
from fractions import Fraction

from rcpsp.model import Activity, InputError, Placement, Resource, Result
from rcpsp.model.values import exact, shown
from rcpsp.report.steps import Exact, Span, Steps


@dataclass(frozen=True, slots=True)
class Task:
    """An activity as it was scheduled.

    Attributes:
        duration: The periods in which it runs, pauses left out.
        demands: What it takes of each renewable resource while it runs.
        costs: What it takes of each budget.
    """

    activity: Activity
    placement: Placement
    duration: int
    demands: dict[str, Exact]
    costs: dict[str, Exact]


class Usage:
    """The tasks of a result, by id in project order, and the load that they make."""

    def __init__(self, result: Result) -> None:
        if not isinstance(result, Result):
            raise InputError(f"expected the Result of rcpsp.solve, not {shown(result)}")
        if result.schedule is None:
            raise InputError(f"the result has no schedule: it is {result.status} ({result.reason})")
        project, schedule = result.project, result.schedule
        self.project = project
        self.makespan = schedule.makespan
        self.resources = {resource.id: resource for resource in project.resources}
        self.tasks = {a.id: self._task(a, schedule[a.id]) for a in project.activities}
        self._spans: dict[str, list[Span]] = {name: [] for name in self.resources}
        for task in self.tasks.values():
            for name, amount in task.demands.items():
                self._spans[name] += ((*piece, amount) for piece in task.placement.pieces)
            for name, amount in task.costs.items():
                self._spans[name].append((task.placement.start, self.makespan + 1, amount))

    def _task(self, activity: Activity, placement: Placement) -> Task:
        duration = sum(end - start for start, end in placement.pieces)
        way = activity.modes[placement.mode] if activity.modes else activity
        demands: dict[str, Exact] = {}
        costs: dict[str, Exact] = {}
        for amounts, periods in ((way.demands, 1), (activity.work, duration)):
            for name, amount in amounts.items():
                if amount and not self.resources[name].renewable:
                    costs[name] = exact(amount)
                elif amount and duration:
                    value = exact(amount)
                    demands[name] = value if periods == 1 else Fraction(value, periods)
        return Task(activity, placement, duration, demands, costs)

    def load(self, resource: Resource) -> Steps:
        """The amount in use; for a budget, the amount spent by the tasks that have started."""
        return Steps(self._spans[resource.id])

    def free(self) -> dict[str, Steps]:
        """Each resource's capacity less its load."""
        return {
            name: Steps(
                [*_windows(resource), *((a, b, -amount) for a, b, amount in self._spans[name])],
                exact(resource.capacity),
            )
            for name, resource in self.resources.items()
        }

    def utilisation(self, resource: Resource) -> float:
        """The share of its capacity that is used between time 0 and the makespan."""
        load, limit = self.load(resource), capacity(resource)
        if resource.renewable:
            used, available = load.area(self.makespan), limit.area(self.makespan)
        else:
            used, available = load.at(self.makespan), limit.at(0)
        return float(used / available) if available else 0.0


def capacity(resource: Resource) -> Steps:
    return Steps(_windows(resource), exact(resource.capacity))


def _windows(resource: Resource) -> list[Span]:
    usual = exact(resource.capacity)
    return [(w.start, w.end, exact(w.capacity) - usual) for w in resource.windows]
