"""What one search may spend, and how many schedules that is likely to buy."""

import math
from dataclasses import dataclass

from rcpsp._core.data.instance import Instance
from rcpsp.engine.run import Run


@dataclass(frozen=True)
class Limits:
    max_schedules: int | None
    seconds: float

    @property
    def is_spent(self) -> bool:
        return not self.seconds or (self.max_schedules is not None and self.max_schedules <= 0)

    def at_most(self, schedules: int) -> "Limits":
        most = schedules if self.max_schedules is None else min(schedules, self.max_schedules)
        return Limits(most, self.seconds)

    def within(self, other: "Limits") -> "Limits":
        counted = self if other.max_schedules is None else self.at_most(other.max_schedules)
        return Limits(counted.max_schedules, min(self.seconds, other.seconds))

    def less(self, other: "Limits") -> "Limits":
        left = self.max_schedules and max(self.max_schedules - (other.max_schedules or 0), 0)
        return Limits(
            left, self.seconds if math.isinf(self.seconds) else max(self.seconds - other.seconds, 0)
        )

    def arguments(self, instance: Instance, run: Run) -> tuple[Instance, int, int | None, float]:
        """The first arguments of every `Search`."""
        return instance, run.seed, self.max_schedules, self.seconds

    def paced_by_time(self, instance: Instance) -> bool:
        """A count of schedules sets the pace unless time is sure to end first, so runs repeat."""
        in_time = self.seconds / _seconds_a_schedule(instance)
        return self.max_schedules is None or self.max_schedules > 10 * in_time

    def expected_schedules(self, instance: Instance, workers: int) -> float:
        in_time = workers * self.seconds / _seconds_a_schedule(instance)
        expected = in_time if self.paced_by_time(instance) else self.max_schedules or 1
        return min(max(expected, 1), 1e9)


class Allowance:
    """A share of what a run has left, for searches to spend one after the other."""

    def __init__(self, run: Run, share: float) -> None:
        left = run.schedules_left
        self._run = run
        self._ends_at = run.elapsed + share * run.seconds_left
        self._last = None if left is None else run.schedules + min(left, math.ceil(share * left))

    @classmethod
    def of(cls, run: Run, limits: Limits) -> "Allowance":
        """These limits, from now on."""
        allowance = cls(run, 1.0)
        allowance._ends_at = run.elapsed + limits.seconds
        if limits.max_schedules is not None:
            allowance._last = run.schedules + limits.max_schedules
        return allowance

    def left(self, share: float = 1.0) -> Limits:
        seconds = share * max(0.0, self._ends_at - self._run.elapsed)
        if self._last is None:
            return Limits(None, seconds)
        left = self._last - self._run.schedules
        return Limits(min(left, math.ceil(share * left)), seconds)


def _seconds_a_schedule(instance: Instance) -> float:
    """On one ordinary core."""
    arrays = instance.arrays
    steps = 300 + 30 * arrays.size + 10 * len(arrays.owner) + 2 * len(arrays.links)
    factor = 8 if len(arrays.max_links) else 1 if instance.lean else 2
    return 1e-9 * steps * factor * (1 if instance.on_grid else 3)
