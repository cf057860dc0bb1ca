"""The curve of a resource's use against the finish."""

from itertools import pairwise

import pytest

import rcpsp
from rcpsp import Activity, InputError, Interrupted, Project, Resource
from tests import meaning
from tests.projects import hard_project, random_project


def points(project, resource, **options):
    results = rcpsp.tradeoff(project, resource, workers=1, **{"max_schedules": 30_000} | options)
    for result in results:
        assert not rcpsp.check(project, result.schedule)
        assert result.value == float(meaning.value(project, result.objective, result.schedule))
    return results


@pytest.mark.parametrize(
    ("seed", "resource"), [(0, "R0"), (1, "R1"), (2, "cash"), (3, "R0"), (4, "cash"), (5, "R1")]
)
def test_the_curve_is_the_exact_front(seed, resource):
    exact_front = pytest.importorskip("tests.objectives").exact_front
    project = random_project(seed, 6, ("modes", "ranges", "windows", "links", "decimals"))
    exact = [(float(use), makespan) for use, makespan in exact_front(project, resource)]
    results = points(project, resource)
    assert [(each.value, each.makespan) for each in results] == exact
    assert all(r.value_bound <= r.value and r.lower_bound <= r.makespan for r in results)


def test_a_proved_curve_ends_early():
    project = Project([Resource("crew", 9)], [Activity(id, 2, {"crew": 1.5}) for id in "abcd"])
    results = points(project, "crew")
    assert [(each.value, each.makespan) for each in results] == [(1.5, 8), (3, 4), (6, 2)]
    assert {each.status for each in results} == {"optimal"}
    assert results[0].schedules < 1000


def test_a_short_run_keeps_its_limit_and_no_point_is_dominated():
    results = points(hard_project(), "R0", max_schedules=600)
    assert results[0].schedules <= 600
    assert all(a.value < b.value and a.makespan > b.makespan for a, b in pairwise(results))


def test_without_a_schedule_one_result_says_why():
    project = Project([Resource("crew", 1)], [Activity("a", 2, {"crew": 2})])
    [result] = rcpsp.tradeoff(project, "crew")
    assert result.status == "infeasible"
    assert "'crew'" in result.reason


def test_ctrl_c_keeps_the_curve_so_far(monkeypatch):
    calls = []

    def solve_twice(*arguments, **options):
        calls.append(rcpsp.solve(*arguments, **options))
        if len(calls) == 2:
            raise Interrupted(calls[-1])
        return calls[-1]

    monkeypatch.setattr("rcpsp.pareto.solve", solve_twice)
    with pytest.raises(Interrupted) as caught:
        points(hard_project(), "R0", max_schedules=2000)
    assert caught.value.result is caught.value.results[-1]
    assert caught.value.result.makespan == min(each.makespan for each in calls)


def test_an_unknown_resource_is_refused():
    with pytest.raises(InputError, match="no resource 'crow'"):
        rcpsp.tradeoff(hard_project(), "crow")
