"""The published schedules, and the checker that vouches for them."""

import subprocess
import sys

import pytest

from tests.shared import ROOT, needs_shared

# Two jobs of two periods and their dummies; together, the jobs need more than there is.
PATTERSON = "4 1\n3\n0 0 2 2 3\n2 2 1 4\n2 2 1 4\n0 0 0\n"
PROGEN_MAX = (
    "2 1 0 0\n0 1 2 1 2 [0] [0]\n1 1 1 3 [2]\n2 1 2 1 3 [-2] [2]\n3 1 0\n"
    "0 1 0 0\n1 1 2 2\n2 1 2 2\n3 1 0 0\n3\n"
)
MPLIB = "2\n1\n3\n1 0\n1\n2 2 0\n1 3\n1\n2 2 0\n"
PSPLIB = (
    "- renewable : 1 R\nPRECEDENCE\n1 2 1 2\n2 1 0\nREQUESTS\n1 1 1 1 5\n2 3 1 2\n2 1 1 1 1\n"
    "AVAILABILITIES\n1 3\n"
)


def check(*arguments):
    command = [sys.executable, ROOT / "bench" / "records" / "check.py", *arguments]
    return subprocess.run(command, capture_output=True, text=True)


@pytest.mark.parametrize(
    ("text", "line", "fault"),
    [
        (PATTERSON, "a.rcp 4 0 0 2 4", None),
        (PATTERSON, "a.rcp 3 0 0 1 3", "over its capacity"),
        (PATTERSON, "a.rcp 4 0 0 2 3", "link from activity 2 to 3"),
        (PATTERSON, "a.rcp 3 0 0 2 4", "ends at 4"),
        (PATTERSON, "a.rcp 4 0 0 2", "4 activities"),
        (PROGEN_MAX, "a.sch 4 0 0 2 4", None),
        (PROGEN_MAX, "a.sch 5 0 0 3 5", "link from activity 2 to 1"),
        (MPLIB, "a.txt 5 0 3", None),
        (MPLIB, "a.txt 4 0 2", "before its release"),
        (PSPLIB, "a.mm 4 0 3 / 2 1", None),
        (PSPLIB, "a.mm 2 0 1 / 1 1", "overspent"),
        (PSPLIB, "a.mm 2 0 1 / 0 1", "mode that does not exist"),
    ],
)
def test_the_checker_finds_each_kind_of_fault(tmp_path, text, line, fault):
    name = line.split()[0]
    (tmp_path / "tiny").mkdir()
    (tmp_path / "tiny" / name).write_text(text)
    (tmp_path / "tiny" / "best_known.csv").write_text(f"instance,best_known\n{name},9\n")
    (tmp_path / "tiny.txt").write_text(line)
    outcome = check("--instances", tmp_path, "--records", tmp_path)
    assert outcome.returncode == bool(fault)
    assert (fault or "1 of 1") in outcome.stdout


@needs_shared
def test_every_record_is_valid():
    outcome = check()
    assert outcome.returncode == 0, outcome.stdout + outcome.stderr
