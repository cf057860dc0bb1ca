"""Cycle structures: the groups of activities that lags tie to each other in both directions.

Between structures, links point one way only. So without deadlines, a project has a schedule
exactly when each structure has one that can go late enough (Bartusch, Möhring and Radermacher
1988), and a structure that has none proves that the project has none.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from rcpsp.prepare.arrays import LAG, PREDECESSOR, SUCCESSOR, TIMETABLE, Arrays, Longs
from rcpsp.prepare.lags.network import Network, as_minima
from rcpsp.prepare.schedules import Solution


@dataclass(frozen=True, eq=False)
class Structure:
    """`arrays` has only these `activities` and `modes` of the project, and the links among them."""

    activities: Longs
    modes: Longs
    arrays: Arrays


class Structures:
    """`number` is each activity's structure, which is no lower than that of any predecessor."""

    def __init__(self, arrays: Arrays) -> None:
        self._arrays = arrays
        self._arcs = as_minima(arrays)[:, [PREDECESSOR, SUCCESSOR, LAG]]
        self._arcs[:, 2] = 0  # only their direction counts here
        self.number = Network(arrays.size, self._arcs).components

    def __iter__(self) -> Iterator[Structure]:
        """Those that have a maximum lag, each with the budgets that the others can leave it."""
        arrays, number = self._arrays, self.number
        links, max_links = (
            table[number[table[:, PREDECESSOR]] == number[table[:, SUCCESSOR]]]
            for table in (arrays.links, arrays.max_links)
        )
        wanted = np.unique(number[max_links[:, SUCCESSOR]])
        owners = np.arange(arrays.size), arrays.owner, links[:, SUCCESSOR], max_links[:, SUCCESSOR]
        least = arrays.least(arrays.cost)
        spare = arrays.budget - least.sum(axis=0)
        for activities, modes, *rows in zip(
            *(_group(number[each], wanted) for each in owners), strict=True
        ):
            tables = links[rows[0]], max_links[rows[1]]
            for table in tables:
                table[:, :2] = activities.searchsorted(table[:, :2])
            owner = activities.searchsorted(arrays.owner[modes]).astype(np.int64)
            part = replace(
                arrays._select(activities, modes, owner),
                ids=tuple(map(arrays.ids.__getitem__, activities.tolist())),
                links=tables[0],
                max_links=tables[1],
                budget=spare + least[activities].sum(axis=0),
                terms=None,
            )
            yield Structure(activities, modes, part)

    def keys(self, urgency: Longs, starts: Longs) -> Longs:
        """Priorities that list one structure after the other, each in the order of `starts`."""
        urgency = urgency.copy()
        Network(len(urgency), self._arcs[:, [1, 0, 2]]).lengthen(urgency)
        return -np.lexsort((starts, self.number, -urgency)).argsort().astype(np.int64)


def tie_rigidly(arrays: Arrays, solutions: Mapping[Structure, Solution]) -> Arrays:
    """With the starts in each of these structures as far apart as in its solution."""
    tables = [arrays.max_links]
    for structure, (starts, *_) in solutions.items():
        for ends, sign in (((PREDECESSOR, SUCCESSOR), 1), ((SUCCESSOR, PREDECESSOR), -1)):
            table = np.zeros((len(starts), arrays.max_links.shape[1]), np.int64)
            table[:, ends[0]] = structure.activities[starts.argmin()]
            table[:, ends[1]] = structure.activities
            table[:, LAG], table[:, TIMETABLE] = sign * (starts - starts.min()), -1
            tables.append(table)
    return replace(arrays, max_links=np.vstack(tables))


def _group(numbers: Longs, wanted: Longs) -> Iterator[Longs]:
    """The indices at which each of the `wanted` numbers stands."""
    order = numbers.argsort(kind="stable").astype(np.int64)
    edges = (numbers[order].searchsorted(wanted + after) for after in (0, 1))
    return (order[first:end] for first, end in zip(*edges, strict=True))
