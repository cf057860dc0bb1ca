"""`check` catches each kind of violation, and passes what only just fits."""

import random
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rcpsp import Activity, InputError, Link, Mode, Project, Resource, Schedule, Window, check
from tests.meaning import capacity_at, ways
from tests.projects import random_project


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


@given(st.integers(0, 10**6), st.sampled_from([1, 10**14]), st.booleans())
def test_overloads_are_those_that_a_count_of_each_period_finds(seed, scale, fractions):
    features = ("windows", "decimals", "ranges") if fractions and scale == 1 else ("windows",)
    project, rng = random_project(seed, 8, features, scale=scale), random.Random(seed)
    project = replace(project, activities=[replace(a, after=()) for a in project.activities])
    resources = {each.id: each for each in project.resources}
    runs = [(rng.randrange(25), *rng.choice(ways(a, resources))) for a in project.activities]

    def is_over(name, time):
        load = sum(uses.get(name, 0) for start, length, uses in runs if 0 <= time - start < length)
        return load > capacity_at(resources[name], time)

    expected = [
        f"resource {name!r} is over capacity at time {time}"
        for name in resources
        for time in range(40)
        if is_over(name, time) and not is_over(name, time - 1)
    ]
    starts, finishes = zip(*((start, start + length) for start, length, _ in runs), strict=True)
    found = check(project, Schedule([a.id for a in project.activities], starts, finishes))
    assert [str(violation).split(":")[0] for violation in found] == expected


def test_a_load_past_64_bits_does_not_wrap_round():
    count = 10_000
    activities = [Activity(k, 1, {"r": 10**15, "cash": 10**15}) for k in range(count)]
    resources = [Resource("r", 10**15), Resource("cash", 10**15, renewable=False)]
    assert kinds(activities, dict.fromkeys(range(count), (0, 1)), resources) == [
        "capacity",
        "budget",
    ]


@pytest.mark.parametrize("lengths", [(3, 7), (10**9 + 7, 10**9 + 9, 10**9 + 21)])
def test_shares_of_work_are_exact_with_or_without_a_common_unit(lengths):
    activities = [Activity(k, (length, length), work={"r": 1}) for k, length in enumerate(lengths)]
    times = {k: (0, length) for k, length in enumerate(lengths)}
    load = sum(1 / length for length in lengths)
    for factor, expected in ((1 + 1e-12, []), (1 - 1e-12, ["capacity"])):
        assert kinds(activities, times, [Resource("r", load * factor)]) == expected


def test_a_split_activity_spends_its_budget_once():
    activities = [Activity("a", 2, {"cash": 5}, preemptive=True)]
    for cash, expected in ((5, []), (4, ["budget"])):
        budget, pieces = [Resource("cash", cash, renewable=False)], {"a": [(0, 1), (2, 3)]}
        assert kinds(activities, {"a": (0, 3)}, budget, pieces=pieces) == expected


def test_an_overload_names_its_time_and_activities():
    project = Project([Resource("r", 1)], [Activity(id, 2, {"r": 1}) for id in "ab"])
    (violation,) = check(project, Schedule(["a", "b"], [0, 1], [2, 3]))
    assert str(violation) == "resource 'r' is over capacity at time 1: 2 of 1 used by 'a', 'b'"


def test_no_schedule_is_bad_input():
    with pytest.raises(InputError, match="expected a Schedule"):
        check(Project(), None)
