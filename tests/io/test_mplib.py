"""The MPLIB format."""

import pytest

import rcpsp
from rcpsp import Activity, InputError, Project, Resource
from rcpsp.io import parse

TEXT = """\
   2
   2
   5   3

   2    0
   1   0

   4   2   0   2 1:2 2:2
   1   5   0   0

   2    7
   1   1

   0   0   0   1 2:2
   3   1   3   0
"""
PORTFOLIO = Project(
    [Resource("R1", 5), Resource("R2", 3)],
    [
        Activity("1:1", 4, {"R1": 2}, group=["Project 1"]),
        Activity("1:2", 1, {"R1": 5}, after=["1:1"], group=["Project 1"]),
        Activity("2:1", 0, release=7, group=["Project 2"]),
        Activity("2:2", 3, {"R1": 1, "R2": 3}, after=["1:1", "2:1"], group=["Project 2"]),
    ],
)


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_projects_releases_and_links_between_projects(newline):
    assert parse(TEXT.replace("\n", newline).encode(), "set.txt") == PORTFOLIO


def test_a_written_file_reads_back_the_same(tmp_path):
    rcpsp.write(PORTFOLIO, tmp_path / "two.rcmp")
    assert rcpsp.read(tmp_path / "two.rcmp") == PORTFOLIO


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("1:2 2:2", "1:2", "line 8: activity 1:1 needs"),
        ("1:2 2:2", "1:2 3:1", "line 8: .* unknown successor 3:1"),
        ("1:2 2:2", "1:2 7", "line 8: a successor is like 1:2"),
        ("   5   3\n", "   5\n", "line 3: expected 2 numbers"),
        ("   3   1   3   0\n", "", "ends too soon, before activity 2:2"),
        ("   3   1   3   0\n", "   3   1   3   0\n 1", "line 16: there is more"),
        ("   1   5   0   0", "   1   5   0   1 1:1", "cycle"),
    ],
)
def test_damage_is_refused_with_its_line(old, new, words):
    with pytest.raises(InputError, match=words):
        parse(TEXT.replace(old, new).encode(), "set.txt")


def test_different_releases_within_a_project_cannot_be_written(tmp_path):
    project = Project([], [Activity("a", 1, release=2), Activity("b", 1)])
    with pytest.raises(InputError, match="different release times"):
        rcpsp.write(project, tmp_path / "one.rcmp")
