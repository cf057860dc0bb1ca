"""When will it end if durations are uncertain? Draw them many times, and schedule each draw.

The tasks keep the order of the plan in every draw. Solving each draw afresh would assume that
the durations are known in advance, and so promise too early a date.
"""

from dataclasses import replace
from pathlib import Path

import numpy as np

import rcpsp

calendar = rcpsp.Calendar("2027-03-01")
project = rcpsp.read(Path(__file__).with_name("house.csv"))
plan = rcpsp.solve(project, max_schedules=2_000)
order = rcpsp.Decoder(project).lists_from_keys([-plan.schedule.starts])
rng = np.random.default_rng(0)


def draw() -> rcpsp.Project:
    """Each task takes from 80% to 160% of its estimate, and most likely 100%."""
    activities = [
        replace(activity, duration=round(activity.duration * rng.triangular(0.8, 1, 1.6)))
        for activity in project.activities
    ]
    return replace(project, activities=activities)


makespans = np.concatenate([rcpsp.Decoder(draw()).makespans(order) for _ in range(500)])

on_time = np.mean(makespans <= plan.makespan)
print(f"Planned: {calendar.finish_date(plan.makespan)}, met in {on_time:.0%} of the draws")
for percent in (50, 80, 95):
    days = np.percentile(makespans, percent, method="inverted_cdf")
    print(f"{percent}% end by {calendar.finish_date(days)}")
