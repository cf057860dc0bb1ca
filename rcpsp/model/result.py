"""What a solve returns."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from rcpsp.model.project import Project
from rcpsp.model.records import FORMAT
from rcpsp.model.schedule import Schedule


class Status(StrEnum):
    """`optimal` and `infeasible` are proved; `unknown` means that the search found nothing."""

    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    UNKNOWN = "unknown"


@dataclass(frozen=True, slots=True)
class Progress:
    """The state of a run at the moment it found a shorter schedule."""

    makespan: int
    lower_bound: int
    schedules: int
    runtime: float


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

    @property
    def makespan(self) -> int | None:
        return None if self.schedule is None else self.schedule.makespan

    def to_dict(self) -> dict[str, Any]:
        """The content of the JSON result file."""
        return {
            "format": FORMAT,
            "status": self.status.value,
            "makespan": self.makespan,
            "lower_bound": self.lower_bound,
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
    """Ctrl-C ended a solve. `result` holds the best schedule found until then."""

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result
