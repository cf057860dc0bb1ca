"""The state of one solve: its limits, its clock and the best schedule so far."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field

from rcpsp.engine.progress import Show
from rcpsp.model import Progress, Project, Result, Schedule, Status, check


@dataclass(kw_only=True)
class Run:
    """`time_limit` may be infinite. `schedules` counts those of the searches that have ended."""

    project: Project
    solver: str
    time_limit: float
    max_schedules: int | None
    seed: int
    workers: int
    initial: Schedule | None
    callback: Callable[[Progress], object] | None
    show: Show | None = None
    began: float = field(default_factory=time.perf_counter)

    best: Schedule | None = None
    lower_bound: int = 0
    schedules: int = 0
    history: list[Progress] = field(default_factory=list)
    impossible: str | None = None
    stopped: bool = False
    bounded: bool = False
    closing_time: float = 0.0
    _checked: Schedule | None = None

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
    def is_proved(self) -> bool:
        return self.impossible is not None or (
            self.best is not None and self.best.makespan <= self.lower_bound
        )

    @property
    def is_over(self) -> bool:
        """However short the time, one schedule is tried if there is none."""
        timed_out = not self.seconds_left and (self.schedules > 0 or self.best is not None)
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

    def announce(self, makespan: int, schedules: int) -> None:
        """Record a makespan if it is an improvement, and tell the callback."""
        if self.history and self.history[-1].makespan <= makespan:
            return
        progress = Progress(makespan, self.lower_bound, schedules, self.elapsed)
        self.history.append(progress)
        if self.callback is not None and not self.stopped:
            self.stopped = True  # and stays so if the callback raises
            self.stopped = bool(self.callback(progress))

    def display(self, schedules: int) -> None:
        if self.show is not None:
            done = max(self.elapsed / self.time_limit, schedules / (self.max_schedules or math.inf))
            self.show(done, self.history[-1].makespan if self.history else None, self.lower_bound)

    def keep(self, schedule: Schedule, *, if_valid: bool = False) -> None:
        """Make `schedule` the best if it is shorter, or as short with fewer splits."""
        if self.best is not None and _rank(self.best) <= _rank(schedule):
            return
        if if_valid:
            if check(self.project, schedule):
                return
            self._checked = schedule
        self.best = schedule
        self.announce(schedule.makespan, self.schedules)

    def refute(self) -> None:
        """Record a proof, by search or propagation, that there is no schedule."""
        self.impossible = f"no schedule fits the links and capacities within {self._name_limits()}"

    def result(self) -> Result:
        if self.best is None:
            status = Status.INFEASIBLE if self.impossible else Status.UNKNOWN
            reason = self.impossible or self._why_unknown()
        else:
            self._verify(self.best)
            status, reason = Status.OPTIMAL if self.is_proved else Status.FEASIBLE, None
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
        )

    def _verify(self, schedule: Schedule) -> None:
        faults = [] if schedule is self._checked else list(map(str, check(self.project, schedule)))
        if self.impossible or schedule.makespan < self.lower_bound:
            faults.append(f"it contradicts a proof ({self.impossible or self.lower_bound})")
        if faults:
            raise RuntimeError(f"a bug in rcpsp: {self.solver} made a wrong schedule: {faults[0]}")

    def _name_limits(self) -> str:
        """Whatever can leave the project without a schedule, in the user's names."""
        activities = self.project.activities
        limits = {
            "the budgets": [each.id for each in self.project.resources if not each.renewable],
            "the deadlines of": [a.id for a in activities if a.deadline is not None],
            "the fixed starts of": [a.id for a in activities if a.fixed_start is not None],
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


def _rank(schedule: Schedule) -> tuple[int, int]:
    return schedule.makespan, sum(len(pieces) - 1 for pieces in schedule.pieces.values())
