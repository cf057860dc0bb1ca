"""What a solve minimises."""

from dataclasses import dataclass
from fractions import Fraction

from rcpsp.model.errors import InputError
from rcpsp.model.loads import loads_of, peak
from rcpsp.model.project import Project
from rcpsp.model.schedule import Schedule
from rcpsp.model.values import (
    Amount,
    Amounts,
    AmountsLike,
    Number,
    as_amount,
    as_amounts,
    assign,
    exact,
    shown,
)


@dataclass(frozen=True, slots=True, init=False)
class Objective:
    """A weighted sum of terms. Of two schedules of equal value, the shorter is better.

    Attributes:
        makespan: The weight of the last finish.
        tardiness: That of the sum of `weight * max(0, finish - due)`.
        flow: That of the sum of `weight * finish`.
        use: By resource id, that of a budget's total spent, or of a renewable's peak load.
    """

    makespan: Amount
    tardiness: Amount
    flow: Amount
    use: Amounts

    def __init__(
        self,
        *,
        makespan: Number = 0,
        tardiness: Number = 0,
        flow: Number = 0,
        use: AmountsLike | None = None,
    ) -> None:
        assign(
            self,
            makespan=as_amount(makespan, "the weight of makespan"),
            tardiness=as_amount(tardiness, "the weight of tardiness"),
            flow=as_amount(flow, "the weight of flow"),
            use=as_amounts(use, "use"),
        )


MAKESPAN = Objective(makespan=1)


def as_objective(value: object) -> Objective:
    """From an `Objective`, the name of one term, or None for the makespan."""
    if value is None or isinstance(value, Objective):
        return value or MAKESPAN
    if isinstance(value, str) and value in ("makespan", "tardiness", "flow"):
        return Objective(**{value: 1})  # type: ignore[arg-type]
    if isinstance(value, str) and value.startswith("use:"):
        return Objective(use={value.removeprefix("use:"): 1})
    raise InputError(
        "objective must be an Objective, 'makespan', 'tardiness', 'flow' or 'use:RESOURCE', "
        f"not {shown(value)}"
    )


def check_objective(objective: Objective, project: Project) -> None:
    """Refuse to count the use of a resource that the project lacks."""
    ids = [resource.id for resource in project.resources] if objective.use else []
    for unknown in sorted(set(objective.use) - set(ids)):
        known = ", ".join(map(repr, ids[:10])) + ", ..." * (len(ids) > 10)
        raise InputError(f"the project has no resource {unknown!r}; it has {known or 'none'}")


def value_of(objective: Objective, project: Project, schedule: Schedule) -> int | Fraction:
    """The exact value of a valid schedule. Like `check`, this shares nothing with the solvers."""
    value = exact(objective.makespan) * schedule.makespan
    if objective.tardiness or objective.flow:
        finishes = dict(zip(schedule.ids, schedule.finishes.tolist(), strict=True))
        tardiness, flow = exact(objective.tardiness), exact(objective.flow)
        for activity in project.activities:
            finish = finishes[activity.id]
            late = 0 if activity.due is None else max(0, finish - activity.due)
            value += exact(activity.weight) * (tardiness * late + flow * finish)
    for id, use in uses_of(objective, project, schedule).items():
        value += exact(objective.use[id]) * use
    return value


def uses_of(objective: Objective, project: Project, schedule: Schedule) -> dict[str, Fraction]:
    """The peak load or the total spent, of each resource that has a weight."""
    if not objective.use:
        return {}
    uses = loads_of(project, schedule).by_resource(project.resources)
    return {
        resource.id: peak(use) if resource.renewable else use.total()
        for resource, use in zip(project.resources, uses, strict=True)
        if objective.use.get(resource.id)
    }


def as_reported(value: int | Fraction) -> int | float:
    return int(value) if value.denominator == 1 else float(value)
