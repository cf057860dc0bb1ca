"""Between the kernels' solutions and the user's schedules."""

from collections.abc import Iterable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from rcpsp.model import Schedule
from rcpsp.model.working_time import WorkingTime
from rcpsp.prepare.arrays import Arrays, Longs

Solution: TypeAlias = tuple[Longs, Longs, NDArray[np.intc], dict[int, list[tuple[int, int]]]]
"""Starts, finishes, modes, and the pieces of the split activities by position."""


def merge_pieces(
    pieces: Iterable[tuple[int, int]], working: WorkingTime | None = None
) -> list[tuple[int, int]]:
    """Pieces in order, with those that touch, or have only a break between them, made one."""
    merged: list[tuple[int, int]] = []
    for start, finish in pieces:
        if merged and not (
            working.between(merged[-1][1], start) if working else start - merged[-1][1]
        ):
            start = merged.pop()[0]
        merged.append((start, finish))
    return merged


def to_schedule(arrays: Arrays, solution: Solution) -> Schedule:
    starts, finishes, modes, pieces = solution
    scale = arrays.scale
    if scale.working is None:
        starts, finishes = starts * scale.unit, finishes * scale.unit
    else:
        milestone, late = starts == finishes, scale.after_break
        starts = np.array(list(map(scale.to_start, starts.tolist())), np.int64)
        finishes = np.array(list(map(scale.to_finish, finishes.tolist())), np.int64)
        starts[milestone] = finishes[milestone] = np.where(late, starts, finishes)[milestone]
    split = {}
    for activity, pairs in pieces.items():
        if scale.working is not None:
            pairs = [(scale.to_start(start), scale.to_finish(finish)) for start, finish in pairs]
        elif (number := arrays.timetable[modes[activity]]) >= 0:
            pairs = merge_pieces(pairs, arrays.timetables[number])
        split[arrays.ids[activity]] = pairs
    listed = np.where(arrays.ranged, 0, arrays.listed[modes])
    return Schedule(arrays.ids, starts, finishes, listed, split)


def to_solution(arrays: Arrays, schedule: Schedule) -> Solution:
    """A valid schedule, whose activities are in the project's order, in the arrays' time.

    A mode that the arrays lack gives way to the most similar one, which may not fit those times.
    """
    time = arrays.scale.from_periods
    starts, finishes = (
        np.array(list(map(time, column.tolist())), np.int64)
        for column in (schedule.starts, schedule.finishes)
    )
    split = schedule.pieces
    pieces = {
        position: [(time(start), time(finish)) for start, finish in split[id]]
        for position, id in enumerate(arrays.ids)
        if id in split
    }
    return starts, finishes, to_hints(arrays, schedule)[1].astype(np.intc), pieces


def to_hints(arrays: Arrays, schedule: Schedule) -> tuple[NDArray[np.float64], Longs]:
    """Priorities and modes close to a schedule's, which may be that of a different project."""
    lengths = schedule.finishes - schedule.starts
    positions = {name: position for position, name in enumerate(schedule.ids)}
    for name, pieces in schedule.pieces.items():
        lengths[positions[name]] = sum(finish - start for start, finish in pieces)
    for activity in np.flatnonzero(arrays.ranged).tolist():
        number = arrays.timetable[arrays.first_mode[activity + 1] - 1]
        working = arrays.timetables[number] if number >= 0 else arrays.scale.working
        if working and (name := arrays.ids[activity]) in positions:
            lengths[positions[name]] = sum(working.between(*each) for each in schedule[name].pieces)
    known = np.array([schedule.starts, schedule.modes, lengths / arrays.scale.unit])
    new = [[-1], [0], [0]]  # such an activity goes as early as its links allow
    starts, listed, lengths = np.hstack([known, new])[
        :, [positions.get(id, -1) for id in arrays.ids]
    ]
    unlike = (arrays.listed != listed[arrays.owner]) & ~arrays.ranged[arrays.owner]
    miss = np.abs(arrays.duration - lengths[arrays.owner])
    return -starts, arrays.cheapest(unlike + miss / (1 + miss))
