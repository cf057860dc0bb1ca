"""Seeded projects whose maximum lags are tight."""

import random
from dataclasses import replace

import rcpsp
from rcpsp import Activity, Link, Project, Resource, Timetable, Window
from tests.projects import plain_project, random_project, with_max_lags, with_timetables


def mixed_project(seed, size=7):
    """Maximum lags with every other feature. Many have no schedule."""
    project = with_max_lags(random_project(seed, size, scale=1000 if seed % 2 else 1), seed, 0.4)
    return with_timetables(project, seed, shared=seed % 4 == 0) if seed % 3 == 0 else project


def tight_project(seed, size=40, slack=3, **options):
    """Lags drawn closely around a schedule, so that it has one, and few lists find any."""
    rng, project = random.Random(seed), plain_project(seed, size, **options)
    decoder = rcpsp.Decoder(project)
    schedule = decoder.schedule(decoder.lists_from_keys([[rng.random() for _ in range(size)]])[0])
    ends = {"S": schedule.starts.tolist(), "F": schedule.finishes.tolist()}

    def links(holder):
        for other in rng.sample(range(size), 6):
            kind = rng.choice(["FS", "SS", "FF", "SF"])
            distance = ends[kind[1]][holder] - ends[kind[0]][other]
            if other != holder and abs(distance) < 15:
                most = distance + rng.randint(0, slack)
                yield Link(schedule.ids[other], kind, None, max_lag=most)

    activities = [replace(a, after=[*a.after, *links(k)]) for k, a in enumerate(project.activities)]
    return replace(project, activities=activities)


def rigid_blocks(seed, tasks=60, day=1, scale=1):
    """Tasks with helpers that hold a resource for a part of them, in two timetables."""
    rng = random.Random(seed)
    timetables = [
        Timetable("five", [(3 * day * k, 3 * day * k + day) for k in range(5)], repeat=21 * day),
        Timetable("six", [(3 * day * k, 3 * day * k + day) for k in range(6)], repeat=21 * day),
    ]
    leave = [Window(30 * day, 50 * day, 0)]
    resources = [Resource(f"R{k}", 2 * scale + 1, windows=leave[:k]) for k in range(4)]
    activities = []
    for task in range(tasks):
        timetable, duration = rng.choice(timetables).id, rng.randint(2, 8 * day)
        own, *others = rng.sample([resource.id for resource in resources], 4)
        after = rng.sample(range(task), min(task, rng.randint(0, 2)))
        demands = {own: rng.randint(scale, 2 * scale)}
        activities.append(Activity(task, duration, demands, after=after, timetable=timetable))
        for resource in others[: rng.choice([0, 0, 1, 3])]:
            lag = rng.randrange(duration)
            helper = Activity(
                f"{task} {resource}",
                rng.randint(1, duration - lag),
                {resource: rng.randint(scale, 2 * scale)},
                after=[Link(task, "SS", lag, max_lag=lag, timetable=timetable)],
                timetable=timetable,
            )
            activities.append(helper)
    return Project(resources, activities, timetables=timetables)
