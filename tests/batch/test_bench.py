import json
import shutil
from pathlib import Path
from statistics import fmean, stdev

import pytest

import rcpsp
from rcpsp import Activity, Project, Resource, Schedule
from rcpsp._core import VECTOR_PATH
from rcpsp.batch import runs
from tests.batch.projects import answers, crowded, records, write_set

BENCH = "bench set --max-schedules 40"


@pytest.fixture(autouse=True)
def instances(tmp_path):
    write_set(tmp_path / "set", 4)


def queue(length, capacity=1):
    """Two tasks that share one crew: the makespan is twice the critical path."""
    return Project([Resource("crew", capacity)], [Activity(i, length, {"crew": 1}) for i in "ab"])


def test_the_figures_of_a_set(run):
    Path("queues").mkdir()
    for length in (5, 6, 7, 8):
        rcpsp.write(queue(length), f"queues/q{length}.json")
    rcpsp.write(queue(1, capacity=0), "queues/none.json")
    known = "instance,best_known,critical_path\nq5.json,8,\nq6.json,12,8\nq7.json,16,\n"
    Path("queues/best_known.csv").write_text(known)
    ran = run("bench queues set --max-schedules 40")
    assert (ran.status, ran.err) == (0, "")
    # Gaps of 25, 0 and -12.5 per cent; 100, 50, 100 and 100 per cent over the critical path.
    assert ran.rows[2].startswith("queues 5 4.167 87.50 2/3 4 ")
    assert ran.rows[3].startswith("set 4 - ")
    assert ran.rows[5] == (
        "queues: 1 proved infeasible, 1 shorter than the best known, 2 with no best known makespan"
    )


def test_every_runs_and_reference(run):
    Path("known.csv").write_text("instance,best_known\np0.json,50\np2.json,50\n")
    printed = json.loads(
        run(f"{BENCH} --every 2 --runs 3 --seed 5 --reference known.csv --json").out
    )
    gaps = [
        fmean(2 * rcpsp.solve(crowded(i), max_schedules=40, seed=s).makespan - 100 for i in (0, 2))
        for s in (5, 6, 7)
    ]
    (score,) = printed["sets"]
    assert score["runs"] == 6
    assert (score["gap"], score["gap_spread"]) == pytest.approx((fmean(gaps), stdev(gaps)))


def test_each_line_says_how_it_was_made(run):
    run(f"{BENCH} --seed 9 -o r.jsonl")
    record = records(Path("r.jsonl"))[0]
    expected = {"format": 1, "set": "set", "instance": "p0.json", "seed": 9, "solver": "memetic"}
    expected |= {"version": rcpsp.__version__, "vector_path": VECTOR_PATH, "max_schedules": 40}
    assert record.items() >= expected.items()
    assert record["cpu"]
    assert rcpsp.solvers.Memetic(**record["parameters"]) == rcpsp.solvers.Memetic()


def test_an_archive_gives_the_answers_of_its_folder(run):
    shutil.make_archive("packed", "zip", "set")
    run(f"{BENCH} -o folder.jsonl")
    assert run("bench packed.zip --max-schedules 40 -o zip.jsonl").status == 0
    assert answers(Path("zip.jsonl")) == answers(Path("folder.jsonl")) != []


def test_a_damaged_instance_is_named_and_costs_the_others_nothing(run):
    Path("set/p1.json").write_text("{")
    ran = run(f"{BENCH} -o r.jsonl")
    assert (ran.status, ran.err.count("set/p1.json")) == (2, 1)
    assert "set: 1 failed" in ran.rows
    assert [record["makespan"] is None for record in records(Path("r.jsonl"))] == [0, 1, 0, 0]

    rcpsp.write(crowded(1), "set/p1.json")
    assert run(f"{BENCH} -o r.jsonl").status == 0
    assert len(records(Path("r.jsonl"))) == 5


def test_an_invalid_schedule_is_never_scored(run, monkeypatch):
    def careless(project, **options):
        result = rcpsp.solve(project, **options)
        object.__setattr__(result, "schedule", Schedule([], [], []))
        return result

    monkeypatch.setattr(runs, "solve", careless)
    ran = run(f"{BENCH} --json")
    assert "set/p0.json: RuntimeError: the schedule is invalid" in ran.err
    assert json.loads(ran.out)["sets"][0]["scheduled"] == 0


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("absent", "absent"),
        ("./set", "two sets are named 'set'"),
        ("--every 0", "--every"),
        ("--time-limit inf", "must be finite"),
        ("--workers 0", "workers"),
        ("--jobs 2 --dask tcp://127.0.0.1:1", "not both"),
        ("--reference absent.csv", "absent.csv"),
        ("-o nowhere/r.jsonl", "no folder"),
    ],
)
def test_bad_options_are_refused_before_any_run(run, options, message):
    assert run(f"{BENCH} {options}").refused(message)


def test_a_set_with_instances_marked_infeasible(run):
    Path("marked").mkdir()
    for name, capacity in {"yes": 1, "no": 0, "wrong-yes": 0, "wrong-no": 1, "open": 0}.items():
        rcpsp.write(queue(5, capacity), f"marked/{name}.json")
    rows = "yes,10,optimal\nno,,infeasible\nwrong-yes,10,open\nwrong-no,,Infeasible\nopen,,open\n"
    Path("marked/best_known.csv").write_text(f"instance,best_known,status\n{rows}")
    ran = run("bench marked --max-schedules 40")
    assert ran.rows[2].startswith("marked 5 0.000 100.00 1/2 2 ")
    assert ran.rows[4] == (
        "marked: 1 of 2 known feasible scheduled, 1 of 2 known infeasible proved, "
        "2 more proved infeasible, 2 at odds with the reference on whether there is a schedule, "
        "1 with no best known makespan"
    )


def test_text_files_are_instances_where_there_is_no_other_kind(run):
    Path("texts").mkdir()
    rcpsp.write(queue(5), "texts/one.txt", format="json")
    for notes in ("texts/README.txt", "set/remarks.txt"):
        Path(notes).write_text("No project.")
    scores = json.loads(run("bench texts set --max-schedules 40 --json").out)["sets"]
    assert [(score["runs"], score["failed"]) for score in scores] == [(1, 0), (4, 0)]
