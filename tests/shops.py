"""Job shops by the recipe of Taillard (1993), and shops of other forms."""

import random

from rcpsp import Activity, Link, Project, Resource


def uniform(seed):
    """Taillard's generator, as a function that draws a whole number between two others."""

    def draw(low, high):
        nonlocal seed
        seed = seed * 16807 % (2**31 - 1)
        return low + int(seed / (2**31 - 1) * (high - low + 1))

    return draw


def job_shop(jobs, machines, time_seed, machine_seed):
    """Each job visits every machine once, in a random order, for 1 to 99 periods."""
    duration, place, activities = uniform(time_seed), uniform(machine_seed), []
    for job in range(jobs):
        route = list(range(machines))
        for step in range(machines):
            other = place(step, machines - 1)
            route[step], route[other] = route[other], route[step]
        activities += [
            Activity(
                f"{job}.{step}",
                duration=duration(1, 99),
                demands={f"M{machine}": 1},
                after=[f"{job}.{step - 1}"] if step else [],
            )
            for step, machine in enumerate(route)
        ]
    return Project([Resource(f"M{machine}", 1) for machine in range(machines)], activities)


def any_shop(seed, size=12, machines=3, *, most_machines=2, least_lag=-3):
    """With any network, lags, releases, milestones, and several machines an activity or none."""
    rng, activities = random.Random(seed), []
    names = [f"M{machine}" for machine in range(machines)]
    for index in range(size):
        earlier = rng.sample(range(index), min(index, rng.choice([0, 1, 1, 2])))
        used = rng.sample(names, rng.choice([0, 1, *range(1, most_machines + 1)]))
        lags = [rng.choice([0, 0, rng.randint(least_lag, 5)]) for _ in earlier]
        activities.append(
            Activity(
                f"a{index}",
                duration=rng.randint(0, 20),
                demands={name: rng.randint(2, 3) for name in used},
                after=[Link(f"a{at}", lag=lag) for at, lag in zip(earlier, lags, strict=True)],
                release=rng.choice([0, 0, 0, rng.randint(0, 30)]),
            )
        )
    return Project([Resource(name, 3) for name in names], activities)
