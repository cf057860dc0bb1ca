"""The answers against the checker and the solver, on seeded projects that mix every feature."""

import random
from dataclasses import replace

import pytest

import rcpsp
from rcpsp import Activity, Link, Mode, Project, Resource, Schedule, Window
from rcpsp.report.answers import slack


def mixed_activity(rng, number):
    def demands():
        return {"a": rng.choice([0, 1, 1.5, 2]), "b": rng.randint(0, 2), "cash": rng.randint(0, 3)}

    way = rng.choice(
        [
            {"duration": rng.randint(0, 5), "demands": demands()},
            {"modes": [Mode(rng.randint(1, 5), demands()) for _ in range(2)]},
            {"duration": (2, 5), "work": {"a": rng.randint(1, 7)}},
        ]
    )
    dates = rng.choice([{}, {}, {}, {"release": 4}, {"deadline": 14}, {"fixed_start": 2 * number}])
    links = [
        Link(other, rng.choice(["FS", "FS", "SS", "FF", "SF"]), rng.randint(-2, 2))
        for other in rng.sample(range(number), min(number, rng.randint(0, 2)))
    ]
    return Activity(number, after=links, preemptive=rng.random() < 0.3, **way, **dates)


def mixed_result(seed):
    rng = random.Random(seed)
    resources = [
        Resource("a", 3, windows=[Window(5, 7, rng.choice([0, 1, 5]))]),
        Resource("b", 3),
        Resource("cash", 12, renewable=False),
    ]
    project = Project(resources, [mixed_activity(rng, number) for number in range(8)])
    return rcpsp.solve(project, max_schedules=200, workers=1)


@pytest.fixture(scope="module")
def results():
    found = [result for result in map(mixed_result, range(80)) if result.schedule]
    assert len(found) > 40
    return found


def test_every_slack_has_a_valid_schedule_that_uses_it(results, monkeypatch):
    """Each place that the sliding considers is put to the checker, with the slides before it."""
    latest, slide, slid = slack._Slider._latest, slack._Slider.slide, {}

    def checked_latest(slider, task):
        moved = slid.setdefault(slider, {}) | {task.activity.id: latest(slider, task)}
        pieces = {each.id: each.pieces for each in result.schedule} | moved
        starts, finishes = ([each[end][end] for each in pieces.values()] for end in (0, -1))
        schedule = Schedule(pieces.keys(), starts, finishes, result.schedule.modes, pieces)
        assert rcpsp.check(result.project, schedule) == []
        assert schedule.makespan == result.makespan
        proved.add((task.activity.id, schedule[task.activity.id].start - task.placement.start))
        return moved[task.activity.id]

    def recorded_slide(slider, task):
        pieces = checked_latest(slider, task)
        distance = slide(slider, task)
        slid[slider][task.activity.id] = pieces
        return distance

    monkeypatch.setattr(slack._Slider, "_latest", checked_latest)
    monkeypatch.setattr(slack._Slider, "slide", recorded_slide)
    for result in results:
        proved = set()
        assert set(rcpsp.explain(result).slack.items()) <= proved


def test_no_task_without_slack_can_simply_be_moved(results):
    for result in results:
        old = result.schedule
        for name in rcpsp.explain(result).critical:
            step = [each == name for each in old.ids]
            pieces = {**old.pieces, name: [(a + 1, b + 1) for a, b in old[name].pieces]}
            new = Schedule(old.ids, old.starts + step, old.finishes + step, old.modes, pieces)
            assert new.makespan > old.makespan or rcpsp.check(result.project, new)


def test_the_unlimited_makespan_is_what_the_solver_finds_with_ample_resources(results):
    ample = [Resource("a", 999), Resource("b", 999), Resource("cash", 999, renewable=False)]
    equal = 0
    for result in results:
        answers = rcpsp.explain(result)
        freed = replace(result.project, resources=ample)
        found = rcpsp.solve(freed, initial=result.schedule, max_schedules=200, workers=1).makespan
        assert answers.unlimited_makespan <= found
        assert all(periods > 0 for periods in answers.moved.values())
        equal += answers.unlimited_makespan == found
    assert equal >= 0.9 * len(results)
