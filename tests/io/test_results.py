"""Result files, and the schedules in them."""

import datetime
import json
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

import rcpsp
from rcpsp import Activity, Project, Schedule
from tests.io.helpers import FIXTURES, MARCH, result_of

PROJECT = rcpsp.read(FIXTURES / "project.json")
SCHEDULE = rcpsp.read_schedule(FIXTURES / "result.json")
RESULT = result_of(PROJECT, SCHEDULE)


@pytest.mark.parametrize(("name", "calendar"), [("result.json", None), ("result.csv", MARCH)])
def test_format_1_results_are_read_and_written_unchanged(tmp_path, name, calendar):
    schedule = rcpsp.read_schedule(FIXTURES / name)
    assert (schedule["pour"].mode, schedule["paint"].pieces) == (1, ((8, 10), (15, 18)))
    assert rcpsp.check(PROJECT, schedule) == []
    rcpsp.write_result(RESULT, tmp_path / name, calendar=calendar)
    assert (tmp_path / name).read_text() == (FIXTURES / name).read_text()


def test_json_has_dates_with_a_calendar(tmp_path):
    rcpsp.write_result(RESULT, tmp_path / "x.json", calendar=MARCH)
    paint = json.loads((tmp_path / "x.json").read_text())["activities"][3]
    assert (paint["start_date"], paint["finish_date"]) == ("2027-03-05", "2027-03-11")


def test_a_workbook_has_typed_cells_and_a_users_text_stays_text(tmp_path):
    project = Project([], [Activity("#N/A", 0, name="=1+1")])
    result = result_of(project, Schedule(["#N/A"], [5], [5]))
    extra = {"Slack": np.array([2])}
    rcpsp.write_result(result, tmp_path / "x.xlsx", calendar=MARCH, extra_columns=extra)
    cells = openpyxl.load_workbook(tmp_path / "x.xlsx")["Schedule"][2]
    friday = datetime.datetime(2027, 3, 5)  # a milestone falls where the work before it ends
    assert [cell.value for cell in cells] == ["#N/A", "=1+1", friday, friday, 5, 5, 0, None, 2]
    assert [cell.data_type for cell in cells[:2]] == ["s", "s"]


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1", "@x"])
def test_csv_marks_text_that_would_run_as_a_formula(tmp_path, name):
    result = result_of(Project([], [Activity(1, 1, name=name)]), Schedule([1], [0], [1]))
    rcpsp.write_result(result, tmp_path / "x.csv")
    assert f"1,'{name},0,1" in (tmp_path / "x.csv").read_text()


def test_a_schedule_saved_again_by_a_spreadsheet_is_read(tmp_path):
    text = "Levelled\r\nfinish;START;Id\r\n3,0;0;1.0\r\n\r\n"
    (tmp_path / "x.csv").write_bytes(text.encode("utf-16"))
    assert rcpsp.read_schedule(tmp_path / "x.csv") == Schedule([1], [0], [3])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"format": 2, "activities": []}', "upgrade rcpsp"),
        (json.dumps(result_of(PROJECT, None).to_dict()), "holds no schedule"),
        ("ID,Start\n1,0\n", "columns id, start, finish"),
        ("ID,Start,Finish\n1,0.5,2\n", "row 2, column B 'Start', value '0.5'"),
        ("ID,Start,Finish\n1,0,\n", "it is empty"),
        ("ID,Start,Finish\n1,0,1\n1,1,2\n", "twice"),
        ("ID,Start,Finish,Pieces\n1,0,2,0\n", "start..finish"),
    ],
)
def test_bad_schedules(tmp_path, text, message):
    (tmp_path / "x").write_text(text)
    with pytest.raises(rcpsp.InputError, match=message):
        rcpsp.read_schedule(tmp_path / "x")


@pytest.mark.parametrize(
    ("name", "extra", "message"),
    [("x.txt", {}, "suffix"), ("x.csv", {"start": [0] * 4}, "pass for"), ("x.csv", {"a": []}, "4")],
)
def test_refusals_to_write(tmp_path, name, extra, message):
    with pytest.raises(rcpsp.InputError, match=message):
        rcpsp.write_result(RESULT, tmp_path / name, extra_columns=extra)


def test_result_files_carry_the_objective_and_what_is_late(tmp_path):
    tasks = [rcpsp.Activity("a", 5, due=3, weight=2), rcpsp.Activity("b", 1, due=4)]
    project = rcpsp.Project([rcpsp.Resource("crew", 1)], [*tasks, rcpsp.Activity("c", 1)])
    objective = rcpsp.Objective(tardiness=10, use={"crew": 0.5})
    result = replace(rcpsp.solve(project, workers=1), objective=objective, value_bound=30)
    for suffix in ("json", "csv", "xlsx"):
        rcpsp.write_result(result, tmp_path / f"r.{suffix}")
        assert rcpsp.read_schedule(tmp_path / f"r.{suffix}") == result.schedule
    record = json.loads((tmp_path / "r.json").read_text())
    assert record["objective"] == {"tardiness": 10, "use:crew": 0.5}
    assert (record["value"], record["value_bound"]) == (40, 30)
    rows = [line.split(",")[-2:] for line in (tmp_path / "r.csv").read_text().splitlines()]
    assert rows == [["Due", "Late"], ["3", "2"], ["4", "0"], ["", ""]]
    summary = dict(openpyxl.load_workbook(tmp_path / "r.xlsx")["Summary"].values)
    expected = {"Objective": "tardiness=10; use:crew=0.5", "Value": 40, "Value bound": 30}
    assert summary.items() >= expected.items()
