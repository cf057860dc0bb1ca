"""Seeded results with timetables and maximum lags, made without a solver.

The schedule comes first. The links, dates and capacities are then fitted round it, often tightly.
"""

import random
from dataclasses import replace
from functools import cache

from rcpsp import Activity, Link, Project, Resource, Timetable, Window
from rcpsp.model.working_time import WorkingTimes
from tests.report.plans import result_of

TIMETABLES = [
    Timetable("weekdays", [(0, 5)], repeat=7, off=[(9, 10)], extra=[(12, 13)]),
    Timetable("days", [(0, 2)], repeat=3),
    Timetable("nights", [(2, 3)], repeat=3),
]


@cache
def fitted_result(seed):
    rng = random.Random(seed)
    timetables = [None, None, *(each.id for each in TIMETABLES[: rng.randint(0, 3)])]
    splits, maxima = rng.random() < 0.4, rng.random() < 0.6
    resources = [Resource("a", 99, timetable=rng.choice(timetables[:3])), Resource("b", 99)]
    activities = [
        Activity(
            number,
            rng.randint(0, 4),
            {"a": rng.choice([0, 1, 1.5]), "b": rng.randint(0, 2)},
            timetable=rng.choice(timetables),
            preemptive=splits and rng.random() < 0.5,
        )
        for number in range(7)
    ]
    times = WorkingTimes(Project(resources, activities, timetables=TIMETABLES))
    pieces = {a.id: _pieces(rng, a, times.of_activity(a), 2 * int(a.id)) for a in activities}

    def link(activity, other):
        kind, timetable = rng.choice(["FS", "FS", "SS", "FF", "SF"]), rng.choice(timetables)
        theirs, ours = (
            _end(pieces[x.id], end) for x, end in zip((other, activity), kind, strict=True)
        )
        distance = times.of([timetable]).between(theirs, ours)
        least = distance - rng.choice([0, 0, 1, 4])
        most = distance + rng.choice([0, 0, 1, 3]) if maxima and rng.random() < 0.4 else None
        if int(other.id) < int(activity.id):
            least = min(least, -1) if ours < theirs else least
            return [Link(other.id, kind, least, max_lag=most, timetable=timetable)]
        return (
            [] if most is None else [Link(other.id, kind, None, max_lag=most, timetable=timetable)]
        )

    def fitted(activity):
        finish = _end(pieces[activity.id], "F")
        dates = rng.choice([{}, {}, {}, {"deadline": finish + 2}, {"due": rng.randint(0, 30)}])
        links = [each for other in rng.sample(activities, 2) for each in link(activity, other)]
        return replace(activity, after=links, **dates)

    def tight(resource):
        loads = [
            sum(
                a.demands[resource.id]
                for a in activities
                if times.of_activity(a).works(time) and any(x <= time < y for x, y in pieces[a.id])
            )
            for time in range(60)
        ]
        start = rng.randint(0, 20)
        windows = [Window(start, start + 2, max(loads[start : start + 2]))][: rng.randint(0, 1)]
        return replace(resource, capacity=max(loads), windows=windows)

    end = Activity("end", 0, release=max(each[-1][1] for each in pieces.values()) + 4)
    project = Project(map(tight, resources), [*map(fitted, activities), end], timetables=TIMETABLES)
    return result_of(project, **pieces, end=(end.release, end.release))


def _end(pieces, letter):
    return pieces[0][0] if letter == "S" else pieces[-1][1]


def _pieces(rng, activity, working, about):
    start = about + rng.randint(0, 4)
    if not activity.duration:
        return [(start, start)]
    first = working.before(start)
    spans = [(first, first + activity.duration)]
    if activity.preemptive and activity.duration > 1 and rng.random() < 0.5:
        spans = [(first, first + 1), (first + 3, first + 2 + activity.duration)]
    return [(working.start_after(a), working.finish_of(b)) for a, b in spans]
