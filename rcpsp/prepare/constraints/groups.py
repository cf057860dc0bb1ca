"""Renewable resources in groups, each of which has one profile with its resources in one word."""

from dataclasses import dataclass

import numpy as np

from rcpsp.prepare.arrays import Arrays, Flags, Longs

_BITS = 63
_FEW_MEMBERS = 64  # a group of so few takes any resource, though its members be others
_SHORT_DURATION = 16  # on average, for a profile to be kept by period
_PERIODS_A_MEMBER = 64


@dataclass(frozen=True, kw_only=True)
class Group:
    """`needs` is by mode and `capacity` by step, each in lanes of `width` bits.

    Attributes:
        periods: How many a profile by period needs, or 0 for one of segments.
        timed: Whether it matters that the members do not work in all periods.
    """

    members: Longs
    needs: Longs
    step_time: Longs
    capacity: Longs
    width: int
    guards: int
    periods: int
    timed: bool


def group_resources(arrays: Arrays, settled: Flags, horizon: int) -> list[Group]:
    """Of the resources that are not `settled`, and can be short. Split activities are left out."""
    demand = arrays.demand * ~arrays.preemptive[arrays.owner, None]
    most = arrays.most(demand)
    capacity = arrays.step_capacity[arrays.step_time < max(horizon, 1)]
    lowest, peak = capacity.min(axis=0), arrays.step_capacity.max(axis=0)
    batches: list[tuple[list[int], Flags, int, bool]] = []
    for column in np.flatnonzero(~settled & (most.sum(axis=0) > lowest)).tolist():
        users, width = most[:, column] > 0, int(peak[column]).bit_length() + 1
        timed = bool(arrays.frees_breaks[demand[:, column] > 0].any())
        if batches:
            columns, members, widest, also_timed = batches[-1]
            together, widest = members | users, max(width, widest)
            alike = together.sum() <= max(_FEW_MEMBERS, 0.8 * (members.sum() + users.sum()))
            if alike and also_timed == timed and widest * (len(columns) + 1) <= _BITS:
                batches[-1] = ([*columns, column], together, widest, also_timed)
                continue
        batches.append(([column], users, width, timed))

    groups = []
    for columns, members, width, timed in batches:
        lanes = 1 << width * np.arange(len(columns))
        packed = capacity[:, columns] @ lanes
        changes = np.flatnonzero(np.diff(packed, prepend=-1))
        short = arrays.duration[members[arrays.owner]].mean() <= _SHORT_DURATION
        groups.append(
            Group(
                members=np.flatnonzero(members),
                needs=demand[:, columns] @ lanes,
                step_time=arrays.step_time[changes],
                capacity=packed[changes],
                width=width,
                guards=int(lanes.sum()) << width - 1,
                periods=horizon + 1 if short and horizon < _PERIODS_A_MEMBER * members.sum() else 0,
                timed=timed,
            )
        )
    return groups
