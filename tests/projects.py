"""Seeded random projects, and the example of the paper on variable durations."""

import random
from dataclasses import replace

from rcpsp import Activity, Link, Mode, Project, Resource, Timetable, Window

FEATURES = ("modes", "ranges", "preemption", "windows", "links", "limits", "decimals")


def random_project(seed, size=10, features=FEATURES, resources=2, scale=1, stretch=1):
    """`scale` multiplies the capacities and `stretch` the times, with no common factor left."""
    rng = random.Random(seed)

    def uses(feature, chance):
        return feature in features and rng.random() < chance

    def time(low, high):
        return rng.randint(low * stretch, high * stretch)

    capacities = {f"R{k}": rng.randint(3 * scale, 8 * scale) for k in range(resources)}

    def demands():
        drawn = {r: rng.randint(0, most) for r, most in capacities.items() if rng.random() < 0.7}
        return {
            r: rng.randint(0, 10 * x) / 10 if uses("decimals", 0.2) else x for r, x in drawn.items()
        }

    def link(predecessor):
        if uses("links", 0.4):
            return Link(predecessor, rng.choice(["FS", "SS", "FF", "SF"]), time(-3, 3))
        return predecessor

    activities, spending = [], {"cash": [0, 0], "fuel": [0, 0]}
    for number in range(size):
        if uses("modes", 0.4):
            costs = [
                {name: rng.randint(0, 9) for name in spending} for _ in range(rng.randint(2, 3))
            ]
            shape = {"modes": [Mode(time(1, 6), demands() | cost) for cost in costs]}
            for name, total in spending.items():
                total[0] += min(cost[name] for cost in costs)
                total[1] += max(cost[name] for cost in costs)
        elif capacities and uses("ranges", 0.25):
            resource, shortest = rng.choice(list(capacities)), time(1, 4)
            work = {resource: rng.randint(1, capacities[resource] * (shortest + 1))}
            shape = {"duration": (shortest, shortest + rng.randint(1, 3)), "work": work}
        else:
            shape = {"duration": 0 if rng.random() < 0.1 else time(1, 6), "demands": demands()}
        earlier = rng.sample(
            range(number), min(number, rng.choice([0, 1, 1, 2, 5] if size > 15 else [0, 1, 2]))
        )
        activities.append(
            Activity(
                number,
                **shape,
                after=[link(each) for each in earlier],
                preemptive=uses("preemption", 0.3),
                release=time(0, size) if uses("limits", 0.15) else 0,
                deadline=time(size, 3 * size) if uses("limits", 0.1) else None,
                fixed_start=time(2 * number, 2 * number + 5) if uses("limits", 0.05) else None,
            )
        )

    def windows(capacity):
        edges = sorted(rng.sample(range(3 * size * stretch + 4), 4)) if uses("windows", 0.6) else []
        return [
            Window(start, end, rng.choice([0, capacity // 2, capacity + 2 * scale]))
            for start, end in zip(edges[::2], edges[1::2], strict=True)
        ]

    pools = [
        Resource(name, capacity, windows=windows(capacity)) for name, capacity in capacities.items()
    ]
    if "modes" in features:
        for name, (least, most) in spending.items():
            pools.append(
                Resource(name, least + round(rng.uniform(0.3, 0.9) * (most - least)), False)
            )
    rng.shuffle(activities)
    return Project(pools, activities)


def with_timetables(project, seed, *, shared=False):
    """With timetables on some activities, resources and links, or with one `shared` by all."""
    rng = random.Random(seed)

    def spans(most):
        return [
            (start, start + rng.randint(1, 4))
            for start in rng.sample(range(30), rng.randint(0, most))
        ]

    timetables = [
        Timetable("week", [(0, 5)], repeat=7, off=spans(2), extra=spans(1)),
        Timetable(
            "shifts", [(0, 2), (3, rng.randint(4, 7))], repeat=rng.choice([7, 7, 8]), off=spans(1)
        ),
        Timetable("season", rng.choice([None, None, [(2, 40), (44, 70)]]), off=spans(2)),
    ]

    def timetable(chance):
        return "week" if shared else rng.choice(timetables).id if rng.random() < chance else None

    resources = [
        replace(r, timetable=timetable(0.3)) if r.renewable else r for r in project.resources
    ]
    activities = [
        replace(
            a,
            timetable=timetable(0.5),
            after=[replace(x, timetable=timetable(0.5)) for x in a.after],
        )
        for a in project.activities
    ]
    return replace(project, timetables=timetables, resources=resources, activities=activities)


def with_max_lags(project, seed, chance=0.25):
    """With a maximum on some links, and some links that have only that and point anywhere."""
    rng = random.Random(seed)

    def links(activity):
        for link in activity.after:
            bounded = rng.random() < chance
            yield replace(link, max_lag=link.lag + rng.randint(0, 6)) if bounded else link
        if rng.random() < chance / 2:
            other, kind = rng.choice(project.activities).id, rng.choice(["FS", "SS", "FF", "SF"])
            yield Link(other, kind, None, max_lag=rng.randint(-2, 12))

    return replace(project, activities=[replace(a, after=links(a)) for a in project.activities])


def plain_project(seed, size=30, **options):
    return random_project(seed, size, features=(), **options)


def hard_project():
    """One that no bound closes, so that a search runs until its limit."""
    return plain_project(3, size=60, resources=4, scale=5)


def variable_duration_example():
    """Table 1 of Sebt, Fazel Zarandi and Alipouri (2013), after Long and Ohsato."""
    rows = [  # shortest, longest, work, predecessors
        (4, 6, 150), (4, 6, 140, 1), (4, 5, 160, 1), (3, 5, 60, 3), (2, 4, 30, 3),
        (6, 9, 90, 3), (6, 10, 90, 2), (5, 8, 40, 2), (3, 5, 50, 4), (7, 10, 120, 6, 7),
        (5, 8, 100, 6, 7), (3, 6, 50, 6, 7), (8, 10, 200, 8), (4, 7, 100, 5, 10),
        (3, 8, 60, 12, 13), (5, 8, 180, 12, 13), (3, 4, 60, 9), (13, 15, 240, 11, 14, 15),
        (5, 6, 150, 16), (7, 8, 180, 17, 18, 19),
    ]  # fmt: skip
    activities = [
        Activity(number, (shortest, longest), work={"crew": work}, after=after)
        for number, (shortest, longest, work, *after) in enumerate(rows, start=1)
    ]
    return Project([Resource("crew", 45)], activities)
