"""Between the kernels' plans and the user's schedules."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from rcpsp.model import Schedule
from rcpsp.prepare.arrays import Arrays, Longs

Plan: TypeAlias = tuple[Longs, Longs, NDArray[np.intc], dict[int, list[tuple[int, int]]]]
"""Starts, finishes, modes, and the pieces of the split activities by position."""


def to_schedule(arrays: Arrays, plan: Plan) -> Schedule:
    starts, finishes, modes, pieces = plan
    return Schedule(
        arrays.ids,
        starts * arrays.unit,
        finishes * arrays.unit,
        np.where(arrays.ranged, 0, arrays.listed[modes]),
        {arrays.ids[activity]: pairs for activity, pairs in pieces.items()},
    )


def to_hints(arrays: Arrays, schedule: Schedule) -> tuple[NDArray[np.float64], Longs]:
    """Priorities and modes close to a schedule's, which may be that of a different project."""
    wanted = np.zeros((3, arrays.size))
    wanted[0] = -1  # a new activity goes as early as its links allow
    for position, name in enumerate(arrays.ids):
        if name in schedule:
            placement = schedule[name]
            length = sum(finish - start for start, finish in placement.pieces)
            wanted[:, position] = placement.start, placement.mode, length / arrays.unit
    starts, listed, lengths = wanted
    unlike = (arrays.listed != listed[arrays.owner]) & ~arrays.ranged[arrays.owner]
    miss = np.abs(arrays.duration - lengths[arrays.owner])
    return -starts, arrays.cheapest(unlike + miss / (1 + miss))
