"""The serial scheme and justification, period by period, as plainly as they can be written."""

from collections import defaultdict
from dataclasses import replace
from itertools import count, islice

from tests.meaning import capacity_at, distance, timetables_of, ways, works


def serial(project, order, modes=None):
    """Each activity's periods, start and finish, by position. Fixed starts count as releases."""
    renewable = {each.id: each for each in project.resources if each.renewable}
    load = defaultdict(int)
    ends, placed = {}, {}
    for position in order:
        activity = project.activities[position]
        duration, demands = ways(activity, renewable)[0 if modes is None else modes[position]]
        demands = {r: amount for r, amount in demands.items() if r in renewable}

        ids = timetables_of(project, activity, demands) if duration else ()

        def fits(time, demands=demands):
            return all(
                load[r, time] + x <= capacity_at(renewable[r], time) for r, x in demands.items()
            )

        def working_from(time, ids=ids):
            return (period for period in count(time) if works(project, ids, period))

        floor = {"S": activity.release, "F": 0}
        for link in activity.after:
            theirs = ends[link.id, link.kind[0]]
            ours = theirs + link.lag
            if link.timetable and link.lag:
                ours = next(t for t in count() if distance(project, link, theirs, t) >= link.lag)
            floor[link.kind[1]] = max(floor[link.kind[1]], ours)

        if duration == 0:
            periods, start, finish = [], max(floor.values()), max(floor.values())
        else:
            if activity.preemptive and duration > 1:
                free = filter(fits, working_from(floor["S"]))
                periods = [*islice(free, duration - 1)]
                periods.append(next(time for time in free if time + 1 >= floor["F"]))
            else:
                begin = floor["S"] if ids else max(floor["S"], floor["F"] - duration)
                runs = ([*islice(working_from(time), duration)] for time in count(begin))
                periods = next(x for x in runs if x[-1] + 1 >= floor["F"] and all(map(fits, x)))
            start, finish = periods[0], periods[-1] + 1

        for time in periods:
            for resource, amount in demands.items():
                load[resource, time] += amount
        ends[activity.id, "S"], ends[activity.id, "F"] = start, finish
        placed[position] = periods, start, finish
    return [placed[position] for position in range(len(placed))]


def reversed_project(project):
    """A project with plain links, with each turned round."""
    activities = [
        replace(a, after=[b.id for b in project.activities if any(x.id == a.id for x in b.after)])
        for a in project.activities
    ]
    return replace(project, activities=activities)


def justified(project, order):
    """`serial`, then to the right, then to the left, each time by falling finish."""
    placed = serial(project, order)
    for direction in (reversed_project(project), project):
        finishes = [finish for _, _, finish in placed]
        order = sorted(order, key=finishes.__getitem__)[::-1]
        placed = serial(direction, order)
    return placed


def list_from_keys(project, keys):
    order, listed = [], set()
    while len(order) < len(keys):
        eligible = [
            position
            for position, activity in enumerate(project.activities)
            if activity.id not in listed and all(link.id in listed for link in activity.after)
        ]
        order.append(max(eligible, key=lambda position: keys[position]))
        listed.add(project.activities[order[-1]].id)
    return order


def parallel(project, priorities):
    """The starts of a plain project: at each time, whatever is ready and fits, by priority."""
    waiting = sorted(project.activities, key=lambda activity: -priorities[activity.id])
    starts, finishes, time = {}, {}, 0
    while waiting:
        running = [a for a in project.activities if finishes.get(a.id, time) > time]
        ready = [a for a in waiting if all(finishes.get(k.id, time + 1) <= time for k in a.after)]
        instant = [activity for activity in ready if activity.duration == 0]
        fitting = [
            activity
            for activity in ready
            if all(
                sum(each.demands.get(r.id, 0) for each in (*running, activity)) <= r.capacity
                for r in project.resources
            )
        ]
        for activity in (instant or fitting)[:1]:
            starts[activity.id], finishes[activity.id] = time, time + activity.duration
            waiting.remove(activity)
        time += not (instant or fitting)
    return [starts[activity.id] for activity in project.activities]
