"""The published algorithms: their switches, their refusals and the papers' worked examples."""

from dataclasses import fields, replace

import pytest

import rcpsp
from rcpsp import Activity, Decoder, InputError, Project, Schedule
from rcpsp.solvers import FIPS, GA, PSO, SFLA, SOLVERS, NestedGA, PreemptiveSFLA
from tests.projects import hard_project, random_project, variable_duration_example

PROJECTS = {
    PreemptiveSFLA: hard_project().with_preemption(),
    SFLA: random_project(3, 40, ["modes"], resources=3, scale=5),
    FIPS: random_project(3, 40, ["modes"], resources=3, scale=5),
    PSO: hard_project(),
    GA: hard_project(),
    NestedGA: random_project(3, 40, ["ranges"], resources=3, scale=5),
}
SMALL = NestedGA(population=6, inner_generations=2)


def outcome(solver):
    project = PROJECTS[type(solver)]
    results = [
        rcpsp.solve(project, solver=solver, max_schedules=3000, seed=seed) for seed in (0, 1)
    ]
    assert all(rcpsp.check(project, result.schedule) == [] for result in results)
    return [(result.schedule, result.schedules) for result in results]


@pytest.mark.parametrize(
    ("solver", "changes"),
    [
        (
            PreemptiveSFLA(),
            {
                "population": 20,
                "memeplexes": 3,
                "steps": 1,
                "iterations": 1,
                "fewest_splits": False,
            },
        ),
        (
            SFLA(population=20, memeplexes=2),
            {
                "memeplexes": 1,
                "submemeplex": 10,
                "swap_rate": 0.5,
                "switch_rate": 0,
                "local_search": False,
                "forward_backward": False,
            },
        ),
        (
            PSO(),
            {
                "particles": 3,
                "constriction": 0.73,
                "learning": 1,
                "gbest_ratio": 0,
                "lft_start": False,
                "backward_swarm": False,
                "justification": False,
                "mapping": False,
            },
        ),
        (
            FIPS(),
            {
                "particles": 2,
                "neighbours": 5,
                "constriction": 0.3,
                "acceleration": 2,
                "repair": False,
                "switch_rate": 0,
                "forward_backward": False,
            },
        ),
        (
            GA(),
            {
                "variant": "standard",
                "population": 2,
                "crossover_rate": 1,
                "mutation_rate": 0.5,
                "generations": 2,
            },
        ),
        (
            SMALL,
            {
                "outer": "standard",
                "inner": "standard",
                "crossover_rate": 0,
                "mutation_rate": 0.01,
                "bits": 1,
                "generations": 1,
                "inner_population": 3,
            },
        ),
        (replace(SMALL, outer="jumping-gene"), {"outer": "standard", "jump_rate": 1}),
    ],
    ids=lambda value: getattr(value, "name", ""),
)
def test_each_parameter_has_an_effect(solver, changes):
    usual = outcome(solver)
    for name, value in changes.items():
        assert outcome(replace(solver, **{name: value})) != usual, name


@pytest.mark.parametrize("kind", SOLVERS.values())
@pytest.mark.parametrize("value", [-1, "many", float("nan"), 10**20])
def test_a_bad_parameter_is_told_what_is_allowed(kind, value):
    for field in fields(kind):
        with pytest.raises(
            InputError, match=rf"{field.name} must be (.* from .* to|one of|true or)"
        ):
            kind(**{field.name: value})


@pytest.mark.parametrize(
    ("solver", "feature", "words"),
    [
        ("pso", "modes", "several modes .* sfla, fips"),
        ("ga", "ranges", "a duration range .* nested-ga"),
        ("sfla", "preemption", "preemption .* preemptive-sfla"),
        ("fips", "windows", "capacity windows .* memetic"),
        ("nested-ga", "links", "a link .* memetic"),
        ("preemptive-sfla", "limits", ".*a release time .* memetic"),
    ],
)
def test_a_feature_that_a_solver_lacks_is_refused_by_name(solver, feature, words):
    with pytest.raises(InputError, match=f"{solver} cannot honour {words}"):
        rcpsp.solve(random_project(1, 30, [feature]), solver=solver)


def test_the_keys_of_the_particle_swarm_paper():
    decoder = Decoder(Project([], [Activity(k, 1) for k in range(1, 6)]))
    assert (decoder.lists_from_keys([[0.5, 0.6, 0.15, 0.9, 0.2]]) + 1).tolist() == [[4, 2, 1, 5, 3]]


@pytest.mark.parametrize(
    ("durations", "starts", "makespan"),
    [
        (
            "4 5 4 5 3 7 7 6 4 8 8 5 8 5 5 7 3 13 6 7",
            "0 8 4 11 8 13 13 13 16 20 28 20 25 33 33 38 20 38 45 51",
            58,
        ),
        (
            "4 5 4 4 4 7 7 6 4 7 6 4 8 4 3 7 4 13 6 7",
            "0 8 4 8 12 13 13 13 16 20 27 28 20 32 33 36 28 36 43 49",
            56,
        ),
    ],
    ids=["table 3", "table 7"],
)
def test_the_schedules_printed_for_variable_durations(durations, starts, makespan):
    project = variable_duration_example()
    durations, starts = ([int(x) for x in text.split()] for text in (durations, starts))
    finishes = [start + duration for start, duration in zip(starts, durations, strict=True)]
    assert rcpsp.check(project, Schedule(range(1, 21), starts, finishes)) == []

    modes = [d - a.duration[0] for d, a in zip(durations, project.activities, strict=True)]
    decoded = Decoder(project).schedule(sorted(range(20), key=starts.__getitem__), modes)
    assert decoded.makespan == makespan
    assert rcpsp.check(project, decoded) == []


def test_the_nested_algorithm_matches_the_paper_on_its_example():
    project = variable_duration_example()
    result = rcpsp.solve(
        project, solver=NestedGA(), max_schedules=10**6, callback=lambda p: p.makespan <= 57
    )
    assert result.makespan <= 57
    assert rcpsp.check(project, result.schedule) == []
