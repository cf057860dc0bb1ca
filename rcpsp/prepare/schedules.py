"""Between the kernels' solutions and the user's schedules."""

from collections.abc import Iterable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from rcpsp.model import Schedule
from rcpsp.prepare.arrays import Arrays, Longs

Solution: TypeAlias = tuple[Longs, Longs, NDArray[np.intc], dict[int, list[tuple[int, int]]]]
"""Starts, finishes, modes, and the pieces of the split activities by position."""


def merge_pieces(pieces: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
    """Pieces in order, with those that touch made one."""
    merged: list[tuple[int, int]] = []
    for start, finish in pieces:
        merged.append((merged.pop()[0] if merged and merged[-1][1] == start else start, finish))
    return merged


def to_schedule(arrays: Arrays, solution: Solution) -> Schedule:
    starts, finishes, modes, pieces = solution
    return Schedule(
        arrays.ids,
        starts * arrays.unit,
        finishes * arrays.unit,
        np.where(arrays.ranged, 0, arrays.listed[modes]),
        {arrays.ids[activity]: pairs for activity, pairs in pieces.items()},
    )


def to_hints(arrays: Arrays, schedule: Schedule) -> tuple[NDArray[np.float64], Longs]:
    """Priorities and modes close to a schedule's, which may be that of a different project."""
    lengths = schedule.finishes - schedule.starts
    positions = {name: position for position, name in enumerate(schedule.ids)}
    for name, pieces in schedule.pieces.items():
        lengths[positions[name]] = sum(finish - start for start, finish in pieces)
    known = np.array([schedule.starts, schedule.modes, lengths / arrays.unit])
    new = [[-1], [0], [0]]  # such an activity goes as early as its links allow
    starts, listed, lengths = np.hstack([known, new])[
        :, [positions.get(id, -1) for id in arrays.ids]
    ]
    unlike = (arrays.listed != listed[arrays.owner]) & ~arrays.ranged[arrays.owner]
    miss = np.abs(arrays.duration - lengths[arrays.owner])
    return -starts, arrays.cheapest(unlike + miss / (1 + miss))
