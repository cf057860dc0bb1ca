"""The learning solver alone, on projects that mix all features, against proved optima."""

import pytest

import rcpsp
from rcpsp.engine.learning import Learner, Parameters
from rcpsp.prepare.arrays import InfeasibleError
from rcpsp.prepare.prepared import prepare
from rcpsp.prepare.schedules import to_schedule
from tests.projects import FEATURES, random_project, with_max_lags, with_timetables

optimum = pytest.importorskip("tests.oracle").optimum

WHOLE = tuple(feature for feature in FEATURES if feature != "preemption")
# Restarts and forgetting come early, so that small projects meet them.
RESTLESS = Parameters(restart_unit=2, first_nogoods=6, more_nogoods=1)
WITHOUT_ORDERS = Parameters(most_orders=0)


def solve_exactly(project, parameters, from_below):
    """The lower bound and the schedule, with None for what does not exist."""
    try:
        arrays = prepare(project, lambda: False, cautious=False).arrays
    except InfeasibleError:
        return None, None
    learner = Learner(arrays, parameters=parameters)
    while not learner.is_done:
        learner.advance(20_000, from_below=from_below)
    bound = None if learner.is_infeasible else arrays.scale.to_finish(learner.lower_bound)
    return bound, learner.best and to_schedule(arrays, learner.best)


def assert_exact(project):
    best = optimum(project)
    for parameters, from_below in [(None, False), (RESTLESS, True), (WITHOUT_ORDERS, False)]:
        bound, schedule = solve_exactly(project, parameters, from_below)
        assert bound == best
        if best is not None:
            assert rcpsp.check(project, schedule) == []
            assert schedule.makespan == best


def mixed_project(seed):
    stretch, scale = (1, 1, 2, 9)[seed % 4], (1, 1000, 1)[seed % 3]
    if seed % 5 < 2:
        project = random_project(seed, 8, WHOLE, 2, scale)
        project = with_timetables(project, seed, shared=seed % 25 == 0)
    else:
        project = random_project(seed, 10, WHOLE, 2 + seed % 2, scale, stretch)
    return with_max_lags(project, seed) if seed % 7 < 3 else project


@pytest.mark.parametrize("seed", range(60))
def test_it_proves_the_optimum_or_that_there_is_none(seed):
    assert_exact(mixed_project(seed))


@pytest.mark.parametrize("seed", range(20))
def test_with_preemption_it_gives_a_bound_and_no_schedule(seed):
    project = random_project(seed, 7, ("preemption", "modes", "links", "limits"))
    best = optimum(project)
    bound, schedule = solve_exactly(project, None, True)
    assert best is None or bound <= best
    assert schedule is None or rcpsp.check(project, schedule) == []
