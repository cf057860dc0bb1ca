"""The beam search: its narrowest sweep against the reference, and its lists at any width."""

import math
import random

import numpy as np
import pytest
from hypothesis import assume, given, reject, settings
from hypothesis import strategies as st

import rcpsp
from rcpsp import Activity, Decoder, Mode, Project, Resource
from rcpsp._core.beam.parameters import BeamParameters, Scoring
from rcpsp._core.beam.search import BeamSearch
from rcpsp._core.data.instance import Instance
from rcpsp.engine import packing
from rcpsp.prepare.arrays import PREDECESSOR, SUCCESSOR, InfeasibleError
from rcpsp.prepare.flatten import flatten
from rcpsp.prepare.prepared import prepare
from tests.core import reference
from tests.core.strategies import seeds, shapes
from tests.projects import plain_project, random_project, with_max_lags, with_timetables


def instance_of(project):
    try:
        return prepare(project, lambda: False, cautious=False).instance
    except InfeasibleError:
        reject()


def sweep_lists(project, prices, schedules, **parameters):
    """Oldest first, so the first is forward and goes by `prices` alone."""
    instance = project if isinstance(project, Instance) else Instance(flatten(project))
    search = BeamSearch(
        *(instance, 0, schedules, math.inf),
        parameters=BeamParameters(least_share=1, widening=2, **{"longest_wait": 2, **parameters}),
        scoring=Scoring(tail_order=0),
        price=prices,
        incumbent=instance.arrays.serial_length,
        beams=2,
        workers=1,
        paced_by_time=False,
    )
    while search.advance(1):
        pass
    assert search.schedules <= schedules
    return search.lists()[::-1], search.makespan


@settings(max_examples=60)
@given(seeds, shapes)
def test_a_sweep_with_no_choice_is_the_parallel_scheme(seed, shape):
    project = plain_project(seed, **shape)
    assume(any(activity.duration for activity in project.activities))
    prices = np.random.default_rng(seed).random(len(project.activities)) + 0.1
    lists, _ = sweep_lists(
        project, prices, 30, most_width=1, choices=0, longest_wait=0, justify=False
    )
    schedule = Decoder(project).schedule(lists[0])
    priorities = dict(zip(schedule.ids, prices, strict=True))
    assert schedule.starts.tolist() == reference.parallel(project, priorities)
    assert rcpsp.check(project, schedule) == []


@settings(max_examples=40)
@given(seeds, shapes, st.sampled_from([20, 150]), st.sampled_from([1, 10**6]))
def test_every_sweep_gives_a_list_as_good_as_it_claims(seed, shape, size, stretch):
    project = plain_project(seed, **{**shape, "size": size, "stretch": stretch})
    lists, makespan = sweep_lists(project, np.ones(size), 1500, most_width=20)
    decoder = Decoder(project)
    best = decoder.schedule(lists[decoder.makespans(lists).argmin()])
    assert best.makespan <= makespan or len(lists) == 64  # the best may have been forgotten
    assert rcpsp.check(project, best) == []


@settings(max_examples=80)
@given(seeds, shapes, st.booleans(), st.booleans())
def test_sweeps_of_any_project_end_in_lists_that_respect_the_links(seed, shape, timetables, maxima):
    project = random_project(seed, features=("windows", "links", "limits"), **shape)
    assume(any(activity.duration for activity in project.activities))
    project = with_timetables(project, seed) if timetables else project
    project = with_max_lags(project, seed) if maxima else project
    instance = instance_of(project)
    lists, _ = sweep_lists(instance, np.ones(shape["size"]), 3000, most_width=4)
    links = instance.arrays.links
    assert len(lists) >= 2
    for order in lists:
        assert sorted(order) == list(range(shape["size"]))
        assert (order.argsort()[links[:, PREDECESSOR]] < order.argsort()[links[:, SUCCESSOR]]).all()


@pytest.mark.parametrize(
    "durations",
    [[3] * 200, [1] * 199 + [10**9], [0] * 199 + [1]],
    ids=["more at once than a sweep holds", "one far longer", "milestones"],
)
def test_unlinked_activities_that_all_fit_start_at_once(durations):
    project = Project([], [Activity(k, duration) for k, duration in enumerate(durations)])
    lists, makespan = sweep_lists(project, np.ones(200), 10_000, most_width=4)
    assert makespan == max(durations)
    assert rcpsp.check(project, Decoder(project).schedule(lists[0])) == []


def test_a_search_without_a_limit_ends_once_it_stalls():
    project = plain_project(1, 25)
    lists, makespan = sweep_lists(project, np.ones(25), 2**62, most_width=4)
    assert len(lists) >= 40
    assert makespan is not None


@pytest.mark.parametrize(("with_modes", "share"), [(False, 0.8), (True, 1)])
def test_scarce_resources_are_packed_better_with_the_beam_than_without(
    monkeypatch, with_modes, share
):
    rng = random.Random(0)
    resources = [Resource(name, 10) for name in "abc"]
    activities = [
        Activity(k, rng.randint(1, 10), {name: rng.randint(1, 7) for name in "abc"})
        for k in range(150)
    ]
    if with_modes:
        resources.append(Resource("cash", 4, renewable=False))
        for k in range(10):
            slow = Mode(activities[k].duration + 3, activities[k].demands)
            activities[k] = Activity(k, modes=[slow, Mode(1, {**slow.demands, "cash": 1})])
    project = Project(resources, activities)
    packed = rcpsp.solve(project, max_schedules=8000)
    monkeypatch.setattr(packing, "_FEWEST_SCHEDULES", math.inf)
    bred = rcpsp.solve(project, max_schedules=8000)
    assert packed.makespan - packed.lower_bound < share * (bred.makespan - packed.lower_bound)
    assert rcpsp.check(project, packed.schedule) == []
