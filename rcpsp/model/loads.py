"""For the checker: how much of each resource a schedule uses, in exact arithmetic."""

import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import chain
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from rcpsp.model.resource import Resource
from rcpsp.model.values import Amount, exact

Demands: TypeAlias = Mapping[str, Amount | Fraction]

_LARGEST_SUM = 1 << 61


class Use(NamedTuple):
    """The demands on one resource. `amounts` count `parts` to each of its units."""

    starts: NDArray[np.int64]
    finishes: NDArray[np.int64]
    amounts: NDArray[Any]
    parts: int

    def total(self) -> Fraction:
        return Fraction(sum(self.amounts.tolist()), self.parts)


class Loads:
    """Stretches of time in which activities make demands."""

    def __init__(self) -> None:
        self.ids: list[str] = []
        self.demands: list[Demands] = []
        self.starts: list[int] = []
        self.finishes: list[int] = []

    def add(self, id: str, demands: Demands, start: int, finish: int) -> None:
        self.ids.append(id)
        self.demands.append(demands)
        self.starts.append(start)
        self.finishes.append(finish)

    def at(self, resource: str, time: int) -> dict[str, int | Fraction]:
        """What each activity uses of a renewable resource in one period."""
        stretches = zip(self.ids, self.demands, self.starts, self.finishes, strict=True)
        return {
            id: exact(demands[resource])
            for id, demands, start, finish in stretches
            if start <= time < finish and demands.get(resource)
        }

    def by_resource(self, resources: Sequence[Resource]) -> Iterator[Use]:
        numbers = {resource.id: number for number, resource in enumerate(resources)}
        owners = np.fromiter(map(numbers.__getitem__, chain.from_iterable(self.demands)), np.int16)
        order = owners.argsort(kind="stable")
        stretches = np.arange(len(self.ids)).repeat(list(map(len, self.demands)))[order]
        starts, finishes = np.array([self.starts, self.finishes], np.int64)[:, stretches]
        amounts, parts = _summable([amount for each in self.demands for amount in each.values()])
        edges = owners[order].searchsorted(np.arange(len(resources) + 1)).tolist()
        for own in map(slice, edges, edges[1:]):
            yield Use(starts[own], finishes[own], amounts[order[own]], parts)


def overloads(resource: Resource, use: Use) -> list[int]:
    """The times at which a renewable resource goes over its capacity."""
    starts, finishes, amounts, parts = use
    usual = exact(resource.capacity)
    if windows := resource.windows:
        # A window counts as a load of what it takes away, so one sweep covers both.
        starts = np.append(starts, [window.start for window in windows])
        finishes = np.append(finishes, [window.end for window in windows])
        taken = [(usual - exact(window.capacity)) * parts for window in windows]
        amounts, finer = _summable([*amounts.tolist(), *taken])
        parts *= finer
    amounts = amounts * (starts < finishes)
    times = np.concatenate([starts, finishes])
    order = times.argsort()
    times, loads = times[order], np.concatenate([amounts, -amounts])[order].cumsum()
    settled = times[:-1] != times[1:]  # after the last change of all, nothing runs
    most = usual * parts if loads.dtype == object else min(math.floor(usual * parts), _LARGEST_SUM)
    over = loads[:-1][settled] > most
    over[1:] &= ~over[:-1]
    return list(times[:-1][settled][over].tolist())


def _summable(amounts: Sequence[Amount | Fraction]) -> tuple[NDArray[Any], int]:
    """The amounts in some parts of a unit, and how many parts make one.

    They are machine integers if no sum of them can overflow, and else Python's exact numbers.
    """
    array = np.array(amounts)
    if array.dtype == np.int64 and int(abs(array).max()) * len(array) < _LARGEST_SUM:
        return array, 1
    values, parts = list(map(exact, amounts)), 1
    for denominator in {value.denominator for value in values}:
        if (parts := math.lcm(parts, denominator)) > _LARGEST_SUM:
            return np.array(values, object), 1
    whole = [value.numerator * (parts // value.denominator) for value in values]
    return np.array(whole, np.int64 if sum(map(abs, whole)) < _LARGEST_SUM else object), parts
