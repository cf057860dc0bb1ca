"""Each feature of the model on a case small enough to work out by hand."""

import pytest

import rcpsp
from rcpsp import Activity, InputError, Link, Mode, Project, Resource, Window
from tests.projects import variable_duration_example
from tests.shared import INSTANCES, needs_shared


def solved(resources, activities, limit=5000):
    project = Project(resources, activities)
    result = rcpsp.solve(project, max_schedules=limit)
    assert rcpsp.check(project, result.schedule) == []
    return result


def reason(resources, activities):
    result = rcpsp.solve(Project(resources, activities), max_schedules=5000)
    assert (result.status, result.schedule, result.makespan) == ("infeasible", None, None)
    return result.reason


def crew(capacity=1, *windows):
    return [Resource("crew", capacity, windows=[Window(*each) for each in windows])]


def test_modes_are_named_as_listed_after_the_reduction():
    modes = [
        Mode(1, {"crew": 9}),
        Mode(5, {"crew": 1}),
        Mode(1, {"cash": 11}),
        Mode(2, {"cash": 10}),
    ]
    result = solved([*crew(), Resource("cash", 10, False)], [Activity("a", modes=modes)])
    assert (result.schedule["a"].mode, result.status) == (3, "optimal")


def two_budgets(count, cash, fuel):
    modes = [Mode(1, {"cash": 2}), Mode(1, {"fuel": 2})]
    budgets = [Resource("cash", cash, False), Resource("fuel", fuel, False)]
    return budgets, [Activity(k, modes=modes) for k in range(count)]


def test_budgets_that_only_just_suffice_get_a_schedule_at_once():
    assert solved(*two_budgets(41, 40, 42), limit=1).makespan == 1


@pytest.mark.parametrize("cash", [30, 41], ids=["even on average", "only in whole modes"])
def test_budgets_that_cannot_be_met_together_are_blamed(cash):
    assert "'cash' and 'fuel'" in reason(*two_budgets(41, cash, 41))


def test_a_longer_mode_is_kept_where_links_tie_both_ends():
    middle = Activity("b", modes=[Mode(1), Mode(5)], after=[Link("a", "FF")])
    result = solved([], [Activity("a", 5), middle, Activity("c", 5, after=[Link("b", "SS")])])
    assert (result.makespan, result.schedule["b"].mode) == (5, 1)


def test_preemptive_activities_interleave():
    result = solved(crew(2), [Activity(k, 2, {"crew": 1}, preemptive=True) for k in "abc"])
    assert result.makespan == 3
    assert sum(len(each.pieces) for each in result.schedule) == 4


def test_nothing_is_split_for_no_gain():
    activities = [
        Activity("wait", 2),
        Activity("short", 1, {"crew": 1}, after=["wait"]),
        Activity("rest", 9, after=["short"]),
        Activity("filler", 4, {"crew": 1}, preemptive=True),
    ]
    result = solved(crew(), activities)
    assert (result.makespan, result.schedule.pieces) == (12, {})


def test_a_shutdown_is_paused_over_or_gone_around():
    for preemptive, pieces in ((True, ((0, 2), (5, 7))), (False, ((5, 9),))):
        work = Activity("a", 4, {"crew": 1}, preemptive=preemptive)
        assert solved(crew(1, (2, 5, 0)), [work]).schedule["a"].pieces == pieces


def test_an_activity_may_fit_only_a_raised_window():
    assert solved(crew(1, (6, 9, 3)), [Activity("a", 3, {"crew": 3})]).makespan == 9
    assert "'crew'" in reason(crew(1, (6, 9, 3)), [Activity("a", 4, {"crew": 3})])


def test_decimals_and_fractions_fill_a_resource_exactly():
    assert (
        solved(crew(0.3), [Activity(1, 1, {"crew": 0.1}), Activity(2, 1, {"crew": 0.2})]).makespan
        == 1
    )
    assert solved(crew(), [Activity(k, (3, 3), work={"crew": 1}) for k in range(3)]).makespan == 3


def test_fractions_too_fine_for_64_bits_still_fit_exactly():
    primes = [53, 59, 61, 67, 71, 73, 79, 83, 89, 97, 101, 103]
    activities = [
        Activity(f"{p}:{work}", (p, p), work={"crew": work}) for p in primes for work in (1, p - 1)
    ]
    result = solved(crew(len(primes)), activities)
    assert (result.makespan, result.status) == (103, "optimal")


def test_an_excess_too_fine_for_64_bits_is_no_fit():
    result = solved(crew(), [Activity(1, 1, {"crew": 1}), Activity(2, 1, {"crew": 1e-30})])
    assert result.makespan == 2


def test_a_wide_duration_range_is_sampled_from_its_shortest():
    result = solved(crew(3), [Activity("a", (1, 10**9), work={"crew": 3_000_001})])
    assert (result.makespan, result.status) == (1_000_001, "optimal")


def test_the_example_with_variable_durations():
    project = variable_duration_example()
    assert solved(project.resources, project.activities, 50_000).makespan == 55


@pytest.mark.parametrize(
    ("kind", "lag", "start"),
    [("FS", 2, 7), ("FS", -2, 3), ("SS", 1, 1), ("FF", 1, 3), ("SF", 9, 6)],
)
def test_each_kind_of_link(kind, lag, start):
    result = solved([], [Activity("a", 5), Activity("b", 3, after=[Link("a", kind, lag)])])
    assert (result.schedule["b"].start, result.status) == (start, "optimal")


def test_a_successor_may_have_to_go_first():
    activities = [
        Activity("a", 3, {"crew": 1}),
        Activity("b", 1, {"crew": 1}, after=[Link("a", "SS", -5)]),
        Activity("c", 9, after=["b"]),
    ]
    assert solved(crew(), activities).makespan == 10


def test_releases_deadlines_and_fixed_starts():
    activities = [
        Activity("long", 4, {"crew": 1}, release=1),
        Activity("pinned", 2, {"crew": 1}, fixed_start=3),
        Activity("urgent", 2, {"crew": 1}, deadline=2),
    ]
    assert solved(crew(), activities).schedule.starts.tolist() == [5, 3, 0]


@pytest.mark.parametrize(
    ("activities", "words"),
    [
        ([Activity("a", 1, {"crew": 2})], "'a' needs more of resource 'crew'"),
        (
            [Activity("a", 3), Activity("b", 1, after=["a"], deadline=3)],
            "'b' cannot finish before 4",
        ),
        ([Activity("a", 1, release=4, fixed_start=2)], "'a' cannot start before 4"),
        ([Activity(k, 2, {"crew": 1}, fixed_start=k) for k in (0, 1)], "fixed starts of '0', '1'"),
        ([Activity(k, 2, {"crew": 1}, deadline=5) for k in "abc"], "deadlines of 'a', 'b', 'c'"),
    ],
)
def test_the_reason_for_having_no_schedule(activities, words):
    assert words in reason(crew(), activities)


def test_without_a_proof_the_status_is_unknown():
    # Each of the two has time for only four of these, but only a search would show it.
    activities = [Activity(k, 4, {"crew": 1}, deadline=19) for k in range(9)]
    result = rcpsp.solve(Project(crew(2), [*activities, Activity("odd", 1)]), max_schedules=500)
    assert (result.status, result.schedule) == ("unknown", None)
    assert "deadlines of '0'" in result.reason


def test_long_durations_with_no_common_factor():
    activities = [Activity(k, 10**12 - k, {"crew": 1}) for k in range(3)]
    assert solved(crew(2), activities).makespan == 2 * 10**12 - 3


def test_a_horizon_past_the_limit_is_refused():
    with pytest.raises(InputError, match="add up to more than"):
        rcpsp.solve(Project([], [Activity(k, 10**12) for k in range(1001)]))


@needs_shared
def test_every_impossible_benchmark_project_is_proved_so():
    paths = list((INSTANCES / "mm-j30-infeasible").glob("*.mm"))
    statuses = [rcpsp.solve(rcpsp.read(path), max_schedules=1).status for path in paths]
    assert statuses == ["infeasible"] * 88
