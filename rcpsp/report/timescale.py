"""Periods as a reader wants them: lengths, dates, and the ticks of a time axis."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from typing import TypeAlias

import numpy as np

from rcpsp.model.calendar import Calendar, dates_of, working_days_before
from rcpsp.model.working_time import WorkingTime
from rcpsp.report.text import counted, number

Tick: TypeAlias = tuple[int, str]

_FIRST_MONDAY = 4  # NumPy counts days from a Thursday
_DATE_STEPS = (
    *(("D", days, days) for days in (1, 7, 14)),
    *(("M", months, 30 * months) for months in (1, 2, 3, 6)),
    *(("Y", years, 365 * years) for years in (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 5000)),
)
"""A unit, how many of it lie between two ticks, and about how many days that is."""


@dataclass(frozen=True)
class TimeScale:
    """A project's periods, with dates if there is a calendar. Amounts of time are in `unit`s."""

    periods_per_day: int
    calendar: Calendar | None

    @property
    def unit(self) -> str:
        if self.calendar:
            every_day = len(self.calendar.weekmask.split()) == 7 and not self.calendar.holidays
            return "day" if every_day else "working day"
        return "period" if self.periods_per_day == 1 else "day"

    def between(self, start: int, end: int, working: WorkingTime | None = None) -> float:
        """The time from `start` to `end`, for a task that has this working time."""
        return (end - start) / self.periods_per_day

    def worked(self, periods: int, working: WorkingTime) -> float:
        """The duration of a task that works for so many periods."""
        return periods / self.periods_per_day

    def length(self, amount: float) -> str:
        return counted(amount, self.unit)

    def ends(self, start: int, finish: int) -> tuple[str, str]:
        """The first and last day if there is a calendar, and else the two times."""
        if not self.calendar:
            return number(self.between(0, start)), number(self.between(0, finish))
        first, last = dates_of(self.calendar, start, finish, self.periods_per_day)
        return first.isoformat(), last.isoformat()

    def finish(self, time: int) -> str:
        return self.ends(time, time)[1]

    def when(self, start: int, finish: int) -> str:
        return " to ".join(dict.fromkeys(self.ends(start, finish)))

    def ticks(self, end: int, most: int) -> list[Tick]:
        """About `most` or fewer round times, or first days of weeks or months, in `[0, end]`."""
        if self.calendar:
            return self._date_ticks(self.calendar, end, most)
        days = end // self.periods_per_day
        step = next(step for step in _round_numbers() if days <= step * most)
        return [(day * self.periods_per_day, f"{day:,}") for day in range(0, days + 1, step)]

    def _date_ticks(self, calendar: Calendar, end: int, most: int) -> list[Tick]:
        first, last = calendar.start, calendar.finish_date(end, self.periods_per_day)
        unit, step = next(x[:2] for x in _DATE_STEPS if (last - first).days <= x[2] * most)
        labels: dict[int, str] = {}
        for date in _round_dates(first, last, unit, step):
            day = working_days_before(calendar, date)
            shown = calendar.start_date(day) if unit == "D" else date
            text = {"D": f"{shown.day} {shown:%b %Y}", "M": f"{shown:%b %Y}", "Y": f"{shown:%Y}"}
            labels[day] = text[unit]
        # A long holiday brings dates together on an axis of working days.
        ticks: list[Tick] = []
        for day, name in labels.items():
            time = day * self.periods_per_day
            if not ticks or (time - ticks[-1][0]) * most >= 0.65 * end:
                ticks.append((time, name))
        return ticks


def _round_numbers() -> Iterator[int]:
    return (digit * 10**power for power in count() for digit in (1, 2, 5))


def _round_dates(
    first: datetime.date, last: datetime.date, unit: str, step: int
) -> list[datetime.date]:
    begin, end = (np.array(date, f"datetime64[{unit}]").astype(int) for date in (first, last))
    origin = {"D": _FIRST_MONDAY, "M": 0, "Y": -1970}[unit]
    numbers = np.arange(begin + (origin - begin) % step, end + 1, step)
    dates = numbers.astype(f"datetime64[{unit}]").astype("datetime64[D]").tolist()
    return [date for date in dates if date >= first]
