"""The state of one solve: its limits, its clock and the best schedule so far."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction

from rcpsp.engine.progress import Show
from rcpsp.model import Objective, Progress, Project, Result, Schedule, Status, check
from rcpsp.model.limits import NEVER
from rcpsp.model.objective import MAKESPAN, as_reported, value_of
from rcpsp.model.values import exact
from rcpsp.prepare.value_bounds import EXACT_STEPS


@dataclass(kw_only=True)
class Run:
    """`time_limit` may be infinite. `schedules` counts those of the searches that have ended.

    Attributes:
        step: The value of 1 in the kernels; None if the value follows from the makespan alone.
        least_parts: The sum of the least that each activity and resource can add to the value.
        unavoidable: A bound on the sum of all terms but the makespan's.
        tie_bound: No schedule of the least value is shorter.
        groundwork: Those of `schedules` that stand for work which cannot give a schedule.
        breaks_ties: Whether searches go on for a shorter schedule once the value is proved least.
    """

    project: Project
    solver: str
    time_limit: float
    max_schedules: int | None
    seed: int
    workers: int
    initial: Schedule | None
    callback: Callable[[Progress], object] | None
    objective: Objective = MAKESPAN
    show: Show | None = None
    began: float = field(default_factory=time.perf_counter)

    best: Schedule | None = None
    best_value: int | Fraction = 0
    lower_bound: int = 0
    step: Fraction | None = None
    least_parts: int | Fraction = 0
    unavoidable: int | Fraction = 0
    tie_bound: int = 0
    breaks_ties: bool = True
    schedules: int = 0
    groundwork: int = 0
    history: list[Progress] = field(default_factory=list)
    impossible: str | None = None
    stopped: bool = False
    bounded: bool = False
    closing_time: float = 0.0
    _checked: Schedule | None = None
    _proved_value: int | Fraction = 0
    _announced: tuple[int | Fraction, int] | None = None

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self.began

    @property
    def seconds_left(self) -> float:
        """For searching: what it will take to build and check the result is set aside."""
        return max(0.0, self.time_limit - self.closing_time - self.elapsed)

    @property
    def schedules_left(self) -> int | None:
        return None if self.max_schedules is None else self.max_schedules - self.schedules

    @property
    def value_bound(self) -> int | Fraction:
        return max(self._proved_value, self._least_value(self.lower_bound))

    @property
    def bound_in_steps(self) -> float:
        return float(self.value_bound / self.step) if self.step else 0.0

    @property
    def is_optimal(self) -> bool:
        """Whether the best value is proved least. A shorter schedule may still have it."""
        return self.best is not None and self.best_value <= self.value_bound

    @property
    def is_proved(self) -> bool:
        """Whether there is nothing more to gain."""
        if self.best is None or self.impossible is not None:
            return self.impossible is not None
        return self.best.makespan <= self.short_enough and self.is_optimal

    @property
    def short_enough(self) -> int:
        """A schedule of the least value that ends by then ends the search."""
        return max(self.lower_bound, self.tie_bound) if self.breaks_ties else NEVER - 1

    @property
    def latest_finish(self) -> int | None:
        """No schedule that is as good as the best ends later; None if any might."""
        if self.best is None:
            return None
        if self.step is None or self.is_optimal:
            return self.best.makespan
        weight = exact(self.objective.makespan)
        return (self.best_value - self.unavoidable) // weight if weight else None

    @property
    def has_tried(self) -> bool:
        return self.schedules > self.groundwork

    @property
    def is_over(self) -> bool:
        """However short the time, one schedule is tried if there is none."""
        timed_out = not self.seconds_left and (self.has_tried or self.best is not None)
        return self.stopped or self.is_proved or self.schedules_left == 0 or timed_out

    def aside(self) -> "Run":
        """A run for a part of the project, whose schedules and bounds are not this one's."""
        return Run(
            project=self.project,
            solver=self.solver,
            time_limit=math.inf,
            max_schedules=None,
            seed=self.seed,
            workers=self.workers,
            initial=None,
            callback=None,
            bounded=True,
        )

    def as_bound(self, steps: float) -> Fraction:
        """The value of a bound in steps, less what rounding may have added to it."""
        assert self.step is not None
        return self.step * math.floor(steps if steps < EXACT_STEPS else steps * (1 - 1e-9))

    def raise_value_bound(self, steps: float) -> None:
        """Record a proof that no schedule has a lower value."""
        self._proved_value = max(self._proved_value, self.as_bound(steps))

    def announce(self, makespan: int, schedules: int, steps: float | None = None) -> None:
        """Report a schedule that a search has found, if its value is known. See `keep`."""
        if self.step is None:
            self._record(self._least_value(makespan), makespan, schedules)
        elif steps is not None and steps < EXACT_STEPS:
            self._record(self.step * int(steps), makespan, schedules)

    def _least_value(self, makespan: int) -> int | Fraction:
        return self.unavoidable + exact(self.objective.makespan) * makespan

    def _record(self, value: int | Fraction, makespan: int, schedules: int) -> None:
        """Add an improvement to the history, and tell the callback."""
        if self._announced is not None and self._announced <= (value, makespan):
            return
        self._announced = value, makespan
        progress = Progress(
            makespan,
            self.lower_bound,
            schedules,
            self.elapsed,
            value=as_reported(value),
            value_bound=as_reported(self.value_bound),
        )
        self.history.append(progress)
        if self.callback is not None and not self.stopped:
            self.stopped = True  # and stays so if the callback raises
            self.stopped = bool(self.callback(progress))

    def display(self, schedules: int) -> None:
        if self.show is not None:
            done = max(self.elapsed / self.time_limit, schedules / (self.max_schedules or math.inf))
            what = "makespan" if self.objective == MAKESPAN else "value"
            best = f"{what} {self.history[-1].value}" if self.history else "no schedule yet"
            self.show(done, f"{best}, lower bound {as_reported(self.value_bound)}")

    def keep(self, schedule: Schedule, *, if_valid: bool = False) -> None:
        """Make `schedule` the best if its value is lower, or else its makespan, or its splits."""
        if if_valid and check(self.project, schedule):
            return
        value = value_of(self.objective, self.project, schedule)
        if self.best is not None and _rank(self.best_value, self.best) <= _rank(value, schedule):
            return
        self.best, self.best_value = schedule, value
        self._checked = schedule if if_valid else None
        self._record(value, schedule.makespan, self.schedules)

    def refute(self) -> None:
        """Record a proof, by search or propagation, that there is no schedule."""
        self.impossible = f"no schedule fits the links and capacities within {self._name_limits()}"

    def result(self) -> Result:
        if self.best is None:
            status = Status.INFEASIBLE if self.impossible else Status.UNKNOWN
            reason = self.impossible or self._why_unknown()
        else:
            self._verify(self.best)
            status, reason = Status.OPTIMAL if self.is_optimal else Status.FEASIBLE, None
        return Result(
            project=self.project,
            status=status,
            schedule=self.best,
            lower_bound=self.lower_bound,
            schedules=self.schedules,
            runtime=self.elapsed,
            solver=self.solver,
            seed=self.seed,
            history=tuple(self.history),
            reason=reason,
            objective=self.objective,
            value_bound=as_reported(self.value_bound),
        )

    def _verify(self, schedule: Schedule) -> None:
        faults = [] if schedule is self._checked else list(map(str, check(self.project, schedule)))
        if self.impossible or schedule.makespan < self.lower_bound:
            faults.append(f"it contradicts a proof ({self.impossible or self.lower_bound})")
        elif self.best_value < self.value_bound:
            faults.append(f"its value is below the proved bound {self.value_bound}")
        if faults:
            raise RuntimeError(f"a bug in rcpsp: {self.solver} made a wrong schedule: {faults[0]}")

    def _name_limits(self) -> str:
        """Whatever can leave the project without a schedule, in the user's names."""
        activities = self.project.activities
        limits = {
            "the budgets": [each.id for each in self.project.resources if not each.renewable],
            "the deadlines of": [a.id for a in activities if a.deadline is not None],
            "the fixed starts of": [a.id for a in activities if a.fixed_start is not None],
            "the maximum lags of": [
                a.id for a in activities if any(link.max_lag is not None for link in a.after)
            ],
            "the timetables": [each.id for each in self.project.timetables],
            "the windows of": [each.id for each in self.project.resources if each.windows],
        }
        return "; ".join(
            f"{what} {', '.join(map(repr, ids[:5]))}{', ...' * (len(ids) > 5)}"
            for what, ids in limits.items()
            if ids
        )

    def _why_unknown(self) -> str:
        within = f" within {named}" if (named := self._name_limits()) else ""
        return f"the search ended before it found a schedule{within}; one may still exist"


def _rank(value: int | Fraction, schedule: Schedule) -> tuple[int | Fraction, int, int]:
    return value, schedule.makespan, sum(len(pieces) - 1 for pieces in schedule.pieces.values())
