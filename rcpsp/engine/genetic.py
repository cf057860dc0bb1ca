"""The genetic algorithm's settings, which follow the project's size and the budget.

They were fitted on every 7th J120, 11th RG300 and 13th MMLIB instance, and on the 90 of J60 that
a short run does not solve.
"""

import numpy as np
from numpy.typing import NDArray

from rcpsp._core.data.instance import Instance
from rcpsp._core.memetic.search import MemeticSearch
from rcpsp.engine.allowance import Limits
from rcpsp.engine.run import Run
from rcpsp.prepare.arrays import Arrays
from rcpsp.prepare.prepared import Prepared

_PLACINGS_A_THREAD = 1000  # in a generation; with fewer, handing work over costs more than it saves
_LARGE = 1000  # activities, past which a pass must not take time in the square of their number

_ALWAYS = {
    # The first lists add these, in critical paths, to an activity's urgency: at random, and for
    # its share of the capacities, because bulky activities are the hardest to fit in later.
    "noise": 0.35,
    "bulk": 1.0,
    # Crossover takes a window of this share of the list, or at a rate all but the window.
    "shortest_window": 0.25,
    "longest_window": 0.85,
    "outside_rate": 0.18,
    "moves": 1.0,  # random shifts of one activity in a child
    # Fitness is the makespan, plus the mean finish of the work and any violation by these weights.
    # The penalty rises while less than `feasible_share` of the population is feasible.
    "finish_weight": 0.12,
    "penalty_weight": 0.1,
    "feasible_share": 0.25,
    # A child's modes come from the second parent inside the window, or else by coin flips.
    "window_modes_rate": 0.8,
    "mode_change_rate": 0.1,
    "mode_distance": 45,  # between neighbouring modes; a schedule is about 160 long
    # Justification: see `_allow_switching` in litter.pyx, and `Switching` in plan.pxd.
    "switch_rate": 0.3,
    "thrift_rate": 0.85,
    "squeeze_rate": 0.8,
    "thrift_weight": 100.0,
    "thrift_excess": 10.0,
    "late_weight": 50.0,
    "haste_price": 3.0,
}
_WITH_MODES = {
    "spacing": 0.22,
    "bulk": 0.0,
    "shortest_window": 0.1,
    "moves": 0.5,
    "finish_weight": 0.3,
}
_SPACING_OF_SEEDS = 0.22  # lists that are good already need less room to explore
_WORK_PRICE = 0.03


def build_memetic(
    run: Run,
    instance: Instance,
    prepared: Prepared,
    limits: Limits,
    population: int | None,
    seeds: NDArray[np.intc] | None = None,
) -> MemeticSearch:
    arrays = instance.arrays
    recipe = _choose_recipe(arrays, limits.expected_schedules(instance, run.workers))
    if seeds is not None:
        recipe["spacing"] = _SPACING_OF_SEEDS
    recipe["population"] = population = population or int(recipe["population"])
    useful = min(population // 4, population * arrays.size // _PLACINGS_A_THREAD)
    work, price = _price_modes(arrays, prepared.lower_bound)
    thrifty = prepared.thrifty if arrays.multi_mode else None
    return MemeticSearch(
        *limits.arguments(instance, run),
        recipe=recipe,
        work=work.tolist(),
        price=price.tolist(),
        thrifty=None if thrifty is None else thrifty.tolist(),
        scale=prepared.lower_bound,
        seeds=None if seeds is None else seeds[:population],
        workers=max(1, min(run.workers, useful)),
        paced_by_time=limits.paced_by_time(instance),
    )


def _choose_recipe(arrays: Arrays, schedules: float) -> dict[str, float]:
    members = 4 + 0.14 * schedules**0.59 * (120 / max(arrays.size, 10)) ** 0.3
    return {
        **_ALWAYS,
        # Survivors start this far apart, as a share of the first population's mean distance.
        "spacing": 0.24 if schedules < 20_000 else 0.32,
        **(_WITH_MODES if arrays.multi_mode else {}),
        "population": min(4 * round(members * (0.8 if arrays.multi_mode else 1) / 4), 1000),
        "patience": 100 * arrays.serial_length // arrays.size + 8 if arrays.size > _LARGE else 0,
    }


def _price_modes(arrays: Arrays, scale: int) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Each mode's work, and what its work and costs are worth in a schedule of length `scale`."""
    shares = arrays.demand / np.maximum(arrays.step_capacity.max(axis=0), 1)
    bulk = shares.sum(axis=1)
    least, most = arrays.least(arrays.cost).sum(axis=0), arrays.most(arrays.cost).sum(axis=0)
    tightness = (most - arrays.budget) / np.maximum(most - least, 1)
    costs = (arrays.cost * (tightness / np.maximum(arrays.budget, 1))).sum(axis=1)
    work = arrays.duration * bulk
    return work / (bulk.mean() or 1), _WORK_PRICE * work + scale * costs
