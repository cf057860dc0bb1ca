import pickle
from datetime import date, datetime

import numpy as np
import pytest

from rcpsp import Calendar, InputError


def test_weekends_and_holidays_are_passed_over():
    calendar = Calendar("2027-02-27", holidays=["2027-03-03"])  # from a Saturday
    assert [calendar.start_date(period).day for period in range(5)] == [1, 2, 4, 5, 8]
    assert [calendar.finish_date(period).day for period in range(5)] == [1, 1, 2, 4, 5]


def test_periods_shorter_than_a_day():
    calendar = Calendar("2027-03-01")
    assert [calendar.start_date(period, 8).day for period in (7, 8, 9)] == [1, 2, 2]
    assert [calendar.finish_date(period, 8).day for period in (7, 8, 9)] == [1, 1, 2]


@pytest.mark.parametrize(
    "start", [date(2027, 3, 1), datetime(2027, 3, 1, 8), np.datetime64("2027-03-01")]
)
@pytest.mark.parametrize("week", ["sun,mon", "1000001"])
def test_calendars_compare_and_pickle_by_value(start, week):
    calendar = pickle.loads(pickle.dumps(Calendar(start, week)))
    assert calendar == Calendar("2027-03-01", "Mon Sun")
    assert calendar.start_date(1) == date(2027, 3, 7)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Calendar("03/04/2027"), "must be a date"),
        (lambda: Calendar("2027-03-01", "0000000"), "at least one day"),
        (lambda: Calendar("2027-03-01", "Someday"), "at least one day"),
        (lambda: Calendar("2027-03-01", holidays="2027-03-02"), "must be a list"),
        (lambda: Calendar("2027-03-01").start_date(-1), "negative"),
        (lambda: Calendar("2027-03-01").start_date(3_000_000), "year 9999"),
        (lambda: Calendar("2027-03-01").start_date(10**15), "year 9999"),
    ],
)
def test_bad_input(build, message):
    with pytest.raises(InputError, match=message):
        build()
