"""Preemptive activities as chains of parts, so that a list can interleave them.

With one place in the list, an activity takes every free period that it can. Three activities of
two periods on two machines then take four periods, where three are enough.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import accumulate, chain

import numpy as np

from rcpsp.model.limits import NEVER
from rcpsp.prepare.arrays import (
    FROM_FINISH,
    PREDECESSOR,
    SUCCESSOR,
    TIMETABLE,
    TO_FINISH,
    Arrays,
    Longs,
    Parts,
)
from rcpsp.prepare.schedules import Solution


def cut_into_parts(arrays: Arrays, modes: Longs, cuts: Sequence[Collection[int]]) -> Arrays:
    """Fix `modes`, and cut each activity after these numbers of its periods.

    Parts are not split any further.
    """
    duration = arrays.duration[modes]
    ends = [[*sorted(own), last] for own, last in zip(cuts, duration.tolist(), strict=True)]
    counts = np.array(list(map(len, ends)))
    first = np.append(0, counts.cumsum())
    whole = np.repeat(np.arange(arrays.size), counts)
    parts = np.arange(len(whole))
    place = parts - first[whole]
    is_first, is_last = place == 0, place == counts[whole] - 1

    links, max_links = arrays.links.copy(), arrays.max_links.copy()
    for table in (links, max_links):
        for end, at_finish in ((PREDECESSOR, FROM_FINISH), (SUCCESSOR, TO_FINISH)):
            table[:, end] = first[table[:, end] + table[:, at_finish]] - table[:, at_finish]
    in_order = np.zeros((len(whole) - arrays.size, links.shape[1]), np.int64)
    in_order[:, PREDECESSOR], in_order[:, SUCCESSOR] = parts[~is_last], parts[~is_first]
    in_order[:, FROM_FINISH], in_order[:, TIMETABLE] = 1, -1

    done = np.array(list(chain.from_iterable(ends)), np.int64)
    lengths = done - np.roll(done, 1) * ~is_first
    cut = arrays.without_budgets().of_modes(modes[whole], np.vstack([links, in_order]), max_links)
    if terms := cut.terms:
        last = {name: getattr(terms, name) * is_last for name in ("tardiness", "flow", "spending")}
        cut = replace(cut, terms=replace(terms, **last))
    return replace(
        cut,
        ids=tuple(map(str, parts.tolist())),
        duration=lengths,
        release=cut.release * is_first,
        deadline=np.where(is_last, cut.deadline, NEVER),
        latest_start=np.where(is_first, cut.latest_start, NEVER),
        preemptive=np.zeros(len(parts), bool),
        ranged=np.zeros(len(parts), bool),
        parts=Parts(arrays, modes, first),
        sampled=arrays.sampled or arrays.multi_mode or bool((lengths[cut.preemptive] > 1).any()),
    )


def even_cuts(arrays: Arrays, modes: Longs, most: int) -> list[set[int]]:
    """For `cut_into_parts`: preemptive activities in at most `most` parts, about equal."""
    durations = (arrays.duration[modes] * arrays.preemptive).tolist()
    counts = (min(duration, most) for duration in durations)
    return [
        {duration * part // count for part in range(1, count)}
        for duration, count in zip(durations, counts, strict=True)
    ]


def cuts_of(arrays: Arrays, solution: Solution) -> list[set[int]]:
    """For `cut_into_parts`: where a solution splits its activities."""
    modes, cuts = solution[2], [set[int]() for _ in range(arrays.size)]
    for activity, pieces in solution[3].items():
        working = arrays.working_time(modes[activity])
        done = accumulate(working.between(*piece) for piece in pieces)
        cuts[activity] = {count for count in done if count < arrays.duration[modes[activity]]}
    return cuts
