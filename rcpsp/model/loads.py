"""For the checker: how much of each resource a schedule uses, in exact arithmetic."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence, Set
from fractions import Fraction
from itertools import chain, islice
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from rcpsp.model.activity import Activity
from rcpsp.model.errors import InputError
from rcpsp.model.limits import MAX_SPANS
from rcpsp.model.project import Project
from rcpsp.model.resource import Resource, capacity_in
from rcpsp.model.schedule import Pieces, Schedule
from rcpsp.model.values import Amount, exact
from rcpsp.model.working_time import WorkingTime, WorkingTimes

Demands: TypeAlias = Mapping[str, Amount | Fraction]

_LARGEST_SUM = 1 << 61
_FINEST_PARTS = 4096  # bits; up to here, long integers are faster than fractions


class Use(NamedTuple):
    """The demands on one resource. `amounts` count `parts` to each of its units.

    Each is made only in its `working` time; that is None in a project without timetables.
    """

    starts: NDArray[np.int64]
    finishes: NDArray[np.int64]
    amounts: NDArray[Any]
    parts: int
    working: NDArray[np.object_] | None

    def total(self) -> Fraction:
        return Fraction(sum(self.amounts.tolist()), self.parts)


class Loads:
    """Stretches of time in which activities make demands."""

    def __init__(self, project: Project) -> None:
        self.renewable = {resource.id for resource in project.resources if resource.renewable}
        self.ids: list[str] = []
        self.demands: list[Demands] = []
        self.starts: list[int] = []
        self.finishes: list[int] = []
        self.working: dict[str, WorkingTime] = {}

    def add(self, activity: Activity, mode: int, pieces: Pieces, length: int) -> None:
        """`length` is the periods that it works. Only the first piece spends from the budgets."""
        demands: Demands = (activity.modes[mode] if activity.modes else activity).demands
        if activity.work:
            demands = {**demands, **_spread(activity.work, length, self.renewable)}
        for start, finish in pieces:
            self.ids.append(activity.id)
            self.demands.append(demands)
            self.starts.append(start)
            self.finishes.append(finish)
            if len(pieces) > 1:
                demands = {name: demands[name] for name in demands if name in self.renewable}

    def at(self, resource: str, time: int) -> dict[str, int | Fraction]:
        """What each activity uses of a renewable resource in one period."""
        stretches = zip(self.ids, self.demands, self.starts, self.finishes, strict=True)
        return {
            id: exact(demands[resource])
            for id, demands, start, finish in stretches
            if start <= time < finish and demands.get(resource)
            if id not in self.working or self.working[id].works(time)
        }

    def by_resource(self, resources: Sequence[Resource]) -> Iterator[Use]:
        numbers = {resource.id: number for number, resource in enumerate(resources)}
        owners = np.fromiter(map(numbers.__getitem__, chain.from_iterable(self.demands)), np.int16)
        order = owners.argsort(kind="stable")
        stretches = np.arange(len(self.ids)).repeat(list(map(len, self.demands)))[order]
        starts, finishes = np.array([self.starts, self.finishes], np.int64)[:, stretches]
        amounts, parts = _summable([amount for each in self.demands for amount in each.values()])
        working = None
        if self.working:
            working = np.array([self.working[id] for id in self.ids], object)[stretches]
        edges = owners[order].searchsorted(np.arange(len(resources) + 1)).tolist()
        for own in map(slice, edges, edges[1:]):
            times = None if working is None else working[own]
            yield Use(starts[own], finishes[own], amounts[order[own]], parts, times)


def loads_of(project: Project, schedule: Schedule) -> Loads:
    """The loads of a schedule that has every activity, each in one of its modes."""
    loads, times = Loads(project), WorkingTimes(project)
    placements = {placement.id: placement for placement in schedule}
    for activity in project.activities:
        mode, pieces = placements[activity.id].mode, placements[activity.id].pieces
        length = sum(finish - start for start, finish in pieces)
        if project.timetables:
            working = loads.working[activity.id] = times.of_activity(activity, mode)
            length = sum(working.between(*piece) for piece in pieces)
        loads.add(activity, mode, pieces, length)
    return loads


def overloads(resource: Resource, use: Use) -> list[int]:
    """The times at which a renewable resource goes over its capacity."""
    starts, finishes, amounts, parts, _ = use
    usual = exact(resource.capacity)
    if windows := resource.windows:
        # A window counts as a load of what it takes away, so one sweep covers both.
        starts = np.append(starts, [window.start for window in windows])
        finishes = np.append(finishes, [window.end for window in windows])
        taken = [(usual - exact(window.capacity)) * parts for window in windows]
        amounts, finer = _summable([*amounts.tolist(), *taken])
        parts *= finer
    begins, ends, loads = _levels(starts, finishes, amounts)
    most = usual * parts
    if loads.dtype != object:
        most = min(math.floor(most), _LARGEST_SUM)
    over = loads > most
    if use.working is not None:
        # So far, activities were taken to hold the resource over their breaks too.
        for step in over.nonzero()[0].tolist():
            start, end = int(begins[step]), int(ends[step])
            capacity = exact(capacity_in(resource, start)) * use.parts
            times = (time for time, load in _worked_levels(use, start, end) if load > capacity)
            begins[step] = time = next(times, end)
            over[step] = time < end
    over[1:] &= ~over[:-1]
    return list(begins[over].tolist())


def peak(use: Use) -> Fraction:
    """The highest load on a renewable resource in any period."""
    begins, ends, loads = _levels(use.starts, use.finishes, use.amounts)
    if use.working is None:
        return Fraction(max(loads.tolist(), default=0), use.parts)
    highest: int | Fraction = 0
    steps = zip(loads.tolist(), begins.tolist(), ends.tolist(), strict=True)
    for load, start, end in sorted(steps, reverse=True):
        if load > highest:
            highest = max([highest, *(level for _, level in _worked_levels(use, start, end))])
    return Fraction(highest, use.parts)


def _levels(
    starts: NDArray[np.int64], finishes: NDArray[np.int64], amounts: NDArray[Any]
) -> tuple[NDArray[np.int64], NDArray[np.int64], NDArray[Any]]:
    """The start, the end and the load of each stretch between two changes."""
    amounts = amounts * (starts < finishes)
    times = np.concatenate([starts, finishes])
    order = times.argsort()
    times, loads = times[order], np.concatenate([amounts, -amounts])[order].cumsum()
    settled = times[:-1] != times[1:]  # after the last change of all, nothing runs
    return times[:-1][settled], times[1:][settled], loads[:-1][settled]


def _worked_levels(use: Use, start: int, end: int) -> Iterator[tuple[int, int | Fraction]]:
    """The load from each time on, in a stretch in which no activity starts or finishes."""
    assert use.working is not None
    running = (use.starts <= start) & (start < use.finishes)
    by_time: Counter[WorkingTime] = Counter()
    for working, amount in zip(use.working[running], use.amounts[running].tolist(), strict=True):
        by_time[working] += amount
    changes: Counter[int] = Counter()
    for working, amount in by_time.items():
        spans = list(islice(working.spans(start, end), MAX_SPANS + 1 if len(by_time) > 1 else 1))
        if len(spans) > MAX_SPANS:
            raise InputError(f"an activity works in more than {MAX_SPANS:,} spans")
        for first, last in spans:
            changes[first] += amount
            changes[last] -= amount
    load = 0
    for time in sorted(changes):
        load += changes[time]
        yield time, load


def _spread(work: Mapping[str, Amount], length: int, renewable: Set[str]) -> Demands:
    return {
        resource: Fraction(exact(amount), max(length, 1) if resource in renewable else 1)
        for resource, amount in work.items()
    }


def _summable(amounts: Sequence[Amount | Fraction]) -> tuple[NDArray[Any], int]:
    """The amounts in some parts of a unit, and how many parts make one.

    They are machine integers if no sum of them can overflow, and else Python's exact numbers.
    """
    array = np.array(amounts)
    if array.dtype == np.int64 and int(abs(array).max()) * len(array) < _LARGEST_SUM:
        return array, 1
    values, parts = list(map(exact, amounts)), 1
    for denominator in {value.denominator for value in values}:
        if (parts := math.lcm(parts, denominator)).bit_length() > _FINEST_PARTS:
            return np.array(values, object), 1
    whole = [value.numerator * (parts // value.denominator) for value in values]
    return np.array(whole, np.int64 if sum(map(abs, whole)) < _LARGEST_SUM else object), parts
