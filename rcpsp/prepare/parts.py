"""Preemptive activities as chains of parts, so that a list can interleave them.

With one place in the list, an activity takes every free period that it can. Three activities of
two periods on two machines then take four periods, where three are enough.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from rcpsp.model.limits import NEVER
from rcpsp.prepare.arrays import (
    FROM_FINISH,
    PREDECESSOR,
    SUCCESSOR,
    TIMETABLE,
    TO_FINISH,
    Arrays,
    Longs,
)
from rcpsp.prepare.schedules import Solution, merge_pieces


@dataclass(frozen=True)
class Parts:
    """`arrays` has an activity a part. `first` is each whole's first part, then their count."""

    arrays: Arrays
    first: Longs
    modes: Longs

    def join(self, solution: Solution) -> Solution:
        """The solution of the whole activities."""
        starts, finishes, _, split = solution
        pieces = {}
        for activity in np.flatnonzero(np.diff(self.first) > 1).tolist():
            pieces[activity] = merge_pieces(
                piece
                for part in range(self.first[activity], self.first[activity + 1])
                for piece in split.get(part, [(int(starts[part]), int(finishes[part]))])
            )
        ends = starts[self.first[:-1]], finishes[self.first[1:] - 1]
        return *ends, self.modes.astype(np.intc), pieces

    def priorities(self, whole: NDArray[np.float64]) -> NDArray[np.float64]:
        return np.repeat(whole, np.diff(self.first))


def cut_into_parts(arrays: Arrays, modes: Longs, most: int) -> Parts:
    """Fix `modes`, and cut each preemptive activity into at most `most` parts."""
    duration = arrays.duration[modes]
    counts = np.where(arrays.preemptive, duration.clip(1, most), 1)
    first = np.append(0, counts.cumsum())
    whole = np.repeat(np.arange(arrays.size), counts)
    parts = np.arange(len(whole))
    place = parts - first[whole]
    is_first, is_last = place == 0, place == counts[whole] - 1

    links, max_links = arrays.links.copy(), arrays.max_links.copy()
    for table in (links, max_links):
        for end, at_finish in ((PREDECESSOR, FROM_FINISH), (SUCCESSOR, TO_FINISH)):
            table[:, end] = first[table[:, end] + table[:, at_finish]] - table[:, at_finish]
    chain = np.zeros((len(whole) - arrays.size, links.shape[1]), np.int64)
    chain[:, PREDECESSOR], chain[:, SUCCESSOR] = parts[~is_last], parts[~is_first]
    chain[:, FROM_FINISH], chain[:, TIMETABLE] = 1, -1

    lengths = (duration[whole] + place) // counts[whole]
    cut = arrays.without_budgets().of_modes(modes[whole], np.vstack([links, chain]), max_links)
    if terms := cut.terms:
        last = {name: getattr(terms, name) * is_last for name in ("tardiness", "flow", "spending")}
        cut = replace(cut, terms=replace(terms, **last))
    cut = replace(
        cut,
        duration=lengths,
        latest_start=np.where(is_first, cut.latest_start, NEVER),
        preemptive=cut.preemptive & (lengths > 1),
    )
    return Parts(cut, first, modes)
