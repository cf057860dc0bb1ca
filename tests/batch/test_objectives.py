import json
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import rcpsp
from rcpsp import Activity, Objective, Project, Resource
from tests.batch.projects import records

BENCH = "bench set --max-schedules 200 --workers 1 -o r.jsonl"


def two_jobs(due):
    """At best the short one goes first, and the long one is `5 - due` late."""
    jobs = [Activity("long", 4, {"crew": 1}, due=due), Activity("short", 1, {"crew": 1}, due=1)]
    return Project([Resource("crew", 1)], jobs)


@pytest.fixture
def instances(run):
    Path("set").mkdir()
    for due in (2, 3, 5):
        rcpsp.write(two_jobs(due), f"set/{due}.json")
    Path("set/best_known.csv").write_text("instance,best_known\n2,2.5\n3,4\n5,0\n")


@pytest.mark.usefixtures("instances")
def test_a_set_is_scored_by_its_objective(run):
    ran = run(f"{BENCH} --objective tardiness --runs 2")
    # Values of 3, 2 and 0: gaps of 20 and -50 per cent, and none against 0.
    assert ran.rows[2].startswith("set 6 -15.000 ±0.000 25.00 4/6 ")
    assert (ran.rows[2].split()[-3], ran.rows[2].split()[-1]) == ("5", "6.5")
    assert ran.rows[4] == "set: 2 better than the best known"
    first = records(Path("r.jsonl"))[0]
    assert (first["objective"], first["value"], first["makespan"]) == ({"tardiness": 1}, 3, 5)
    assert first["value_bound"] <= 3

    assert "6 of 6 runs" in run(f"{BENCH} --objective tardiness=1 --runs 2").err
    assert run(BENCH).refused("objective was {'tardiness': 1} and is now {'makespan': 1}")


@pytest.mark.usefixtures("instances")
def test_known_makespans_are_not_compared_with_another_objective(run):
    Path("set/best_known.csv").write_text("instance,best_known,critical_path\n2,5,4\n")
    (score,) = json.loads(run(f"{BENCH} --objective flow --json").out)["sets"]
    assert (score["gap"], score["compared"], score["value"]) == (None, 0, 18)


def test_solve_many_takes_an_objective_that_names_a_resource():
    objective = Objective(tardiness=2, use={"crew": 0.5})
    projects = [two_jobs(2), Project(activities=[Activity("alone", 1)])]
    with ThreadPoolExecutor(1) as pool:
        good, bad = rcpsp.solve_many(projects, pool, objective=objective, max_schedules=200)
    assert (good.value, rcpsp.check(good.project, good.schedule)) == (6.5, [])
    assert (bad.status, bad.value, bad.objective) == ("unknown", None, objective)
    assert "crew" in bad.reason
