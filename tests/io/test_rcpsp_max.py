"""ProGen/max's format."""

import warnings
from dataclasses import replace

import pytest

import rcpsp
from rcpsp import Activity, InputError, Link, Project
from rcpsp.io import parse
from tests.projects import random_project, with_max_lags
from tests.shared import INSTANCES, needs_shared

SMALL = """3 1 0 0
0 1 2 1 2 [0] [0]
1 1 2 2 3 [0] [2]
2 1 2 1 4 [0] [3]
3 1 2 1 4 [-5] [1]
4 1 0
0 1 0 0
1 1 2 1
2 1 3 1
3 1 1 2
4 1 0 0
2
"""

MODES = """2 1 1 0
0 1 1 1 [0 0]
1 2 1 2 [3 3 5 5]
2 2 2 1 3 [-6 -6 -6 -6] [1 2]
3 1 0
0 1 0 0 0
1 1 2 1 5
  2 4 1 1
2 1 1 1 5
  2 2 1 1
3 1 0 0 0
1 6
"""


def read(text):
    return parse(text.encode(), "x.sch")


def written(project, path):
    with warnings.catch_warnings(action="ignore"):
        rcpsp.write(project, path / "out.sch")
    return rcpsp.read(path / "out.sch")


@pytest.mark.parametrize(
    "text",
    [SMALL, SMALL.replace(" ", "\t").replace("\n", "\r\n") + "\x1a", "3 1\n\n" + SMALL[8:]],
    ids=["spaces", "dos", "short-header"],
)
def test_arcs_become_links_even_in_a_cycle_of_zeros(text):
    project = parse(text.encode(), "no suffix")
    assert [a.id for a in project.activities] == list("01234")
    assert Link(1, "SS", 0, max_lag=0) in project.activities[2].after
    assert project.activities[3].after == (Link(1, "SS", 2, max_lag=5),)
    assert rcpsp.solve(project, max_schedules=100).makespan == 4


def test_a_positive_cycle_is_read_and_has_no_schedule():
    result = rcpsp.solve(read(SMALL.replace("[-5]", "[1]")))
    assert result.status == "infeasible"
    assert "3 too long" in result.reason


def test_an_arc_into_the_start_is_a_deadline():
    project = read(SMALL.replace("4 1 0\n", "4 1 1 0 [-3]\n"))
    assert project.activities[0].fixed_start == 0
    assert rcpsp.solve(project, max_schedules=100).status == "infeasible"


def test_lags_by_mode_become_links_of_a_kind():
    project = read(MODES)
    assert set(project.activities[2].after) == {Link(1, "FS", 1), Link(1, "SS", None, max_lag=6)}
    assert [resource.renewable for resource in project.resources] == [True, False]
    with pytest.raises(InputError, match="line 3: the lags from activity 1 to 2: they depend"):
        read(MODES.replace("[3 3 5 5]", "[3 3 5 9]"))


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("3 1 0 0", "3 1 0 2", "line 1: doubly constrained"),
        ("3 1 0 0", "4 1 0 0", "line 7: expected activity 5"),
        ("3 1 0 0", "3 2 0 0", "line 7: expected 5 numbers for mode 1 of activity 0, not 4"),
        ("[0] [2]", "[0]", "line 3: activity 1 should have 2 successors"),
        ("[0] [2]", "[0] [2", "line 3: the lags .* must stand in brackets"),
        ("[0] [2]", "[0] [2.5]", "line 3: a lag must be a whole number"),
        ("[0] [2]", "[0] [2 2]", "line 3: the lags from activity 1 to 3: expected 1"),
        ("1 4 [-5]", "1 5 [-5]", "line 5: unknown successor 5"),
        ("3 1 1 2", "2 1 1 2", "line 10: expected mode 1 of activity 3"),
        ("0 0\n2\n", "0 0\n", "line 11: the file ends too soon, before the capacities"),
        ("0 0\n2\n", "0 0\n2\n7\n", "line 13: there is more"),
    ],
)
def test_a_fault_is_named_with_its_line(old, new, fault):
    with pytest.raises(InputError, match=fault):
        read(SMALL.replace(old, new, 1))


@pytest.mark.parametrize("text", [SMALL, MODES, SMALL.replace("4 1 0\n", "4 1 1 0 [-9]\n")])
def test_a_file_keeps_its_ids_and_links(text, tmp_path):
    assert_same(written(read(text), tmp_path), read(text))


@needs_shared
def test_a_public_file_survives_writing(tmp_path):
    project = rcpsp.read(INSTANCES / "max-j30" / "PSP39.SCH")
    assert_same(written(project, tmp_path), project)


def assert_same(one, other):
    assert one.resources == other.resources
    for a, b in zip(one.activities, other.activities, strict=True):
        assert (replace(a, after=()), set(a.after)) == (replace(b, after=()), set(b.after))


@pytest.mark.parametrize("seed", range(15))
def test_any_links_and_time_limits_keep_their_meaning(seed, tmp_path):
    optimum = pytest.importorskip("tests.oracle").optimum
    project = with_max_lags(random_project(seed, 6, ("modes", "links", "limits")), seed)
    assert optimum(written(project, tmp_path)) == optimum(project)


@pytest.mark.parametrize(
    ("name", "activity", "feature"),
    [
        ("x.sch", Activity("b", 2, preemptive=True), "preemptive activities"),
        ("x.sch", Activity("b", 2, due=4), "due dates"),
        ("x.sm", Activity("b", 2, after=[Link("a", max_lag=1)]), "maximum lags"),
        ("x.rcp", Activity("b", 2, after=[Link("a", lag=None, max_lag=1)]), "maximum lags"),
    ],
)
def test_what_a_format_cannot_hold_is_refused(name, activity, feature, tmp_path):
    with pytest.raises(InputError, match=f"cannot hold {feature}"):
        rcpsp.write(Project([], [Activity("a", 1), activity]), tmp_path / name)
