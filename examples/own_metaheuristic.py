"""A metaheuristic of your own on `Decoder`: a biased random-key genetic algorithm."""

from pathlib import Path

import numpy as np

import rcpsp

project = rcpsp.read(Path(__file__).with_name("house.csv"))
decoder = rcpsp.Decoder(project)
rng = np.random.default_rng(0)
size, elite, fresh, bred = len(project.activities), 20, 15, 65

keys = rng.random((elite + fresh + bred, size))
for _generation in range(50):
    lists = decoder.lists_from_keys(keys)
    makespans = decoder.makespans(lists, justify=True)
    ranking = makespans.argsort(kind="stable")
    best, keys = lists[ranking[0]], keys[ranking]

    # Each child takes most of its keys from an elite parent, and the rest from any other.
    strong = keys[rng.integers(elite, size=bred)]
    other = keys[rng.integers(elite, len(keys), size=bred)]
    children = np.where(rng.random((bred, size)) < 0.7, strong, other)
    keys = np.vstack([keys[:elite], children, rng.random((fresh, size))])

schedule = decoder.schedule(best, justify=True)
print("makespan:", schedule.makespan)
print("violations:", rcpsp.check(project, schedule))
