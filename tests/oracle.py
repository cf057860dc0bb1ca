"""The optimum of a small project, from a CP-SAT model of its own.

It reads the `Project` directly, and shares nothing with `Hybrid` or the preparation.
"""

import math
from itertools import accumulate, pairwise

from ortools.sat.python import cp_model

from tests.meaning import capacity_at, timetables_of, ways, works


def safe_horizon(project):
    """If there is a schedule, one ends by then. With timetables, that is only very likely."""
    events = [window.end for resource in project.resources for window in resource.windows]
    events += [max(a.release, a.fixed_start or 0) for a in project.activities]
    links = [link for activity in project.activities for link in activity.after]
    lags = sum(max(link.lag or 0, -(link.max_lag or 0), 0) for link in links)
    length = lags + sum(max(d for d, _ in ways(a, ())) for a in project.activities)
    return max(events) + (40 + 3 * length if project.timetables else length)


def optimum(project, horizon=None):
    """The shortest makespan up to `horizon`, or None if there is no such schedule."""
    model, makespan, _, _ = build(project, safe_horizon(project) if horizon is None else horizon)
    return least(model, makespan)


def build(project, horizon):
    """The model, its makespan, the ends by id and "S" or "F", and each resource's uses."""
    renewable = {resource.id for resource in project.resources if resource.renewable}
    model = cp_model.CpModel()
    makespan = model.new_int_var(0, horizon, "")
    ends = {
        (activity.id, end): model.new_int_var(0, horizon, "")
        for activity in project.activities
        for end in "SF"
    }
    uses = {resource.id: [] for resource in project.resources}
    for activity in project.activities:
        start, finish = ends[activity.id, "S"], ends[activity.id, "F"]
        add_limits(model, activity, ends)
        for link in activity.after:
            add_link(
                model,
                project,
                link,
                ends[link.id, link.kind[0]],
                ends[activity.id, link.kind[1]],
                horizon,
            )
        model.add(makespan >= finish)
        options = [(model.new_bool_var(""), *way) for way in ways(activity, renewable)]
        model.add_exactly_one(chosen for chosen, _, _ in options)
        for chosen, duration, demands in options:
            if duration and (ids := timetables_of(project, activity, demands)):
                periods = [time for time in range(horizon) if works(project, ids, time)]
                spans = add_periods(model, activity, chosen, duration, start, finish, periods)
            else:
                spans = add_spans(model, activity, chosen, duration, start, finish, horizon)
            for resource, amount in demands.items():
                uses[resource] += [
                    (x, amount) for x in (spans if resource in renewable else [chosen])
                ]
    for resource in project.resources:
        add_resource(model, resource, list(uses[resource.id]), horizon)
    return model, makespan, ends, uses


def least(model, expression, effort=10):
    """None if the model has no solution."""
    model.minimize(expression)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_deterministic_time = effort
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.INFEASIBLE):
        raise TimeoutError
    return solver.value(expression) if status == cp_model.OPTIMAL else None


def add_limits(model, activity, ends):
    model.add(ends[activity.id, "S"] >= activity.release)
    if activity.deadline is not None:
        model.add(ends[activity.id, "F"] <= activity.deadline)
    if activity.fixed_start is not None:
        model.add(ends[activity.id, "S"] == activity.fixed_start)


def add_link(model, project, link, theirs, ours, horizon):
    if link.lag == 0:
        model.add(ours >= theirs)
    if link.timetable:
        worked = list(
            accumulate((works(project, {link.timetable}, t) for t in range(horizon)), initial=0)
        )
        theirs, ours = (element(model, time, worked) for time in (theirs, ours))
    if link.lag is not None:
        model.add(ours >= theirs + link.lag)
    if link.max_lag is not None:
        model.add(ours <= theirs + link.max_lag)


def element(model, index, values):
    chosen = model.new_int_var(min(values), max(values), "")
    model.add_element(index, values, chosen)
    return chosen


def add_periods(model, activity, chosen, duration, start, finish, periods):
    """An activity that works only in `periods`, as a chain of single ones."""
    if len(periods) < duration:
        model.add(chosen == 0)
        return []
    places = [model.new_int_var(0, len(periods) - 1, "") for _ in range(duration)]
    for place, following in pairwise(places):
        model.add(following > place if activity.preemptive else following == place + 1)
    begins = [element(model, place, periods) for place in places]
    model.add(start == begins[0]).only_enforce_if(chosen)
    model.add(finish == begins[-1] + 1).only_enforce_if(chosen)
    return [model.new_optional_fixed_size_interval_var(begin, 1, chosen, "") for begin in begins]


def add_spans(model, activity, chosen, duration, start, finish, horizon):
    if duration == 0:
        model.add(start == finish).only_enforce_if(chosen)
        return []
    lengths = [1] * duration if activity.preemptive else [duration]
    begins = [start] + [model.new_int_var(0, horizon, "") for _ in lengths[1:]]
    for begin, following in pairwise(begins):
        model.add(following > begin).only_enforce_if(chosen)
    model.add(finish == begins[-1] + lengths[-1]).only_enforce_if(chosen)
    return [
        model.new_optional_fixed_size_interval_var(begin, length, chosen, "")
        for begin, length in zip(begins, lengths, strict=True)
    ]


def add_resource(model, resource, uses, horizon):
    capacities = [capacity_at(resource, time) for time in range(horizon + 1)]
    scale = math.lcm(*(value.denominator for value in [*capacities, *(x for _, x in uses)]))
    peak = max(capacities)
    if not resource.renewable:
        model.add(sum(chosen * int(amount * scale) for chosen, amount in uses) <= int(peak * scale))
        return
    for time, capacity in enumerate(capacities):
        if capacity < peak:
            uses.append((model.new_fixed_size_interval_var(time, 1, ""), peak - capacity))
    model.add_cumulative(
        [span for span, _ in uses], [int(x * scale) for _, x in uses], int(peak * scale)
    )
