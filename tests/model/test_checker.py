"""`check` catches each kind of violation, and passes what only just fits."""

import pytest

from rcpsp import Activity, InputError, Link, Mode, Project, Resource, Schedule, Window, check


def kinds(activities, times, resources=(), **extra):
    starts, finishes = zip(*times.values(), strict=True)
    schedule = Schedule(list(times), starts, finishes, **extra)
    return [violation.kind for violation in check(Project(resources, activities), schedule)]


def test_missing_and_unknown_activities():
    assert kinds([Activity("a", 1)], {"b": (0, 1)}) == ["missing", "unknown"]


@pytest.mark.parametrize(
    ("fields", "valid", "invalid", "kind"),
    [
        ({"duration": 2}, (0, 2), (0, 3), "duration"),
        ({"duration": (2, 3)}, (0, 3), (0, 4), "duration"),
        ({"duration": (2, 3)}, (0, 2), (0, 1), "duration"),
        ({"duration": 2}, (0, 2), (-1, 1), "release"),
        ({"duration": 2, "release": 3}, (3, 5), (2, 4), "release"),
        ({"duration": 2, "deadline": 5}, (3, 5), (4, 6), "deadline"),
        ({"duration": 2, "fixed_start": 3}, (3, 5), (4, 6), "fixed_start"),
    ],
)
def test_an_activitys_own_rules(fields, valid, invalid, kind):
    activities = [Activity("a", **fields)]
    assert (kinds(activities, {"a": valid}), kinds(activities, {"a": invalid})) == ([], [kind])


@pytest.mark.parametrize("lag", [-1, 0, 2])
@pytest.mark.parametrize(("kind", "earliest"), [("FS", 13), ("SS", 10), ("FF", 11), ("SF", 8)])
def test_links(kind, earliest, lag):
    activities = [Activity("a", 3), Activity("b", 2, after=[Link("a", kind, lag)])]
    for start, expected in ((earliest + lag, []), (earliest + lag - 1, ["link"])):
        assert kinds(activities, {"a": (10, 13), "b": (start, start + 2)}) == expected


@pytest.mark.parametrize(
    ("mode", "finish", "expected"),
    [(1, 2, []), (0, 1, ["budget"]), (1, 1, ["duration"]), (2, 1, ["mode"]), (-1, 2, ["mode"])],
)
def test_modes_and_budgets(mode, finish, expected):
    activities = [Activity("a", modes=[Mode(1, {"cash": 6}), Mode(2, {"cash": 5})])]
    budget = [Resource("cash", 5, renewable=False)]
    assert kinds(activities, {"a": (0, finish)}, budget, modes=[mode]) == expected


@pytest.mark.parametrize(
    ("second", "times", "expected"),
    [
        (Activity("b", 2, {"r": 0.2}), (0, 2), []),
        (Activity("b", 2, {"r": 0.21}), (1, 3), ["capacity"]),
        (Activity("b", 2, {"r": 0.21}), (2, 4), []),
        (Activity("b", 2, {"r": 0.2}), (9, 11), ["capacity"]),
        (Activity("b", 0, {"r": 9}), (1, 1), []),
        (Activity("b", (2, 3), work={"r": 0.6}), (0, 3), []),
        (Activity("b", (2, 3), work={"r": 0.6}), (0, 2), ["capacity"]),
    ],
)
def test_capacity_is_compared_exactly(second, times, expected):
    resources = [Resource("r", 0.3, windows=[Window(10, 12, 0.1)])]
    activities = [Activity("a", 2, {"r": 0.1}), second]
    assert kinds(activities, {"a": (0, 2), "b": times}, resources) == expected


@pytest.mark.parametrize(
    ("preemptive", "pieces", "expected"),
    [
        (True, [(0, 2), (3, 5)], []),
        (False, [(0, 2), (3, 5)], ["pieces"]),
        (True, [(0, 1), (3, 5)], ["duration"]),
        (True, [(0, 2), (4, 6)], ["pieces"]),
        (True, [(0, 1), (4, 5), (3, 5)], ["pieces", "capacity"]),
    ],
)
def test_pieces(preemptive, pieces, expected):
    resources = [Resource("r", 1, windows=[Window(2, 3, 0)])]
    activities = [Activity("a", 4, {"r": 1}, preemptive=preemptive)]
    assert kinds(activities, {"a": (0, 5)}, resources, pieces={"a": pieces}) == expected


def test_an_overload_names_its_time_and_activities():
    project = Project([Resource("r", 1)], [Activity(id, 2, {"r": 1}) for id in "ab"])
    (violation,) = check(project, Schedule(["a", "b"], [0, 1], [2, 3]))
    assert str(violation) == "resource 'r' is over capacity at time 1: 2 of 1 used by 'a', 'b'"


def test_no_schedule_is_bad_input():
    with pytest.raises(InputError, match="expected a Schedule"):
        check(Project(), None)
