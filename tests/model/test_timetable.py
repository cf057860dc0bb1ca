"""Timetables, their arithmetic against a period-by-period reference, and the checker's rules."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import rcpsp
from rcpsp import Activity, InputError, Link, Project, Resource, Schedule, Timetable
from rcpsp.model.limits import NEVER
from rcpsp.model.working_time import WorkingTime
from tests.meaning import works

WEEK = Timetable("week", work=[(0, 5)], repeat=7)


def spans(last):
    pairs = st.tuples(st.integers(0, last - 1), st.integers(1, 4))
    return st.lists(pairs.map(lambda x: (x[0], min(x[0] + x[1], last))), max_size=3)


@st.composite
def timetables(draw, id):
    repeat = draw(st.sampled_from([None, 4, 7]))
    work = draw(spans(repeat) if repeat else st.none() | spans(30))
    return Timetable(id, work, repeat=repeat, off=draw(spans(25)), extra=draw(spans(25)))


@given(timetables("a"), timetables("b"), st.integers(0, 60), st.integers(0, 60))
def test_working_time_matches_the_reference(first, second, start, length):
    project, working = Project(timetables=[first, second]), WorkingTime([first, second])
    periods = [time for time in range(130) if works(project, {"a", "b"}, time)]
    inside = [time for time in periods if start <= time < start + length]
    assert working.between(start, start + length) == len(inside)
    assert [t for span in working.spans(start, start + length) for t in range(*span)] == inside
    assert [working.start_after(count) for count in range(len(periods))] == periods
    assert working.start_after(len(periods)) >= 130
    assert Project.from_dict(project.to_dict()) == project


def test_work_that_ends_for_good_never_resumes():
    assert WorkingTime([Timetable("season", [(2, 4)])]).finish_of(3) == NEVER


def test_a_far_time_takes_no_listing_of_spans():
    assert WorkingTime([WEEK]).finish_of(5 * 10**11) == 7 * 10**11 - 2


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: Timetable("t", [(3, 3)]), "must end after it starts"),
        (lambda: Timetable("t", [(5, 9)], repeat=7), "repeats every 7"),
        (lambda: Timetable("t", repeat=7), "repeat needs"),
        (lambda: Timetable("t", [3, 5]), "span of work"),
        (lambda: Activity("a", 1, timetable=WEEK), "must be an id"),
        (lambda: Resource("cash", 1, renewable=False, timetable="week"), "cannot have a timetable"),
        (lambda: Project([], [Activity("a", 1, timetable="week")]), "unknown timetable 'week'"),
        (lambda: Project(timetables=[WEEK, WEEK]), "duplicate timetable"),
        (lambda: Link("a", lag=None), "needs a lag or a max_lag"),
        (lambda: Link("a", lag=3, max_lag=2), "below its lag"),
        (lambda: WorkingTime([WEEK, Timetable("t", off=[(0, 10**12)])]), "settle into a cycle"),
    ],
)
def test_bad_values_are_refused(build, words):
    with pytest.raises(InputError, match=words):
        build()


@pytest.mark.parametrize(
    ("pour", "cure", "kinds"),
    [
        ((3, 9), (5, 7), []),  # the weekend's work fits into the break
        ((3, 9), (4, 6), ["capacity"]),
        ((3, 7), (9, 11), ["timetable", "duration"]),
        ((6, 11), (0, 2), ["timetable"]),
        ((3, 8), (9, 11), ["duration"]),
    ],
)
def test_the_checker_counts_working_periods_alone(pour, cure, kinds):
    activities = [
        Activity("pour", 4, {"crew": 1}, timetable="week"),
        Activity("cure", 2, {"crew": 1}),
    ]
    project = Project([Resource("crew", 1)], activities, timetables=[WEEK])
    schedule = Schedule(["pour", "cure"], *zip(pour, cure, strict=True))
    assert [violation.kind for violation in rcpsp.check(project, schedule)] == kinds


@pytest.mark.parametrize(
    ("start", "limit"), [(7, "8 at the earliest"), (8, None), (9, None), (10, "9 at the latest")]
)
def test_the_checker_counts_a_lag_in_its_timetable(start, limit):
    link = Link("pour", lag=2, max_lag=3, timetable="week")
    project = Project(
        [], [Activity("pour", 4), Activity("strip", 1, after=[link])], timetables=[WEEK]
    )
    found = rcpsp.check(project, Schedule(["pour", "strip"], [0, start], [4, start + 1]))
    assert [str(violation).partition("allows ")[2] for violation in found] == [limit] * bool(limit)
