import multiprocessing
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor

import pytest

import rcpsp
from rcpsp import Activity, InputError, Project, Resource
from rcpsp.batch import dispatch
from tests.batch.projects import crowded

PROJECTS = [crowded(seed, size) for seed, size in enumerate([60, 5, 30, 12])]
OPTIONS = {"max_schedules": 300, "seed": 3}


def processes():
    return ProcessPoolExecutor(2, multiprocessing.get_context("spawn"))


@pytest.mark.parametrize("pool", [lambda: ThreadPoolExecutor(3), processes])
def test_any_executor_gives_the_local_answers_in_input_order(pool):
    with pool() as executor:
        spread = rcpsp.solve_many(iter(PROJECTS), executor, **OPTIONS)
    local = rcpsp.solve_many(PROJECTS, **OPTIONS)
    for project, ours, theirs in zip(PROJECTS, local, spread, strict=True):
        assert theirs.project is project
        assert ours.schedule == theirs.schedule == rcpsp.solve(project, **OPTIONS).schedule
        assert rcpsp.check(project, theirs.schedule) == []


class LosesOneJob(ThreadPoolExecutor):
    def submit(self, function, project):
        return super().submit(function if project is not PROJECTS[1] else self.lose, project)

    def lose(self, project):
        raise ConnectionError("the worker is gone")


def test_a_bad_project_or_a_lost_worker_costs_only_its_own_result():
    impossible = Project([Resource("crew", 1)], [Activity("a", 1, {"crew": 2})])
    with LosesOneJob() as executor:
        first, lost, infeasible, last = rcpsp.solve_many(
            [*PROJECTS[:2], impossible, PROJECTS[2]], executor, **OPTIONS
        )
    assert (lost.status, lost.schedule, lost.project) == ("unknown", None, PROJECTS[1])
    assert lost.reason == "the solve failed: ConnectionError: the worker is gone"
    assert infeasible.status == "infeasible"
    assert rcpsp.check(PROJECTS[0], first.schedule) == rcpsp.check(PROJECTS[2], last.schedule) == []


def test_a_cancelled_job_says_so():
    class Cancels(Executor):
        def submit(self, function, project):
            future = Future()
            future.cancel()
            return future

    (result,) = rcpsp.solve_many(PROJECTS[:1], Cancels())
    assert result.reason == "the solve failed: the job was cancelled, or its cluster was lost"


def test_an_executor_that_takes_no_more_jobs_is_reported_in_each_result():
    executor = ThreadPoolExecutor()
    executor.shutdown()
    reasons = [result.reason for result in rcpsp.solve_many(PROJECTS, executor, **OPTIONS)]
    assert ["after shutdown" in reason for reason in reasons] == [True] * 4


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"projects": PROJECTS, "time_limit": -1}, "time_limit"),
        ({"projects": PROJECTS, "solver": "best"}, "best"),
        ({"projects": PROJECTS, "executor": 4}, "executor must be"),
        ({"projects": PROJECTS[0]}, "projects must be a list"),
        ({"projects": ["a.sm"]}, "must hold Project objects"),
    ],
)
def test_bad_arguments_raise(arguments, message):
    with pytest.raises(InputError, match=message):
        rcpsp.solve_many(**arguments)


def test_no_projects_give_no_results():
    assert rcpsp.solve_many([]) == []


def test_only_so_many_jobs_are_handed_over_at_a_time(monkeypatch):
    monkeypatch.setattr(dispatch, "_MOST_PENDING", 3)
    jobs = iter(range(100))
    with ThreadPoolExecutor(1) as executor:
        assert next(dispatch.outcomes(str, jobs, executor)) == (0, 0, "0")
    assert next(jobs) <= 3
