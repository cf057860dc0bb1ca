import json
from pathlib import Path

import pytest

import rcpsp
from rcpsp import Schedule
from tests.io.plans.files import Task, xer
from tests.report.plans import shed
from tests.shared import ROOT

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
        ("check shed.json --ignore crew", "are for plans"),
        ("convert shed.json shed.sm", "shed.sm"),
        ("convert shed.json shed.json", "it is an input file"),
        ("schedule shed.json", "No such command"),
    ],
)
def test_bad_input_is_status_2_and_writes_nothing(run, line, message):
    assert run(line).refused(message)
    assert sorted(path.name for path in Path().iterdir()) == ["shed.json", "tiny.rcp"]


def test_check_reports_on_a_plan_as_it_stands(run):
    Path("site.xer").write_bytes(xer([Task(1, 0, 2, ["crane"]), Task(2, 2, 3, ["crane"], [1])]))
    ran = run("check site.xer")
    assert (ran.status, ran.rows) == (
        1,
        [
            "invalid: 2 violations",
            "task '2 T2' is 8 working hours too early for its FS link from '1 T1'",
            "resource 'crane' is over its limit from 2027-03-03 08:00: "
            "200% of 100% used by '1 T1', '2 T2'",
        ],
    )
    assert run("check site.xer --ignore *").rows[0] == "invalid: 1 violation"


def test_the_example_plan_gets_shorter_and_stays_valid(run):
    example = ROOT / "examples" / "school.xer"
    assert run("solve -o levelled.xer --max-schedules 2000 --workers 1", example).status == 0
    finishes = [run("check", path).out for path in (example, "levelled.xer")]
    assert all(each.startswith("valid: the plan finishes on 2027-") for each in finishes)
    assert finishes[1] < finishes[0]
