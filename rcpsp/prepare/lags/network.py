"""Minimum and maximum lags as one network of arcs, each a least distance from tail to head."""

from functools import cached_property

import numpy as np

from rcpsp._core.lags.cycles import lengthen, strong_components
from rcpsp.prepare.arrays import (
    FROM_FINISH,
    LAG,
    PREDECESSOR,
    SUCCESSOR,
    TIMETABLE,
    TO_FINISH,
    Arrays,
    Flags,
    Longs,
)


class Network:
    """`arcs` is (count, 3): a tail, a head and a lag. They may form cycles."""

    def __init__(self, nodes: int, arcs: Longs) -> None:
        self._rows = arcs[:, 0].argsort(kind="stable")
        self._arcs = np.ascontiguousarray(arcs[self._rows])
        self._first = self._arcs[:, 0].searchsorted(np.arange(nodes + 1)).astype(np.int64)

    @cached_property
    def components(self) -> Longs:
        """Each node's strong component. No arc leads to a lower one."""
        return strong_components(self._arcs, self._first)

    def lengthen(self, times: Longs) -> Longs:
        """Raise `times` until every arc holds. Returns the rows of a cycle that prevents it."""
        order = self.components.argsort(kind="stable").astype(np.int64)
        return self._rows[lengthen(self._arcs, self._first, order, times)].astype(np.int64)


def as_minima(arrays: Arrays) -> Longs:
    """The links, and then each maximum lag as a link the other way with the opposite lag."""
    turned = arrays.max_links[:, [SUCCESSOR, PREDECESSOR, TO_FINISH, FROM_FINISH, LAG, TIMETABLE]]
    turned[:, LAG] *= -1
    return np.vstack([arrays.links, turned])


def never_pauses(arrays: Arrays, timetable: int = -1) -> Flags:
    """The activities whose ends lie just their duration apart, counted in that timetable."""
    least, most = arrays.least(arrays.timetable), arrays.most(arrays.timetable)
    counted = (least == timetable) & (most == timetable) & ~arrays.preemptive
    return np.asarray(counted | (arrays.most(arrays.duration) == 0))


def start_arcs(arrays: Arrays) -> Longs:
    """Arcs between starts that every schedule keeps.

    They say all that the links do if there are no modes, timetables or splitting.
    """
    links = as_minima(arrays)
    tail, head = links[:, PREDECESSOR], links[:, SUCCESSOR]
    lag = links[:, LAG] + links[:, FROM_FINISH] * arrays.least(arrays.duration)[tail]
    lag -= links[:, TO_FINISH] * arrays.most(arrays.duration)[head]
    known = (links[:, TIMETABLE] < 0) | (links[:, LAG] > 0)
    known &= (links[:, TO_FINISH] == 0) | never_pauses(arrays)[head]
    return np.column_stack([tail, head, lag])[known]


def tails(arrays: Arrays, arcs: Longs, own: Longs) -> Longs:
    """The longest path of arcs from each start to the end, which is at least its `own` away."""
    lengths = own.copy()
    Network(arrays.size, arcs[:, [1, 0, 2]]).lengthen(lengths)
    return lengths
