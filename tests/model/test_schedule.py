import pickle

import pytest

import rcpsp
from rcpsp import InputError, Placement, Schedule
from tests.io.helpers import FIXTURES, result_of

SCHEDULE = rcpsp.read_schedule(FIXTURES / "result.json")


def test_a_schedule_gives_columns_and_placements():
    assert (SCHEDULE.starts.tolist(), SCHEDULE.makespan) == ([0, 3, 4, 8], 18)
    assert SCHEDULE["pour"] == Placement("pour", 1, 3, 7, ((3, 7),))


def test_a_result_pickles_and_its_arrays_stay_read_only():
    result = result_of(rcpsp.read(FIXTURES / "project.json"), SCHEDULE)
    copy = pickle.loads(pickle.dumps(result))
    assert copy == result
    assert Schedule.from_dict(copy.to_dict()) == SCHEDULE
    with pytest.raises(ValueError, match="read-only"):
        copy.schedule.starts[0] = 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([1, "1"], [0, 0], [1, 1]), "twice"),
        (([1, 2], [0], [1, 1]), "one entry for each"),
        (([1], [0.5], [1]), "whole number"),
        (([1], [0], [1], None, {2: [(0, 1)]}), "not in the schedule"),
        (([1], [0], [1], None, {1: [(0, 1, 2)]}), "a piece is"),
    ],
)
def test_bad_schedules(arguments, message):
    with pytest.raises(InputError, match=message):
        Schedule(*arguments)
