"""The compiled serial scheme against the reference, on every kind of profile."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rcpsp
from rcpsp import Activity, Decoder, Project, Resource
from rcpsp._core.data.instance import Instance
from tests.core import reference
from tests.core.strategies import seeds, shapes
from tests.meaning import ways
from tests.projects import FEATURES, plain_project, random_project, with_timetables


def random_lists(decoder, seed, count):
    keys = np.random.default_rng(seed).random((count, len(decoder.project.activities)))
    return decoder.lists_from_keys(keys)


def described(schedule):
    return [
        ([time for piece in each.pieces for time in range(*piece)], each.start, each.finish)
        for each in schedule
    ]


def on_breakpoints(project):
    decoder = Decoder(project)
    decoder._instance = Instance(decoder._arrays, allow_grid=False)
    assert not decoder._instance.on_grid
    return decoder


def shaping_only(project):
    """Without what a list cannot promise: budgets, deadlines and fixed starts."""
    resources = [r if r.renewable else replace(r, capacity=10**6) for r in project.resources]
    return Project(
        resources, [replace(a, deadline=None, fixed_start=None) for a in project.activities]
    )


def random_modes(project, seed):
    """Modes that fit the usual capacities."""
    rng = np.random.default_rng(seed)
    usual = {each.id: each.capacity for each in project.resources if each.renewable}
    options = [
        [
            mode
            for mode, (_, demands) in enumerate(ways(activity, usual))
            if all(amount <= usual.get(resource, amount) for resource, amount in demands.items())
        ]
        for activity in project.activities
    ]
    return [rng.choice(each) for each in options]


@settings(max_examples=60)
@given(seeds, shapes)
def test_plain_schedules_match_the_reference(seed, shape):
    project = plain_project(seed, **shape)
    decoder = Decoder(project)
    order = random_lists(decoder, seed, 1)[0]
    for justify, expected in ((False, reference.serial), (True, reference.justified)):
        schedule = decoder.schedule(order, justify=justify)
        assert described(schedule) == expected(project, order.tolist())
        assert rcpsp.check(project, schedule) == []


@settings(max_examples=120)
@given(seeds, shapes, st.sets(st.sampled_from(FEATURES), min_size=1))
def test_schedules_with_any_features_match_the_reference(seed, shape, features):
    project = shaping_only(random_project(seed, features=features, **shape))
    decoder, modes = Decoder(project), random_modes(project, seed)
    order = random_lists(decoder, seed, 1)[0]
    schedule = decoder.schedule(order, modes)
    assert described(schedule) == reference.serial(project, order, modes)
    assert rcpsp.check(project, schedule) == []

    justified = decoder.schedule(order, modes, justify=True)
    assert justified.makespan <= schedule.makespan
    assert rcpsp.check(project, justified) == []


@settings(max_examples=80)
@given(seeds, shapes, st.sets(st.sampled_from(FEATURES)), st.booleans())
def test_batches_and_breakpoints_give_the_same_schedules(seed, shape, features, justify):
    project = shaping_only(random_project(seed, features=features, **shape))
    decoder, other, modes = Decoder(project), on_breakpoints(project), random_modes(project, seed)
    lists = random_lists(decoder, seed, 7)
    schedules = [decoder.schedule(order, modes, justify) for order in lists]
    assert schedules == [other.schedule(order, modes, justify) for order in lists]
    assert all(rcpsp.check(project, schedule) == [] for schedule in schedules)
    for each in (decoder, other):
        assert each.makespans(lists, modes, justify).tolist() == [s.makespan for s in schedules]


@settings(max_examples=120)
@given(seeds, shapes, st.sets(st.sampled_from(FEATURES)))
def test_timetables_match_the_reference(seed, shape, features):
    project = random_project(seed, features=features, **{**shape, "stretch": 1})
    project = with_timetables(shaping_only(project), seed)
    endless = [
        replace(each, work=each.work if each.repeat else None) for each in project.timetables
    ]
    project = replace(project, timetables=endless)
    decoder, other, modes = Decoder(project), on_breakpoints(project), random_modes(project, seed)
    order = random_lists(decoder, seed, 1)[0]
    schedule = decoder.schedule(order, modes)
    expected = reference.serial(project, order, modes)
    assert [(each.start, each.finish) for each in schedule] == [ends[1:] for ends in expected]
    assert rcpsp.check(project, schedule) == []

    justified = decoder.schedule(order, modes, justify=True)
    assert justified.makespan <= schedule.makespan
    assert rcpsp.check(project, justified) == []
    assert justified == other.schedule(order, modes, justify=True)


@given(seeds, st.integers(1, 40), st.sampled_from([2, 1000]))
def test_lists_from_keys_match_the_reference(seed, size, levels):
    project = plain_project(seed, size)
    keys = np.random.default_rng(seed).integers(levels, size=size)
    expected = reference.list_from_keys(project, keys)
    assert Decoder(project).lists_from_keys([keys]).tolist() == [expected]


@pytest.mark.parametrize("length", [1, 15, 16, 17, 31, 32, 33, 64, 65, 100])
@pytest.mark.parametrize("offset", [1, 16, 31, 47, 95])
def test_an_activity_takes_the_first_gap_that_is_long_enough(length, offset):
    # One machine is busy, free for one period too few, busy, and then free for just enough.
    chain = [(offset, 1), (length - 1, 0), (1, 1), (length, 0), (3, 1)]
    activities = [
        Activity(k, duration, {"machine": demand}, after=[k - 1] if k else [])
        for k, (duration, demand) in enumerate(chain)
    ]
    project = Project(
        [Resource("machine", 1)], [*activities, Activity("late", length, {"machine": 1})]
    )
    decoder = Decoder(project)
    schedule = decoder.schedule(range(6))
    assert decoder._instance.on_grid
    assert schedule["late"].start == offset + length
    assert rcpsp.check(project, schedule) == []


@pytest.mark.parametrize("capacity", [255, 256, 10**15])
def test_capacities_on_both_sides_of_a_byte_are_exact(capacity):
    demands = [capacity - 1, 1, 1]
    activities = [Activity(k, 2, {"r": demand}) for k, demand in enumerate(demands)]
    project = Project([Resource("r", capacity)], activities)
    schedule = Decoder(project).schedule([0, 1, 2])
    assert schedule.starts.tolist() == [0, 0, 2]
    assert rcpsp.check(project, schedule) == []


@pytest.mark.parametrize("factor", [60, 10**9])
def test_a_common_factor_scales_the_schedule(factor):
    project = plain_project(5)
    longer = replace(
        project, activities=[replace(a, duration=a.duration * factor) for a in project.activities]
    )
    decoder, order = Decoder(longer), random_lists(Decoder(project), 0, 1)[0]
    schedule = decoder.schedule(order)
    assert decoder._instance.on_grid
    assert (schedule.starts == factor * Decoder(project).schedule(order).starts).all()
    assert rcpsp.check(longer, schedule) == []
