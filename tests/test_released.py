"""Every file and pickle that a release saved still opens whole."""

import copy
import dataclasses
import json
import pickle
import shutil
from pathlib import Path

import pytest

import rcpsp
from tests import released
from tests.cli.conftest import run
from tests.shared import SHARED, needs_shared

__all__ = ["run"]

OURS = Path(__file__).with_name("fixtures") / "650caf1"
THEIRS = SHARED / "released" / "650caf1"
in_each_folder = pytest.mark.parametrize(
    "folder", [OURS, pytest.param(THEIRS, marks=needs_shared)], ids=["fixtures", "shared"]
)


def unpickled(path):
    value = pickle.loads(path.read_bytes())
    assert_whole(value)
    return value


def assert_whole(value):
    """Every field is set, those that the classes have gained since included."""
    if dataclasses.is_dataclass(value):
        assert_whole([getattr(value, field.name) for field in dataclasses.fields(value)])
    elif isinstance(value, list | tuple):
        for item in value:
            assert_whole(item)


@pytest.mark.parametrize("name", released.PROJECTS)
def test_a_project_file_holds_what_was_saved(name):
    assert rcpsp.read(OURS / name) == released.PROJECTS[name]


@in_each_folder
def test_the_project_is_the_same_in_every_format(folder):
    project = unpickled(folder / "project.pickle")
    assert project.to_dict() == json.loads((folder / "project.json").read_bytes())
    for suffix in ("json", "csv", "xlsx"):
        read = rcpsp.read(folder / f"project.{suffix}")
        assert (read, hash(read)) == (project, hash(project))
    assert copy.deepcopy(project) == dataclasses.replace(project) == project
    assert rcpsp.check(project, rcpsp.solve(project, max_schedules=50, workers=1).schedule) == []


@in_each_folder
def test_the_result_is_the_same_in_every_format(folder, tmp_path):
    result = unpickled(folder / "result.pickle")
    assert result.project == rcpsp.read(folder / "project.json")
    assert rcpsp.check(result.project, result.schedule) == []
    assert result.history[-1].makespan == result.makespan
    for suffix in ("json", "csv", "xlsx"):
        assert rcpsp.read_schedule(folder / f"result.{suffix}") == result.schedule
        rcpsp.write_result(result, tmp_path / f"again.{suffix}")
        assert rcpsp.read_schedule(tmp_path / f"again.{suffix}") == result.schedule
    saved = json.loads((folder / "result.json").read_bytes())
    del saved["activities"]
    assert result.to_dict().items() >= saved.items()
    rcpsp.write_report(result, tmp_path / "again.html")
    assert f"{result.makespan}" in (tmp_path / "again.html").read_text(encoding="utf-8")


def test_the_other_pickles_open():
    assert unpickled(OURS / "project.pickle") == released.REFIT
    assert unpickled(OURS / "calendar.pickle") == released.CALENDAR
    infeasible = unpickled(OURS / "infeasible.pickle").to_dict()
    assert (infeasible["status"], "crew" in infeasible["reason"]) == ("infeasible", True)
    assert isinstance(unpickled(OURS / "explanation.pickle"), rcpsp.Explanation)


def test_pickled_solvers_open():
    solvers = unpickled(OURS / "solvers.pickle")
    assert len(solvers) == 8
    assert solvers == [type(solver)() for solver in solvers]


@pytest.mark.parametrize(
    ("folder", "line", "runs"),
    [
        (OURS, released.BENCH, 8),
        pytest.param(
            THEIRS, "bench set --max-schedules 1000 -o bench.jsonl", 2, marks=needs_shared
        ),
    ],
)
def test_a_benchmark_resumes(run, folder, line, runs):
    shutil.copytree(folder / "set", "set")
    saved = (folder / "bench.jsonl").read_bytes()
    Path("bench.jsonl").write_bytes(saved)
    ran = run(line, "--runs", 3, "--json")
    assert (ran.status, ran.err.split(" of ")[0]) == (0, f"note: {runs}")
    assert json.loads(ran.out)["sets"][0]["runs"] == 3 * len([*Path("set").iterdir()])
    assert Path("bench.jsonl").read_bytes().startswith(saved)
