"""The memetic search's settings, which follow the project's size and the budget."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcpsp._core.instance import Instance
from rcpsp.prepare.arrays import Arrays
from rcpsp.solvers.driver import Limits

TUNE: dict[str, float] = {}


def choose_recipe(instance: Instance, limits: Limits, workers: int) -> dict[str, Any]:
    arrays = instance.arrays
    multi = arrays.multi_mode
    in_time = limits.seconds / _seconds_a_schedule(instance)
    paced_by_time = limits.max_schedules is None or limits.max_schedules > 10 * in_time
    schedules = in_time * workers if paced_by_time else limits.max_schedules or 1
    schedules = min(schedules, 1e9)
    population = TUNE.get("P", 1) * (
        4 + 0.22 * schedules**0.54 * (120 / max(arrays.size, 10)) ** 0.4
    )
    parallel = instance.suits_parallel_scheme and not multi and arrays.size <= 1000
    recipe = {
        "population": int(np.clip(round(population / 4) * 4, 4, 1000)),
        "lookback": 0 if arrays.size <= 1000 else 400,
        "paced_by_time": paced_by_time,
        "spacing": 0.22 if multi else 0.3,
        "noise": 0.4,
        "bulk": 0 if multi else 1,
        "shortest_window": 0.1 if multi else 0.25,
        "longest_window": 0.8,
        "outside_rate": 0.15,
        "moves": 0.5 if multi else 1,
        "parallel_seeds": parallel * 0.9,
        "parallel_rate": parallel * min(0.5, 0.3 * (5000 / schedules) ** 0.3),
        "finish_weight": 0.3 if multi else 0.15,
        "penalty_weight": 0.1,
        "feasible_share": 0.25,
        "mode_distance": 45,
        "window_modes_rate": 0.8,
        "mode_change_rate": 0.1,
        "switch_rate": 0.4,
        "thrift_rate": 0.85,
        "thrift_weight": 100,
        "thrift_excess": 10,
        "late_weight": 100,
        "squeeze_rate": 0.8,
        "haste_price": 3,
    }
    recipe |= TUNE
    return recipe


def price_modes(arrays: Arrays, scale: int) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Each mode's work, and what its work and costs are worth in a schedule of length `scale`."""
    shares = arrays.demand / np.maximum(arrays.step_capacity.max(axis=0), 1)
    work = arrays.duration * shares.sum(axis=1)
    if not arrays.multi_mode:
        load = (arrays.duration[:, None] * shares).sum(axis=0)
        size = (
            shares ** TUNE.get("convex", 1.5) * (load / load.max()) ** TUNE.get("load_power", 4)
        ).sum(axis=1)
        work = arrays.duration * size / size.mean()
    least, most = arrays.least(arrays.cost).sum(axis=0), arrays.most(arrays.cost).sum(axis=0)
    tightness = (most - arrays.budget) / np.maximum(most - least, 1)
    costs = (arrays.cost * (tightness / np.maximum(arrays.budget, 1))).sum(axis=1)
    return work, TUNE.get("work_price", 0.03) * work + scale * costs


def _seconds_a_schedule(instance: Instance) -> float:
    """On one ordinary core. It is not measured, so that it is the same in every run."""
    arrays = instance.arrays
    steps = 20 * arrays.size + 10 * len(arrays.owner) + len(arrays.links)
    return 1e-9 * (300 + steps) * (1 if instance.plain else 2) * (1 if instance.on_grid else 3)
