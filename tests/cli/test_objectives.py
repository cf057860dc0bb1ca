"""`solve --objective`, `--finish-by`, the least-late plan, and `tradeoff`."""

import json
from pathlib import Path

import pytest

import rcpsp
from rcpsp import Activity, Link, Objective, Project, Resource
from rcpsp.cli.goal import finishing_by, parse_objective
from tests.report.plans import portfolio

CREW = {"crew": 1}
QUICK = "--max-schedules 2000 --workers 1"
DATED = "--start-date 2027-03-01"


@pytest.fixture(autouse=True)
def projects(tmp_path):
    """In `jobs`, a crew of 1, 2 or 4 takes 8, 4 or 2 days."""
    jobs = [Activity(id, 2, CREW) for id in "abcd"]
    rcpsp.write(Project([Resource("crew", 4)], jobs), tmp_path / "jobs.json")
    tight = [Activity("a", 3, CREW, deadline=4), Activity("b", 2, CREW, deadline=2)]
    rcpsp.write(Project([Resource("crew", 1)], tight), tmp_path / "tight.json")
    rcpsp.write(portfolio().project, tmp_path / "two.json")


def test_terms_and_weights_are_read():
    texts = ["Tardiness=10", "makespan", "use:cash=0.5", "use:a=b"]
    expected = Objective(tardiness=10, makespan=1, use={"cash": 0.5, "a=b": 1})
    assert parse_objective(texts) == expected


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--objective cost", "takes makespan, tardiness, flow or use:RESOURCE"),
        ("--objective flow=much", "not 'flow=much'"),
        ("--objective flow=-1", "--objective: the weight of flow"),
        ("--objective flow=nan", "--objective: the weight of flow"),
        ("--objective flow --objective flow=2", "names 'flow' twice"),
        ("--objective use:crow", "'crow'"),
        ("--finish-by 2027-03-05", "a date needs --start-date"),
        ("--finish-by 2.5", "no whole number of periods"),
        (f"--finish-by 2027-02-01 {DATED}", "before the project starts"),
        (f"--finish-by soon {DATED}", "--finish-by: "),
        ("-o plan.xer", "only a plan that was read from"),
    ],
)
def test_bad_goals_are_refused(run, options, message):
    assert run(f"solve jobs.json {QUICK} {options}").refused(message)


def test_a_portfolio_shows_its_value_and_each_project(run):
    ran = run(f"solve two.json --objective tardiness {QUICK}")
    assert {"Objective: tardiness", "Value: 5", "Late: 2 of 3 tasks: a2 (+3), b1 (+1)"} <= {
        *ran.rows
    }
    assert {"Project Start Finish Due Late", "Alder 4 7 4 3", "Birch 0 4 3 1"} <= {*ran.rows}


@pytest.mark.parametrize(
    ("end", "crew"), [("8", 1), ("7", 2), (f"2027-03-04 {DATED}", 2), (f"2027-03-03 {DATED}", 4)]
)
def test_the_smallest_crew_that_meets_a_date(run, end, crew):
    ran = run(f"solve jobs.json --objective use:crew --finish-by {end} {QUICK}")
    assert (ran.status, f"Peak: crew: {crew}" in ran.rows) == (0, True)


def test_a_table_s_costs_count_when_the_objective_names_them(run):
    Path("t.csv").write_text("Name,Duration,Cost\nDig,2,300\nFill,1,45\n")
    assert "Spent: cost: 345" in run(f"solve t.csv --objective use:cost {QUICK}").rows
    assert run(f"tradeoff t.csv cost {QUICK}").rows[2].startswith("345 2 ")


def test_a_finish_date_binds_every_task_that_could_be_last():
    activities = [
        Activity("followed", 1),
        Activity("overlapped", 9),
        Activity("led", 9),
        Activity("last", 1, after=["followed", Link("overlapped", "SS"), Link("led", lag=-3)]),
        Activity("sooner", 1, deadline=2),
    ]
    limited = finishing_by(Project([], activities), 7)
    assert [each.deadline for each in limited.activities] == [None, 7, 7, 7, 2]


def test_deadlines_that_cannot_all_be_met_give_the_least_late_plan(run):
    ran = run(f"solve tight.json {QUICK} -o a.html -o a.csv -o a.json")
    assert ran.status == 1
    assert {"Status: infeasible", "Task Deadline Finish Late", "a 4 5 1"} <= {*ran.rows}
    assert any(row.startswith("Least late: this plan misses 1 deadline, by 1 ") for row in ran.rows)
    assert "<h1>Least-late plan, which misses 1 deadline" in Path("a.html").read_text("utf-8")
    assert not Path("a.csv").exists()

    saved = json.loads(Path("a.json").read_text())
    assert (saved["status"], saved["activities"]) == ("infeasible", [])
    assert saved["least_late"]["missed"] == [{"id": "a", "deadline": 4, "finish": 5}]
    faults = rcpsp.check(rcpsp.read("tight.json"), rcpsp.Schedule.from_dict(saved["least_late"]))
    assert [each.kind for each in faults] == ["deadline"]


def test_a_finish_date_that_cannot_be_met_gives_the_shortest_plan(run):
    ran = run(f"solve jobs.json --capacity crew=2 --finish-by 3 --json {QUICK}")
    assert (ran.status, json.loads(ran.out)["least_late"]["makespan"]) == (1, 4)


def test_a_least_late_plan_that_is_on_time_is_the_result(run, monkeypatch):
    def failing_once(project, solve=rcpsp.solve, **arguments):
        monkeypatch.setattr(rcpsp, "solve", solve)
        fields = {"lower_bound": 0, "schedules": 1, "runtime": 0.1, "solver": "memetic", "seed": 0}
        return rcpsp.Result(project=project, status=rcpsp.Status.UNKNOWN, schedule=None, **fields)

    monkeypatch.setattr(rcpsp, "solve", failing_once)
    ran = run(f"solve jobs.json --finish-by 3 --json {QUICK}")
    printed = json.loads(ran.out)
    assert (ran.status, printed["makespan"], "least_late" in printed) == (0, 2, False)


def test_the_tradeoff_as_a_table_and_in_files(run):
    ran = run(f"tradeoff jobs.json crew {QUICK} {DATED} -o a.html -o a.svg -o a.csv -o a.json")
    assert (ran.status, ran.rows[0]) == (0, "crew at peak Finish Days saved Status")
    assert [row.rpartition(" ")[0] for row in ran.rows[2:5]] == [
        "1 2027-03-10",
        "2 2027-03-04 4",
        "4 2027-03-02 2",
    ]
    assert "Trade-off: crew at peak from 1 to 4 saves 6 working days" in ran.rows
    assert Path("a.html").read_text("utf-8").count("<circle") == 3
    assert "2027-03-04" in Path("a.svg").read_text("utf-8")
    assert Path("a.csv").read_text().splitlines()[2].startswith("2,4,2027-03-04,")
    results = json.loads(Path("a.json").read_text())["results"]
    assert [(each["value"], each["makespan"]) for each in results] == [(1, 8), (2, 4), (4, 2)]
    for each in results:
        assert rcpsp.check(rcpsp.read("jobs.json"), rcpsp.Schedule.from_dict(each)) == []


def test_a_tradeoff_without_a_schedule_or_a_resource(run):
    ran = run(f"tradeoff tight.json crew {QUICK} -o a.html")
    assert (ran.status, ran.rows[0]) == (1, "Status: infeasible")
    assert "a.html is not written" in ran.err
    assert run(f"tradeoff jobs.json crow {QUICK}").refused("'crow'")
