from itertools import pairwise

import pytest

from rcpsp import Calendar
from rcpsp.report.timescale import TimeScale

MONDAY = Calendar("2027-03-01", holidays=["2027-03-08"])


def test_lengths_are_in_days_when_a_period_is_less():
    assert TimeScale(1, None).length(1) == "1 period"
    hours = TimeScale(8, None)
    assert hours.length(hours.between(4, 24)) == "2.5 days"
    assert TimeScale(1, MONDAY).length(1200) == "1,200 working days"


def test_a_task_has_its_first_and_last_working_day_and_a_milestone_the_day_before():
    scale = TimeScale(1, MONDAY)
    assert scale.ends(3, 6) == ("2027-03-04", "2027-03-09")
    assert scale.ends(5, 5) == ("2027-03-05", "2027-03-05")


def test_ticks_stand_on_the_first_working_day_of_a_week_or_month():
    assert TimeScale(8, MONDAY).ticks(8 * 14, 5) == [
        (0, "1 Mar 2027"),
        (40, "9 Mar 2027"),
        (72, "15 Mar 2027"),
    ]
    assert TimeScale(1, MONDAY).ticks(60, 4) == [
        (0, "Mar 2027"),
        (22, "Apr 2027"),
        (44, "May 2027"),
    ]


@pytest.mark.parametrize("calendar", [None, MONDAY, Calendar("2027-03-06")])
@pytest.mark.parametrize("end", [1, 4, 9, 12, 57, 389, 5_000, 1_000_000])
def test_ticks_are_few_and_in_range_at_any_length(calendar, end):
    times = [time for time, _ in TimeScale(1, calendar).ticks(end, 10)]
    assert min(end, 2) <= len(times) <= 11
    assert all(0 <= first < second <= end for first, second in pairwise(times))
