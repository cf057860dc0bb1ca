"""Seeded projects that are too hard to prove optimal, so a solve uses its whole budget."""

import json
import random
import time

import rcpsp
from rcpsp import Activity, Project, Resource


def crowded(seed, size=25):
    rng = random.Random(seed)
    return Project(
        [Resource(name, 12) for name in "abc"],
        [
            Activity(
                number,
                rng.randint(1, 9),
                {name: rng.randint(1, 8) for name in "abc"},
                after=rng.sample(range(number), min(number, rng.randint(0, 1))),
            )
            for number in range(size)
        ],
    )


def write_set(folder, count, size=25):
    folder.mkdir()
    for seed in range(count):
        rcpsp.write(crowded(seed, size), folder / f"p{seed}.json")
    return folder


def records(path):
    """The whole lines of a results file."""
    lines = path.read_text().split("\n")[:-1] if path.exists() else []
    return [json.loads(line) for line in lines]


def answers(path):
    """What must be the same wherever and in whatever order the runs took place."""
    keys = ("instance", "seed", "status", "makespan", "lower_bound", "schedules")
    return sorted(tuple(record[key] for key in keys) for record in records(path))


def wait_until(condition):
    """Polls. The limit only keeps a broken test from hanging."""
    for _ in range(12_000):
        if value := condition():
            return value
        time.sleep(0.01)
    raise TimeoutError
