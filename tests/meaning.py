"""What a project's fields mean, in exact numbers, for the references that tests compare with."""

from collections import Counter, defaultdict
from fractions import Fraction


def ways(activity, renewable):
    """Each way to do an activity: a duration, and its demands."""
    if activity.modes:
        return [(mode.duration, exact(mode.demands)) for mode in activity.modes]
    if isinstance(activity.duration, int):
        return [(activity.duration, exact(activity.demands))]
    return [
        (
            d,
            exact(activity.demands)
            | {r: w / (d if r in renewable else 1) for r, w in exact(activity.work).items()},
        )
        for d in range(activity.duration[0], activity.duration[1] + 1)
    ]


def exact(amounts):
    return {resource: Fraction(str(amount)) for resource, amount in amounts.items()}


def capacity_at(resource, time):
    inside = (window.capacity for window in resource.windows if window.start <= time < window.end)
    return Fraction(str(next(inside, resource.capacity)))


def works(project, ids, period):
    """Whether all the timetables with these ids work in a period."""

    def within(spans, time):
        return any(start <= time < end for start, end in spans)

    def is_worked(each):
        usual = each.work is None or within(each.work, period % (each.repeat or period + 1))
        return within(each.extra, period) or (usual and not within(each.off, period))

    return period < 0 or all(is_worked(each) for each in project.timetables if each.id in ids)


def timetables_of(project, activity, demands):
    used = [resource.timetable for resource in project.resources if demands.get(resource.id)]
    return {activity.timetable, *used} - {None}


def distance(project, link, theirs, ours):
    """The signed count of the link's working periods between two times."""
    periods = range(min(theirs, ours), max(theirs, ours))
    count = (
        sum(works(project, {link.timetable}, t) for t in periods)
        if link.timetable
        else len(periods)
    )
    return count if theirs <= ours else -count


def value(project, objective, schedule):
    """An objective, period by period."""
    renewable = {resource.id for resource in project.resources if resource.renewable}
    weights = exact({term: getattr(objective, term) for term in ("makespan", "tardiness", "flow")})
    total, loads = weights["makespan"] * schedule.makespan, defaultdict(Counter)
    for activity in project.activities:
        placed, weight = schedule[activity.id], Fraction(str(activity.weight))
        tardiness = 0 if activity.due is None else max(0, placed.finish - activity.due)
        total += weight * (weights["tardiness"] * tardiness + weights["flow"] * placed.finish)
        options = ways(activity, renewable)
        ids = timetables_of(project, activity, options[placed.mode][1])
        periods = [t for piece in placed.pieces for t in range(*piece) if works(project, ids, t)]
        demands = options[placed.mode][1] if activity.modes else dict(options)[len(periods)]
        for resource, amount in demands.items():
            for time in periods if resource in renewable else [0]:
                loads[resource][time] += amount
    return total + sum(
        x * max(loads[r].values(), default=0) for r, x in exact(objective.use).items()
    )
