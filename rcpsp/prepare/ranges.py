"""A duration range as modes."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from rcpsp.model import Activity, Resource
from rcpsp.model.values import exact


class Spread(NamedTuple):
    """One duration of a range, with the work spread over it."""

    duration: int
    demands: Mapping[str, Fraction | float]


def spread_range(
    activity: Activity, durations: range, resources: Mapping[str, Resource], most: int | None
) -> list[Spread]:
    """Of more than `most` durations, only a sample."""

    def demands(length: int) -> dict[str, Fraction]:
        return {
            name: Fraction(exact(work), length if resources[name].renewable else 1)
            for name, work in activity.work.items()
        }

    lengths: Sequence[int] = durations
    if most is not None and len(durations) > most:
        lengths = _sample(activity, durations[0], durations[-1], resources, most // 2)
    return [Spread(length, {**activity.demands, **demands(length)}) for length in lengths]


def _sample(
    activity: Activity, low: int, high: int, resources: Mapping[str, Resource], count: int
) -> list[int]:
    # The shortest duration that can run must stay, or the critical path would be no bound.
    for name, work in activity.work.items():
        resource = resources[name]
        peak = exact(max([resource.capacity, *(window.capacity for window in resource.windows)]))
        if resource.renewable and peak:
            low = min(max(low, math.ceil(Fraction(exact(work), peak))), high)
    spread = np.geomspace(max(low, 1), high, count).round().clip(low, high)
    return sorted({low, high, *map(int, spread)})
