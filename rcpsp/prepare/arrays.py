"""A project as flat arrays of whole numbers."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

Longs: TypeAlias = NDArray[np.int64]
Flags: TypeAlias = NDArray[np.bool_]

PREDECESSOR, SUCCESSOR, FROM_FINISH, TO_FINISH, LAG = range(5)
"""The columns of `Arrays.links`."""


class InfeasibleError(Exception):
    """Proof that a project has no schedule. The message gives the reason in the user's names."""


@dataclass(frozen=True, kw_only=True)
class Arrays:
    """Modes are numbered through the whole project, an activity's side by side.

    Attributes:
        owner: Each mode's activity.
        listed: Each mode's index as the user listed it, or its place in a duration range.
        demand: (modes, renewable resources)
        cost: (modes, budgets)
        step_time: When the capacities change, from 0.
        step_capacity: (steps, renewable resources)
        unit: The periods in one unit of the times here.
        rounded: Whether some amounts were too fine for 64 bits.
        sampled: Whether some duration range is too wide to have a mode for each value.
    """

    ids: tuple[str, ...]
    resource_ids: tuple[str, ...]
    budget_ids: tuple[str, ...]
    owner: Longs
    listed: Longs
    duration: Longs
    demand: Longs
    cost: Longs
    budget: Longs
    step_time: Longs
    step_capacity: Longs
    links: Longs
    release: Longs
    deadline: Longs
    latest_start: Longs
    preemptive: Flags
    ranged: Flags
    unit: int = 1
    rounded: bool = False
    sampled: bool = False

    @property
    def size(self) -> int:
        return len(self.ids)

    @property
    def multi_mode(self) -> bool:
        return len(self.owner) > self.size

    @cached_property
    def first_mode(self) -> NDArray[np.intc]:
        """Each activity's first mode, and then the number of modes."""
        return np.searchsorted(self.owner, np.arange(self.size + 1)).astype(np.intc)

    @cached_property
    def last_event(self) -> int:
        """After this, nothing is released and no capacity changes."""
        return int(max(self.step_time[-1], self.release.max(initial=0)))

    @cached_property
    def serial_length(self) -> int:
        """How long the activities and their lags take one after the other, in either direction."""
        lags = np.zeros((2, self.size), np.int64)
        delayed = self.links[self.links[:, LAG] > 0]
        for end in (PREDECESSOR, SUCCESSOR):
            np.maximum.at(lags[end], delayed[:, end], delayed[:, LAG])
        return int(self.most(self.duration).sum() + lags.sum(axis=1).max())

    def least(self, by_mode: Longs) -> Longs:
        """Each activity's lowest value over its modes."""
        return np.minimum.reduceat(by_mode, self.first_mode[:-1]) if self.multi_mode else by_mode

    def most(self, by_mode: Longs) -> Longs:
        return np.maximum.reduceat(by_mode, self.first_mode[:-1]) if self.multi_mode else by_mode

    def cheapest(self, by_mode: NDArray[np.float64]) -> Longs:
        """Each activity's mode with the lowest value."""
        return np.lexsort((by_mode, self.owner))[self.first_mode[:-1]]

    def with_modes(self, kept: Flags) -> Self:
        """Only the modes that `kept` marks, which must leave each activity one."""
        if kept.all():
            return self
        return replace(
            self,
            owner=self.owner[kept],
            listed=self.listed[kept],
            duration=self.duration[kept],
            demand=self.demand[kept],
            cost=self.cost[kept],
        )
