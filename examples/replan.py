"""Replan a project that is half done: the past is pinned, and the rest is solved again."""

from dataclasses import replace
from pathlib import Path

import rcpsp

calendar = rcpsp.Calendar("2027-03-01")
project = rcpsp.read(Path(__file__).with_name("house.csv"))
plan = rcpsp.solve(project, max_schedules=2_000)

today = plan.makespan // 2
OVERRUN = 2  # the work in hand will take this many days more than planned
DELIVERIES = {"Fit the kitchen": today + 30}  # and this cannot start before that day


def as_of_today(activity: rcpsp.Activity) -> rcpsp.Activity:
    planned = plan.schedule[activity.id]
    if planned.finish <= today:
        return replace(activity, fixed_start=planned.start)
    if planned.start < today:
        return replace(activity, fixed_start=planned.start, duration=activity.duration + OVERRUN)
    return replace(activity, release=DELIVERIES.get(activity.name, today))


# The old schedule no longer fits, but it still gives the search its order to start from.
updated = replace(project, activities=[as_of_today(each) for each in project.activities])
new_plan = rcpsp.solve(updated, initial=plan.schedule, max_schedules=2_000)

print(f"Today is {calendar.start_date(today)}.")
for activity, old, new in zip(project.activities, plan.schedule, new_plan.schedule, strict=True):
    if new.start != old.start:
        print(f"  {activity.name:<24}{new.start - old.start:>+4} days")
before, after = (calendar.finish_date(result.makespan) for result in (plan, new_plan))
print(f"The end moves from {before} to {after}.")
