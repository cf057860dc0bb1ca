"""MS Project's calendars: weeks, work weeks for a range of dates, and exceptions that may recur."""

import calendar
import datetime
from collections.abc import Iterator

from rcpsp.io.faults import located
from rcpsp.io.plans.calendars import DAY, HOUR, Hours, WorkCalendar, shift, weekdays
from rcpsp.io.plans.fields import time_of_day
from rcpsp.io.plans.mspdi.document import Element

_USUAL_DAY: Hours = ((8 * HOUR, 12 * HOUR), (13 * HOUR, 17 * HOUR))
STANDARD = WorkCalendar(weekdays(_USUAL_DAY))

_WEEKDAYS = {str(number): (number - 2) % 7 for number in range(1, 8)}  # 1 is Sunday
_WHOLE_WEEK = 4
"""A work week that lists so many working days and no day off has left out its days off. Any other
has left out the days that are as usual."""
_YEARLY, _YEARLY_BY_POSITION, _MONTHLY, _MONTHLY_BY_POSITION, _WEEKLY, _DAILY = range(2, 8)
_MONTH_ITEMS = [range(7), range(5), (5, 6), *([day] for day in _WEEKDAYS.values())]
"""The weekdays that "the second ... of the month" counts: any, working, weekend, or one."""


class Calendars:
    """Those of a file, each read when it is first asked for."""

    def __init__(self, root: Element) -> None:
        self._elements = {each.text("UID"): each for each in root.all("Calendars", "Calendar")}
        self._known: dict[tuple[Element, ...], WorkCalendar] = {}
        first = next(iter(self._elements), "")
        self.default = self.get(root.text("CalendarUID")) or self.get(first) or STANDARD

    def get(self, id: str) -> WorkCalendar | None:
        line: list[Element] = []
        while (element := self._elements.get(id)) and element not in line:
            line.append(element)
            id = element.text("BaseCalendarUID")
        if not line:
            return None
        parts = ("WeekDays", "WeekDay"), ("Exceptions", "Exception"), ("WorkWeeks", "WorkWeek")
        key = tuple(each for each in reversed(line) if any(each.all(*part) for part in parts))
        if key not in self._known:
            self._known[key] = _read(key)
        return self._known[key]


def _read(line: tuple[Element, ...]) -> WorkCalendar:
    """Each calendar of the line overrides its base. Exceptions win over all weeks."""
    week = list(STANDARD.week)
    ranged: dict[int, Hours] = {}
    exceptions: dict[int, Hours] = {}
    for element in line:
        own = _week(element)
        week = [own.get(day, hours) for day, hours in enumerate(week)]
        ranged = {day: hours for day, hours in ranged.items() if day % 7 not in own}
        for work_week in element.all("WorkWeeks", "WorkWeek"):
            own = _week(work_week)
            if len(own) >= _WHOLE_WEEK and all(own.values()):
                own = dict.fromkeys(range(7), ()) | own
            ranged |= {day: own[day % 7] for day in _range(work_week) if day % 7 in own}
        listed = element.all("Exceptions", "Exception") or [
            day for day in element.all("WeekDays", "WeekDay") if day.text("DayType") == "0"
        ]
        for exception in sorted(listed, key=_precedence):
            exceptions |= dict.fromkeys(_days(exception), _hours(exception))
    return WorkCalendar.of(week, ranged | exceptions)


def _week(element: Element) -> dict[int, Hours]:
    """Without the days that are worked but have no hours of their own."""
    return {
        day.choice("DayType", _WEEKDAYS): hours
        for day in element.all("WeekDays", "WeekDay")
        if day.text("DayType") not in ("", "0")
        and ((hours := _hours(day)) or not day.flag("DayWorking"))
    }


def _hours(day: Element) -> Hours:
    times = [(t.text("FromTime"), t.text("ToTime")) for t in day.all("WorkingTimes", "WorkingTime")]
    with located(day.place):
        return tuple(shift(time_of_day(a), time_of_day(b)) for a, b in times if a and b)


def _range(element: Element) -> range:
    for period in element.all("TimePeriod"):
        first, last = period.bound("FromDate"), period.bound("ToDate")
        if first and last:
            return range(first // DAY, last // DAY + 1)
    return range(0)


def _precedence(exception: Element) -> int:
    """Where exceptions meet, the rarer wins, and one that does not recur wins over all."""
    order = [_WEEKLY, _MONTHLY, _MONTHLY_BY_POSITION, _YEARLY, _YEARLY_BY_POSITION]
    type = exception.number("Type")
    if type in order:
        return order.index(int(type))
    return len(order) + (exception.number("Period") <= 1)


def _days(exception: Element) -> Iterator[int]:
    days, type = _range(exception), exception.number("Type")
    step = max(int(exception.number("Period")), 1)
    if days and type == _WEEKLY:
        mask, sunday = int(exception.number("DaysOfWeek")), days[0] - (days[0] + 1) % 7
        return (d for d in days if mask >> (d + 1) % 7 & 1 and (d - sunday) // 7 % step == 0)
    if days and _YEARLY <= type <= _MONTHLY_BY_POSITION:
        return (day for day in _monthly(exception, days, int(type), step) if day in days)
    return iter(days[::step] if type in (1, _DAILY) else days)


def _monthly(exception: Element, days: range, type: int, step: int) -> Iterator[int]:
    first, last = (datetime.date.fromordinal(day + 1) for day in (days[0], days[-1]))
    start = first.year * 12 + first.month - 1
    if type in (_YEARLY, _YEARLY_BY_POSITION):
        start, step = first.year * 12 + int(exception.number("Month")) % 12, 12
    elif type == _MONTHLY and exception.number("MonthDay") < first.day:
        start += 1
    for months in range(start, last.year * 12 + last.month, step):
        year, month = months // 12, months % 12 + 1
        begin = datetime.date(year, month, 1).toordinal() - 1
        among = list(range(begin, begin + calendar.monthrange(year, month)[1]))
        position = int(exception.number("MonthDay")) - 1
        if type in (_YEARLY_BY_POSITION, _MONTHLY_BY_POSITION):
            counted = _MONTH_ITEMS[int(exception.number("MonthItem")) % len(_MONTH_ITEMS)]
            among = [day for day in among if day % 7 in counted]
            position = int(exception.number("MonthPosition"))
            position = position if position < 4 else len(among)  # the fifth choice is "last"
        yield among[min(max(position, 0), len(among) - 1)]
