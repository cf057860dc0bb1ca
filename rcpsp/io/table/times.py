"""A table's durations and dates, as exact numbers of days, and the period that fits them all."""

import math
import re
from fractions import Fraction

from rcpsp.io.dates import has_time_of_day, parse_date, possible_dates
from rcpsp.io.file_sizes import MAX_PERIODS_PER_DAY
from rcpsp.io.numerals import Exact, parse_number
from rcpsp.model import Calendar, InputError
from rcpsp.model.calendar import working_days_before
from rcpsp.model.limits import MAX_TIME
from rcpsp.model.values import shown

_UNITS = {
    word: unit
    for unit, words in {
        "second": "s sec secs second seconds",
        "minute": "min mins minute minutes",
        "hour": "h hr hrs hour hours",
        "day": "d dy dys day days wd workday workdays",
        "week": "w wk wks week weeks",
        "month": "mo mon mons month months",
    }.items()
    for word in words.split()
}
_NOT_WORKING_TIME = re.compile(r"\b(e[dhwm]|edays?|ehrs?|ewks?|elapsed|calendar|y|yrs?|years?)\b")
_TERM = re.compile(r"([\d.,/']++(?:e[-+]?\d+|\s\d{3}(?![\d/]))*+) ?+(?:working )?([a-z]*+)\.? ?+")
_RANGE = re.compile(r"\.\.|(?<!\de)-|\u2013|\bto\b")
_EXCEL_DATES = range(36_526, 73_051)  # how Excel stores the days of the years 2000 to 2099
_LONGEST = 100


class TimeReader:
    """Reads times. `periods_per_day` grows until each one read is a whole number of periods."""

    def __init__(
        self,
        hours_per_day: Exact,
        days_per_week: Exact,
        calendar: Calendar | None,
        *,
        decimal_point: bool,
        notes: list[str],
    ) -> None:
        hour = Fraction(1, hours_per_day)
        self._days: dict[str, Exact] = {
            "second": hour / 3600,
            "minute": hour / 60,
            "hour": hour,
            "day": 1,
            "week": days_per_week,
            "month": 4 * days_per_week,
        }
        self._calendar, self._decimal_point, self._notes = calendar, decimal_point, notes
        self.periods_per_day = 1

    def periods(self, days: Exact) -> int:
        """Only to be asked once the whole table has been read."""
        return int(days * self.periods_per_day)

    def number(self, text: str) -> Exact:
        return parse_number(text, decimal_point=self._decimal_point)

    def unit_in(self, heading: str, default: Exact = 1) -> Exact:
        """The days that a bare 1 means under a heading such as `Duration (hours)`."""
        words = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", heading).lower()
        _refuse_elapsed(words)
        if share := re.search(r"1/([1-9]\d{0,17}) day", words):
            return self._fitted(Fraction(1, int(share[1])))
        units = [word for word in re.findall(r"[a-z]+", words.replace("(s)", "")) if word in _UNITS]
        return self._fitted(self._unit(units[-1])) if units else default

    def span(self, text: str, unit: Exact) -> Exact:
        """`3`, `3 days?`, `1,5 d`, `1d 4h` or `4:30`."""
        if text.isascii() and text.isdigit():
            return self._fitted(self.number(text) * unit)
        spelled = " ".join(text.lower().split()).removesuffix("?").strip().removeprefix("+")
        if time := re.fullmatch(r"(\d+):([0-5]\d)(?::([0-5]\d))?", spelled):
            spelled = "{}h {}min {}s".format(*time.groups("0"))
        terms = _TERM.findall(spelled) if len(spelled) < _LONGEST else []
        if not terms or _TERM.sub("", spelled) or (len(terms) > 1 and not all(u for _, u in terms)):
            raise _not_a_span(text)
        if not terms[0][1]:
            return self._fitted(_unrounded(self.number(text.rstrip("? "))) * unit)
        return self._fitted(sum(_unrounded(self.number(n)) * self._unit(u) for n, u in terms))

    def duration(self, text: str, unit: Exact) -> Exact | tuple[Exact, Exact]:
        """A span, or a range such as `4..6` or `4-6 days`."""
        ends = [end.strip() for end in _RANGE.split(text.lower())]
        if len(ends) != 2 or not all(ends):
            return self.span(text, unit)
        step = self.unit_in(ends[1], unit)
        return self.span(ends[0], step), self.span(ends[1], step)

    def moment(
        self, text: str, unit: Exact, *, day_end: bool = False, exact: bool = False
    ) -> Exact:
        """A span from the project's start; or a date, which is negative if it is earlier.

        A date stands for the start of that day, or its end if `day_end`. With `exact`, it must be
        a working day.
        """
        if not possible_dates(text) or (unit != 1 and text.isdecimal()):
            if unit == 1 and text.isdecimal() and self.number(text) in _EXCEL_DATES:
                raise InputError(
                    f"it may be a date that lost its format; write the date, or {text}d"
                )
            return self.span(text, unit)
        date = parse_date(text)
        if self._calendar is None:
            raise InputError(
                "a date needs the project's start: add --start-date (calendar= in Python)"
            )
        if has_time_of_day(text):
            self._notes.append("dates count as whole days, so their times of day are not used")
        before = working_days_before(self._calendar, date)
        through = working_days_before(self._calendar, date, inclusive=True)
        if exact and before == through:
            raise InputError(f"{date} is not a working day")
        return through if day_end else before

    def _unit(self, word: str) -> Exact:
        _refuse_elapsed(word)
        if word not in _UNITS:
            raise InputError(f"unknown unit {shown(word)}; use min, h, d, wk or mon")
        if _UNITS[word] == "month":
            self._notes.append("a month is taken to be 4 working weeks")
        return self._days[_UNITS[word]]

    def _fitted(self, days: Exact) -> Exact:
        finer = math.lcm(self.periods_per_day, days.denominator)
        if finer > MAX_PERIODS_PER_DAY:
            raise InputError(
                f"it needs more than the limit of {MAX_PERIODS_PER_DAY:,} periods a day; "
                "round it, or write it in hours or minutes"
            )
        if days > MAX_TIME:
            raise InputError(f"it is too large: the limit is {MAX_TIME:,} periods")
        self.periods_per_day = finer
        return days


def _unrounded(number: Exact) -> Exact:
    """A third, where a formula left 0.333333333333333."""
    if number.denominator < 10**10:
        return number
    simple = Fraction(number).limit_denominator(86_400)
    return simple if abs(simple - number) < number / 10**13 else number


def _refuse_elapsed(words: str) -> None:
    if match := _NOT_WORKING_TIME.search(words):
        raise InputError(f"{match[0]!r} is not working time; use working hours, days or weeks")


def _not_a_span(text: str) -> InputError:
    if re.match(r"[-\u2212]\s*[\d.,]", text):
        return InputError("it cannot be negative")
    if possible_dates(text):
        return InputError(
            "it is a date; if Excel made it from a range or a decimal, write 4..6 or 1.5d"
        )
    return InputError("expected a time such as 3, 3d, 4h or 1 wk")
