"""The time of a planning tool's plan, whose periods run through nights and weekends."""

import datetime
from statistics import median_high
from typing import TYPE_CHECKING

from rcpsp.model import Calendar
from rcpsp.model.working_time import WorkingTime
from rcpsp.report.timescale import TimeScale

if TYPE_CHECKING:
    from rcpsp.io.plans import Plan

_DAYS_SAMPLED = 70


class PlanScale(TimeScale):
    """Dates with times of day, and amounts in working days, as the planning tool shows them.

    A task's days are those of its own calendar, and all others are those of the project's.
    """

    def __init__(self, plan: "Plan") -> None:
        super().__init__(plan.project.periods_per_day, Calendar(plan.origin, "1111111"))
        self._plan = plan
        self._day_lengths: dict[WorkingTime, int] = {}

    @property
    def unit(self) -> str:
        return "working day"

    def between(self, start: int, end: int, working: WorkingTime | None = None) -> float:
        if start == end:
            return 0
        if working is not None:
            return self.worked(working.between(start, end), working)
        if start > end:
            return -self.between(end, start)
        return self._plan.working_days(self._plan.time(start), self._plan.time(end))

    def worked(self, periods: int, working: WorkingTime) -> float:
        if working not in self._day_lengths:
            day = self.periods_per_day
            lengths = (working.between(n * day, (n + 1) * day) for n in range(_DAYS_SAMPLED))
            self._day_lengths[working] = median_high([*filter(None, lengths)] or [day])
        return periods / self._day_lengths[working]

    def ends(self, start: int, finish: int) -> tuple[str, str]:
        return to_the_minute(self._plan.time(start)), to_the_minute(self._plan.time(finish))


def to_the_minute(time: datetime.datetime) -> str:
    return time.isoformat(" ", "minutes")
