"""What a solve returns."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from rcpsp.model.objective import MAKESPAN, Objective, as_reported, value_of
from rcpsp.model.pickles import gained
from rcpsp.model.project import Project
from rcpsp.model.records import FORMAT
from rcpsp.model.schedule import Schedule
from rcpsp.model.values import assign

_AS_MAKESPAN: Any = None


class Status(StrEnum):
    """`optimal` and `infeasible` are proved; `unknown` means that the search found nothing."""

    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    UNKNOWN = "unknown"


@gained(value=None, value_bound=None)
@dataclass(frozen=True, slots=True)
class Progress:
    """The state of a run at the moment it found a better schedule.

    `value` and `value_bound` are those of the objective; by default, of the makespan.
    """

    makespan: int
    lower_bound: int
    schedules: int
    runtime: float
    value: float = field(default=_AS_MAKESPAN, kw_only=True)
    value_bound: float = field(default=_AS_MAKESPAN, kw_only=True)

    def __post_init__(self) -> None:
        if self.value is None:
            assign(self, value=self.makespan)
        if self.value_bound is None:
            assign(self, value_bound=self.lower_bound)


@gained(objective=MAKESPAN, value_bound=None)
@dataclass(frozen=True, slots=True, kw_only=True)
class Result:
    """The outcome of a solve.

    Attributes:
        schedule: The best one found, already checked; None if there is none.
        lower_bound: No schedule is shorter than this.
        schedules: How many passes placed every activity.
        runtime: Seconds, preparation and the final check included.
        history: Every improvement, in order.
        reason: Why there is no schedule; None if there is one.
        objective: What was minimised.
        value_bound: No schedule has a lower `value` than this.
    """

    project: Project = field(repr=False)
    status: Status
    schedule: Schedule | None
    lower_bound: int
    schedules: int
    runtime: float
    solver: str
    seed: int
    history: tuple[Progress, ...] = field(default=(), repr=False)
    reason: str | None = None
    objective: Objective = field(default=MAKESPAN, repr=False)
    value_bound: float = _AS_MAKESPAN

    def __post_init__(self) -> None:
        if self.value_bound is None:
            assign(self, value_bound=self.objective.makespan * self.lower_bound)

    @property
    def makespan(self) -> int | None:
        return None if self.schedule is None else self.schedule.makespan

    @property
    def value(self) -> float | None:
        """The schedule's value under the objective."""
        if self.schedule is None:
            return None
        return as_reported(value_of(self.objective, self.project, self.schedule))

    def to_dict(self) -> dict[str, Any]:
        """The content of the JSON result file."""
        return {
            "format": FORMAT,
            "status": self.status.value,
            "makespan": self.makespan,
            "lower_bound": self.lower_bound,
            "value": self.value,
            "value_bound": self.value_bound,
            "schedules": self.schedules,
            "runtime": self.runtime,
            "solver": self.solver,
            "seed": self.seed,
            **({} if self.reason is None else {"reason": self.reason}),
            **({"activities": []} if self.schedule is None else self.schedule.to_dict()),
        }

    def _repr_html_(self) -> str:
        """What a notebook shows."""
        from rcpsp.report.page import notebook_html  # not above: reports build on the model

        return notebook_html(self)


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a solve. `result` holds the best schedule found until then.

    From `tradeoff`, `results` holds the curve so far; otherwise, just `result`.
    """

    def __init__(self, result: Result, results: list[Result] | None = None) -> None:
        super().__init__(result)
        self.result, self.results = result, results or [result]
