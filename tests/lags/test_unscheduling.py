"""What a pass of the serial scheme does about maximum lags."""

import numpy as np
import pytest

import rcpsp
from rcpsp import Activity, Decoder, InputError, Link, Project, Resource
from rcpsp._core.data.instance import Instance
from rcpsp._core.schemes.batch import Batch
from rcpsp.prepare.schedules import to_schedule
from tests.lags.projects import mixed_project, rigid_blocks, tight_project


def random_lists(decoder, seed, count):
    size = len(decoder.project.activities)
    return decoder.lists_from_keys(np.random.default_rng(seed).random((count, size)))


def test_an_activity_waits_for_the_one_that_must_follow_it_soon():
    activities = [
        Activity("lift", 6, {"crane": 1}),
        Activity("mix", 1),
        Activity("pour", 2, {"crane": 1}, after=[Link("mix", max_lag=2)]),
    ]
    schedule = Decoder(Project([Resource("crane", 1)], activities)).schedule([0, 1, 2])
    assert schedule.starts.tolist() == [0, 3, 6]


def test_lags_that_cannot_hold_are_refused():
    activities = [Activity("a", 3), Activity("b", 1, after=["a", Link("a", "SS", max_lag=2)])]
    with pytest.raises(InputError, match="no list can be decoded: a cycle of lags is 1 too long"):
        Decoder(Project([], activities))


@pytest.mark.parametrize("justify", [False, True])
@pytest.mark.parametrize(("day", "scale"), [(1, 1), (8, 1000)])
def test_rigid_blocks_hold_in_any_list(day, scale, justify):
    for seed in range(4):
        project = rigid_blocks(seed, 20, day, scale)
        decoder = Decoder(project)
        for order in random_lists(decoder, seed, 5):
            assert rcpsp.check(project, decoder.schedule(order, justify=justify)) == []


@pytest.mark.parametrize("justify", [False, True])
@pytest.mark.parametrize("make", [mixed_project, lambda seed: tight_project(seed, 15)])
def test_both_profiles_agree_and_a_pass_knows_whether_it_kept_the_lags(make, justify):
    verdicts = []
    for seed in range(0, 120, 2):
        try:
            decoder = Decoder(project := make(seed))
        except InputError:
            continue
        arrays = decoder._arrays
        for order in random_lists(decoder, seed, 3):
            schedules = []
            for allow_grid in (True, False):
                batch = Batch(Instance(arrays, allow_grid))
                batch.decode(order[None], None, justify, np.empty(1, np.int64))
                schedules.append(to_schedule(arrays, batch.first_solution()))
            assert schedules[0] == schedules[1]
            faults = [x for x in rcpsp.check(project, schedules[0]) if x.kind != "budget"]
            assert batch.first_is_on_time == (not faults), (seed, faults)
            verdicts.append(not faults)
    assert 0.2 < np.mean(verdicts) < 1
