"""Dates as people spell them."""

import datetime
import re
from collections.abc import Iterator
from contextlib import suppress

from rcpsp.model.errors import InputError
from rcpsp.model.values import as_text, shown

_MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_TIME = re.compile(r"[t ]\d{1,2}:\d\d(:\d\d(\.\d+)?)? ?([ap]m|z|[+-]\d\d:?\d\d)?$")
_SHAPE = re.compile(r"(\w+)(?:([-/.])|,? )\s?(\w+)(?:[-/.,]\s?| )(\d+)\.?")


def parse_date(text: str) -> datetime.date:
    """The date in `2027-03-01`, `1 March 2027`, `Mar 1, 2027`, `1.3.2027`, `25/03/27` and the like.

    One that could be either of two days, such as `03/04/2027`, is refused.
    """
    dates = sorted(possible_dates(as_text(text, "a date")))
    if not dates:
        raise InputError(f"{shown(text)} is not a date; write it as year-month-day, as 2027-03-01")
    if len(dates) > 1:
        raise InputError(f"the date {shown(text)} is ambiguous: write {dates[0]} or {dates[1]}")
    return dates[0]


def possible_dates(text: str) -> set[datetime.date]:
    """Every day that `text` may mean. A time of day is passed over."""
    rest = _TIME.sub("", " ".join(text[:100].lower().split()))
    first, _, others = rest.partition(" ")
    weekday = _position(first.rstrip(",."), _WEEKDAYS)
    dates = set()
    for year, month, day in _readings(others if weekday else rest):
        with suppress(ValueError, OverflowError):
            if len(year) in (2, 4):
                number = int(year) if len(year) == 4 else 2000 + int(year)
                dates.add(datetime.date(number, _position(month, _MONTHS) or int(month), int(day)))
    return {date for date in dates if weekday in (0, date.isoweekday())}


def has_time_of_day(text: str) -> bool:
    match = _TIME.search(text.lower())
    return match is not None and re.match(r"[t ]0?0:00", match[0]) is None


def _readings(text: str) -> Iterator[tuple[str, str, str]]:
    """Each way to take the text as a year, a month and a day."""
    if re.fullmatch(r"(19|20)\d{6}", text):
        yield text[:4], text[4:6], text[6:]
    elif match := _SHAPE.fullmatch(re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", text)):
        first, separator, second, third = match.groups()
        if first.isdigit() and len(first) == 4:
            yield first, second, third
            return
        yield third, second, first
        if separator != "." or not first.isdigit():  # those who write dots put the day first
            yield third, first, second


def _position(word: str, names: tuple[str, ...]) -> int:
    """Which of `names` the word is, or is short for, counting from 1; or 0."""
    return next(
        (i for i, name in enumerate(names, 1) if len(word) > 2 and name.startswith(word)), 0
    )
