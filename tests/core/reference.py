"""The serial scheme and justification, period by period, as plainly as they can be written."""

from collections import defaultdict
from dataclasses import replace

from tests.meaning import capacity_at, ways


def serial(project, order, modes=None):
    """Each activity's periods, start and finish, by position. Fixed starts count as releases."""
    renewable = {each.id: each for each in project.resources if each.renewable}
    load = defaultdict(int)
    ends, placed = {}, {}
    for position in order:
        activity = project.activities[position]
        duration, demands = ways(activity, renewable)[0 if modes is None else modes[position]]
        demands = {r: amount for r, amount in demands.items() if r in renewable}

        def fits(time, demands=demands):
            return all(
                load[r, time] + x <= capacity_at(renewable[r], time) for r, x in demands.items()
            )

        floor = {"S": activity.release, "F": 0}
        for link in activity.after:
            floor[link.kind[1]] = max(floor[link.kind[1]], ends[link.id, link.kind[0]] + link.lag)

        if activity.preemptive and duration > 1:
            periods, time = [], floor["S"]
            while len(periods) < duration:
                if fits(time) and (len(periods) < duration - 1 or time + 1 >= floor["F"]):
                    periods.append(time)
                time += 1
            start, finish = periods[0], periods[-1] + 1
        else:
            start = max(floor["S"], floor["F"] - duration)
            while not all(fits(time) for time in range(start, start + duration)):
                start += 1
            periods, finish = list(range(start, start + duration)), start + duration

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
