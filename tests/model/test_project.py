"""A project is validated when built, cannot change, and survives pickling and `to_dict`."""

import dataclasses
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import rcpsp
from rcpsp import Activity, InputError, Link, Mode, Project, Resource, Window
from tests.io.helpers import FIXTURES

PROJECT = rcpsp.read(FIXTURES / "project.json")


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({}, "needs a duration"),
        ({"duration": -1}, "cannot be negative"),
        ({"duration": 1.5}, "whole number"),
        ({"duration": 10**13}, "too large"),
        ({"duration": 10**5000}, "too large"),
        ({"duration": float("nan")}, "must be a number"),
        ({"duration": "3"}, "must be a number"),
        ({"duration": True}, "must be a number"),
        ({"duration": (5, 4)}, "is empty"),
        ({"duration": (1, 2, 3)}, "shortest, longest"),
        ({"duration": 1, "modes": [Mode(1)]}, "has modes"),
        ({"modes": [1]}, "Mode objects"),
        ({"modes": [Mode(1)] * 1001}, "limit"),
        ({"duration": 1, "demands": {"crew": -1}}, "negative"),
        ({"duration": 1, "demands": {"crew": Fraction(1, 3)}}, "decimal"),
        ({"duration": 1, "demands": {1: 1, "1": 1}}, "twice"),
        ({"duration": 1, "demands": [1]}, "must map"),
        ({"duration": 1, "work": {"crew": 1}}, "needs a duration range"),
        ({"duration": (0, 1), "work": {"crew": 1}}, "no time"),
        ({"duration": (1, 2), "work": {"crew": 1}, "demands": {"crew": 1}}, "both"),
        ({"duration": 1, "after": "dig"}, "must be a list"),
        ({"duration": 1, "preemptive": "no"}, "true or false"),
        ({"duration": 1, "name": "\ud800"}, "Unicode"),
        ({"duration": 1, "deadline": -1}, "negative"),
    ],
)
def test_a_bad_activity_is_named(fields, message):
    with pytest.raises(InputError, match=f"activity 'a': .*{message}"):
        Activity("a", **fields)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Activity(" ", 1), "non-empty"),
        (lambda: Activity(1.5, 1), "string or an integer"),
        (lambda: Link("a", "XX"), "FS, SS, FF or SF"),
        (lambda: Window(3, 3, 1), "end after"),
        (lambda: Resource("r", -1), "resource 'r'.*negative"),
        (lambda: Resource("r", 1, False, [Window(0, 1, 0)]), "cannot have windows"),
        (lambda: Resource("r", 1, True, [Window(2, 5, 0), Window(0, 3, 0)]), "overlap"),
        (lambda: Project([Resource("r", 1)] * 2), "duplicate resource id 'r'"),
        (lambda: Project([], [Activity(1, 1), Activity("1", 1)]), "duplicate activity id '1'"),
        (lambda: Project([], [Activity(1, 1, after=[2])]), "unknown predecessor '2'"),
        (lambda: Project([], [Activity(1, modes=[Mode(1, {"r": 1})])]), "unknown resource 'r'"),
        (lambda: Project([Activity(1, 1)]), "Resource objects"),
        (lambda: Project.from_dict([]), "named fields"),
        (lambda: Project.from_dict({}), "no 'activities'"),
        (lambda: Project.from_dict({"format": 2, "tasks": []}), "upgrade"),
        (lambda: Project.from_dict({"activities": [{"id": 1, "modes": [{}]}]}), "no 'duration'"),
    ],
)
def test_other_bad_input(build, message):
    with pytest.raises(InputError, match=message):
        build()


def test_a_cycle_names_its_own_activities_in_order():
    after = {"tail": "c", "a": "c", "b": "a", "c": "b"}
    with pytest.raises(InputError, match=r"cycle: 'c' -> 'a' -> 'b' -> 'c'$"):
        Project([], [Activity(id, 1, after=[other]) for id, other in after.items()])


def test_numbers_of_any_type_get_one_form():
    demands = {1: Decimal("0.1"), 2: np.float32(0.1), 3: Fraction(4, 2)}
    activity = Activity(np.int64(7), 3.0, demands)
    assert activity == Activity("7", 3, {"1": 0.1, "2": 0.1, "3": 2})
    assert type(activity.duration) is int


def test_a_project_cannot_change():
    with pytest.raises(dataclasses.FrozenInstanceError):
        PROJECT.activities = ()
    with pytest.raises(TypeError, match="cannot be changed"):
        PROJECT.activities[0].demands["crew"] = 9


def test_pickling_and_records_keep_everything():
    for copy in (pickle.loads(pickle.dumps(PROJECT)), Project.from_dict(PROJECT.to_dict())):
        assert (copy, hash(copy)) == (PROJECT, hash(PROJECT))


def test_a_record_leaves_defaults_out_and_needs_no_format():
    activities = [{"id": "a", "duration": 0, "deadline": 0}]
    project = Project.from_dict({"activities": activities})
    assert project.to_dict() == {"format": 1, "resources": [], "activities": activities}


def test_with_preemption_changes_nothing_else():
    expected = PROJECT.to_dict()
    for activity in expected["activities"]:
        activity["preemptive"] = True
    assert PROJECT.with_preemption().to_dict() == expected
