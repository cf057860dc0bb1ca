"""Between the kernels' solutions and the user's schedules."""

from collections.abc import Iterable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from rcpsp.model import Schedule
from rcpsp.model.working_time import WorkingTime
from rcpsp.prepare.arrays import (
    FROM_FINISH,
    PREDECESSOR,
    SUCCESSOR,
    Arrays,
    Longs,
    Parts,
    TimeScale,
)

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
    if arrays.parts:
        return to_schedule(arrays.parts.whole, _join(arrays.parts, solution))
    starts, finishes, modes, pieces = solution
    scale = arrays.scale
    if scale.working is None:
        starts, finishes = starts * scale.unit, finishes * scale.unit
    else:
        starts, finishes = _from_working_time(scale, starts, finishes)
    split = {}
    for activity, pairs in pieces.items():
        if (number := arrays.timetable[modes[activity]]) >= 0:
            pairs = merge_pieces(pairs, arrays.timetables[number])
        split[arrays.ids[activity]] = [(scale.to_start(a), scale.to_finish(b)) for a, b in pairs]
    listed = np.where(arrays.ranged, 0, arrays.listed[modes])
    return Schedule(arrays.ids, starts, finishes, listed, split)


def _from_working_time(scale: TimeScale, starts: Longs, finishes: Longs) -> tuple[Longs, Longs]:
    """A milestone goes before a break, or as far into it as its release and its links ask."""
    assert scale.late_release is not None
    assert scale.late_links is not None
    milestone, links = starts == finishes, scale.late_links
    starts = np.array(list(map(scale.to_start, starts.tolist())), np.int64)
    finishes = np.array(list(map(scale.to_finish, finishes.tolist())), np.int64)
    finishes = np.maximum(finishes, scale.late_release)
    while True:
        starts[milestone] = finishes[milestone]
        ends = np.where(
            links[:, FROM_FINISH], finishes[links[:, PREDECESSOR]], starts[links[:, PREDECESSOR]]
        )
        if (ends <= finishes[links[:, SUCCESSOR]]).all():
            return starts, finishes
        np.maximum.at(finishes, links[:, SUCCESSOR], ends)


def to_solution(arrays: Arrays, schedule: Schedule) -> Solution:
    """A valid schedule, whose activities are in the project's order, in the arrays' time.

    A mode that the arrays lack gives way to the most similar one, which may not fit those times.
    """
    if arrays.parts:
        return _cut(arrays, arrays.parts, to_solution(arrays.parts.whole, schedule))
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
    if arrays.parts:
        return _hints_for_parts(arrays, arrays.parts, schedule), arrays.owner
    lengths = (schedule.finishes - schedule.starts).astype(np.float64)
    positions = {name: position for position, name in enumerate(schedule.ids)}
    for name, pieces in schedule.pieces.items():
        lengths[positions[name]] = sum(finish - start for start, finish in pieces)
    lengths /= arrays.scale.unit
    if arrays.timetables or arrays.scale.working:
        time = arrays.scale.from_periods
        for activity in np.flatnonzero(arrays.ranged).tolist():
            working = arrays.working_time(arrays.first_mode[activity + 1] - 1)
            if (name := arrays.ids[activity]) in positions:
                own = schedule[name].pieces
                lengths[positions[name]] = sum(working.between(time(a), time(b)) for a, b in own)
    known = np.array([schedule.starts, schedule.modes, lengths])
    new = [[-1], [0], [0]]  # such an activity goes as early as its links allow
    starts, listed, lengths = np.hstack([known, new])[
        :, [positions.get(id, -1) for id in arrays.ids]
    ]
    unlike = (arrays.listed != listed[arrays.owner]) & ~arrays.ranged[arrays.owner]
    miss = np.abs(arrays.duration - lengths[arrays.owner])
    return -starts, arrays.cheapest(unlike + miss / (1 + miss))


def _join(parts: Parts, solution: Solution) -> Solution:
    """The solution of the whole activities."""
    starts, finishes, first = solution[0], solution[1], parts.first
    ends, pieces = list(zip(starts.tolist(), finishes.tolist(), strict=True)), {}
    for activity in np.flatnonzero(np.diff(first) > 1).tolist():
        pieces[activity] = merge_pieces(ends[first[activity] : first[activity + 1]])
    return starts[first[:-1]], finishes[first[1:] - 1], parts.modes.astype(np.intc), pieces


def _cut(arrays: Arrays, parts: Parts, solution: Solution) -> Solution:
    """Each part at the time at which the whole activity has done the work before it."""
    whole = np.repeat(np.arange(parts.whole.size), np.diff(parts.first))
    starts, finishes, lengths = solution[0][whole], solution[1][whole], arrays.duration.tolist()
    for activity in np.flatnonzero(np.diff(parts.first) > 1).tolist():
        first, end = parts.first[activity : activity + 2].tolist()
        working = arrays.working_time(first)
        pieces = solution[3].get(activity) or [(int(starts[first]), int(finishes[first]))]
        spans = [[working.before(time) for time in piece] for piece in reversed(pieces)]
        for part in range(first, end):
            while len(spans) > 1 and spans[-1][0] >= spans[-1][1]:
                surplus = spans[-1][0] - spans.pop()[1]
                spans[-1][0] += surplus
            starts[part] = working.start_after(spans[-1][0])
            spans[-1][0] += lengths[part]
            finishes[part] = working.finish_of(spans[-1][0])
    return starts, finishes, arrays.owner.astype(np.intc), {}


def _hints_for_parts(arrays: Arrays, parts: Parts, schedule: Schedule) -> NDArray[np.float64]:
    if schedule.ids == parts.whole.ids:
        return -to_solution(arrays, schedule)[0].astype(np.float64)
    return np.repeat(to_hints(parts.whole, schedule)[0], np.diff(parts.first))
