import datetime

import pytest

import rcpsp
from rcpsp.io import parse_date


@pytest.mark.parametrize(
    "text",
    [
        *("2027-03-25", "2027/3/25", "20270325", "2027-03-25T08:00:00Z", " 25 March 2027 "),
        *("Mar 25, 2027", "March 25th 2027", "25-MAR-27", "25.3.2027", "25/03/2027", "3/25/27"),
        *("Thu 3/25/27 8:00 AM", "Thursday, 25 March 2027"),
    ],
)
def test_spellings(text):
    assert parse_date(text) == datetime.date(2027, 3, 25)


@pytest.mark.parametrize("text", ["Thu 3/4/27", "4.3.2027"])
def test_a_weekday_or_dots_say_which_is_the_day(text):
    assert parse_date(text) == datetime.date(2027, 3, 4)


def test_an_ambiguous_date_is_refused_with_both_readings():
    with pytest.raises(rcpsp.InputError, match="write 2027-03-04 or 2027-04-03"):
        parse_date("03/04/2027")


@pytest.mark.parametrize("text", ["", "soon", "2027-02-30", "March 2027", "Mon 2027-03-25"])
def test_no_date(text):
    with pytest.raises(rcpsp.InputError, match="not a date"):
        parse_date(text)
