"""The working calendar, which turns periods into dates and back."""

import datetime
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np

from rcpsp.model.errors import InputError
from rcpsp.model.limits import MAX_HORIZON
from rcpsp.model.values import as_items, as_text, as_whole, assign, shown

DateLike: TypeAlias = datetime.date | np.datetime64 | str

_DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_MOST_DAYS = (datetime.date.max - datetime.date.min).days


@dataclass(frozen=True, slots=True, init=False)
class Calendar:
    """Working days. Period 0 begins on the first of them that is not before `start`.

    Attributes:
        start: A date, or text such as `2027-03-01`.
        weekmask: The days of the week that are worked: `Mon Tue Wed Thu Fri`, or `1111100`.
        holidays: Dates that are not worked.
    """

    start: datetime.date
    weekmask: str
    holidays: tuple[datetime.date, ...]
    _days: np.busdaycalendar = field(init=False, repr=False, compare=False)

    def __init__(
        self,
        start: DateLike,
        weekmask: str = "Mon Tue Wed Thu Fri",
        holidays: Iterable[DateLike] = (),
    ) -> None:
        worked = _as_weekmask(weekmask)
        days_off = sorted({_as_date(day, "a holiday") for day in as_items(holidays, "holidays")})
        assign(
            self,
            start=_as_date(start, "the start date"),
            weekmask=" ".join(day for day, works in zip(_DAYS, worked, strict=True) if works),
            holidays=tuple(days_off),
            _days=np.busdaycalendar(worked, days_off),
        )

    def __reduce__(self) -> tuple[type["Calendar"], tuple[object, ...]]:
        return Calendar, (self.start, self.weekmask, self.holidays)

    def start_date(self, period: int, periods_per_day: int = 1) -> datetime.date:
        """The day on which work that starts at time `period` begins."""
        day = _as_period(period) // as_whole(periods_per_day, "periods_per_day", least=1)
        if day <= _MOST_DAYS:
            date = np.busday_offset(self.start, day, roll="forward", busdaycal=self._days).item()
            if isinstance(date, datetime.date):
                return date
        raise InputError(f"period {period:,} has no date: it falls after the year 9999")

    def finish_date(self, period: int, periods_per_day: int = 1) -> datetime.date:
        """The last day of work that finishes at time `period`: the day of the period before."""
        return self.start_date(max(_as_period(period) - 1, 0), periods_per_day)


def dates_of(
    calendar: Calendar, start: int, finish: int, periods_per_day: int
) -> tuple[datetime.date, datetime.date]:
    """The first and last day. A milestone falls on the day on which the work before it ends."""
    last = calendar.finish_date(finish, periods_per_day)
    return min(calendar.start_date(start, periods_per_day), last), last


def working_days_before(calendar: Calendar, date: datetime.date, *, inclusive: bool = False) -> int:
    """The working days from the calendar's start up to `date`; negative for an earlier date."""
    end = np.datetime64(date, "D") + int(inclusive)
    return int(np.busday_count(calendar.start, end, busdaycal=calendar._days))


def as_calendar(value: object) -> Calendar | None:
    if value is not None and not isinstance(value, Calendar):
        raise InputError(f"expected a Calendar, such as Calendar('2027-03-01'), not {shown(value)}")
    return value


def _as_period(value: object) -> int:
    return as_whole(value, "a period", most=MAX_HORIZON)


def _as_weekmask(value: object) -> list[bool]:
    text = as_text(value, "the working week")
    try:
        worked: list[bool] = np.busdaycalendar(text.replace(",", " ").title()).weekmask.tolist()
    except ValueError:
        raise InputError(
            f"the working week must name at least one day, as in 'Mon Tue Wed', not {shown(value)}"
        ) from None
    return worked


def _as_date(value: object, what: str) -> datetime.date:
    # Through text, which dates, times, and those of NumPy and pandas all print alike.
    if isinstance(value, DateLike):
        try:
            return datetime.datetime.fromisoformat(str(value).strip()).date()
        except ValueError:
            pass
    raise InputError(f"{what} must be a date, such as 2027-03-01, not {shown(value)}")
