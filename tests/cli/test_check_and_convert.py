import json
from pathlib import Path

import pytest

import rcpsp
from rcpsp import Schedule
from tests.report.plans import shed

PATTERSON = "3 1\n4\n0 0 1 2\n5 2 1 3\n0 0 0\n"


@pytest.fixture(autouse=True)
def files(tmp_path):
    rcpsp.write(shed().project, tmp_path / "shed.json")
    (tmp_path / "tiny.rcp").write_text(PATTERSON)


def test_check_lists_each_violation_with_status_1(run):
    wrong = Schedule(["dig", "walls", "order", "door"], [0, 5, 0, 1], [2, 9, 1, 2])
    Path("wrong.json").write_text(json.dumps(wrong.to_dict()))
    ran = run("check shed.json wrong.json")
    assert (ran.status, ran.rows[0]) == (1, "invalid: 3 violations")
    assert ran.rows[1:] == [str(each) for each in rcpsp.check(shed().project, wrong)]


def test_check_takes_the_changes_that_solve_took(run):
    Path("plan.json").write_text(json.dumps(shed().to_dict()))
    assert run("check shed.json plan.json").status == 0
    assert run("check shed.json plan.json --capacity cash=39").status == 1


@pytest.mark.parametrize("target", ["t.json", "t.sm", "t.csv", "t.xlsx", "t.txt --to mmlib"])
def test_convert_keeps_the_project(run, target):
    assert run(f"convert tiny.rcp {target}") == (0, "", "")
    assert rcpsp.read(target.split()[0]) == rcpsp.read("tiny.rcp")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("check shed.json tiny.rcp", "tiny.rcp"),
        ("check absent.sm plan.json", "absent.sm: it cannot be read"),
        ("check shed.json", "SCHEDULE"),
        ("convert shed.json shed.sm", "shed.sm"),
        ("convert shed.json shed.json", "it is an input file"),
        ("schedule shed.json", "No such command"),
    ],
)
def test_bad_input_is_status_2_and_writes_nothing(run, line, message):
    assert run(line).refused(message)
    assert sorted(path.name for path in Path().iterdir()) == ["shed.json", "tiny.rcp"]
