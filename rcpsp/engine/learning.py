"""The exact solver that learns nogoods, to be run in slices or on a thread beside a heuristic.

All times are those of the arrays. A value is the makespan, or else the objective in its `step`.
One thread at a time may use a solver, but any may call `interrupt`. The same calls give the same
results, unless a limit of seconds or an interrupt cuts one short.
"""

import math
import time
from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import dataclass
from typing import Self

import numpy as np

from rcpsp._core.learning.neighbourhoods import NeighbourhoodSearch
from rcpsp._core.learning.search import LearningSearch
from rcpsp.prepare.arrays import Arrays
from rcpsp.prepare.constraints import LARGEST_BOUND, Constraints
from rcpsp.prepare.constraints.objective import highest_value
from rcpsp.prepare.schedules import Solution

STEPS_A_SECOND = 400_000_000
"""Roughly, on one ordinary core."""

_LONGEST_DESCENT = 4  # the aim is no further below the best value than the gap over this
_STRIDES = 16  # in which the aim goes from the lower bound to the best value


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """
    Attributes:
        most_orders: Of Booleans for pairs that cannot overlap. If more are needed, none is made.
        decay: What a conflict leaves of the literals' scores.
        restart_unit: The fewest conflicts between restarts.
        first_nogoods: How many there are when the worse half is first forgotten.
        more_nogoods: How much that number grows each time.
        depth: Of the search for a nogood's redundant literals.
        patience: The conflicts for one neighbourhood.
        drift: The share of neighbourhoods in which a schedule that is no better is taken.
    """

    most_orders: int = 50_000
    decay: float = 0.95
    restart_unit: int = 100
    first_nogoods: int = 4000
    more_nogoods: int = 200
    depth: int = 3
    patience: int = 50
    drift: float = 0.5


def can_learn(arrays: Arrays) -> bool:
    """Peak loads are the one term that these solvers do not know."""
    return not (arrays.terms and arrays.terms.peak.any())


class _Solver:
    """
    Attributes:
        best: The last schedule that it found itself.
        value: That of `best`, or a little more.
    """

    def __init__(self, search: LearningSearch, constraints: Constraints) -> None:
        self.best: Solution | None = None
        self.value = 0
        self._search, self._constraints = search, constraints

    @property
    def is_done(self) -> bool:
        """Whether there is nothing more to gain. It also gives up if it runs out of memory."""
        return self._search.exhausted or self._search.out_of_memory

    @property
    def steps(self) -> int:
        return self._search.steps

    def interrupt(self) -> None:
        """End the `advance` that another thread is in, or else the next."""
        self._search.interrupt()

    def _turns(self, steps: int, seconds: float, aim: Callable[[], int]) -> Iterator[None]:
        """Search, with a pause whenever there is news."""
        search, stopped = self._search, False
        last_step, deadline = search.steps + steps, time.perf_counter() + seconds
        while not (stopped or self.is_done) and search.steps < last_step:
            left = deadline - time.perf_counter()
            stopped = search.advance(last_step - search.steps, left, aim())
            stopped |= time.perf_counter() >= deadline
            yield

    def _fetch(self) -> Solution:
        values = np.frombuffer(self._search.best_values(), np.intc).astype(np.int64)
        return self._constraints.solution_of(values)


class Learner(_Solver):
    """Finds schedules that end by `last`, each better than the one before, and proves bounds.

    Without `last`, any schedule is sought. With `most_value`, it minimises the makespan of the
    schedules whose objective is no higher. A project with preemption is relaxed, and gets bounds
    but no schedules; it is exact once cut into single periods. With sampled duration ranges, the
    bounds hold for the sampled modes alone.
    """

    def __init__(
        self,
        arrays: Arrays,
        last: int | None = None,
        parameters: Parameters | None = None,
        *,
        most_value: int | None = None,
    ) -> None:
        self._parameters = parameters or Parameters()
        enough = arrays.last_event + arrays.serial_length
        last = enough if last is None else min(last, enough)
        horizon = min(last, LARGEST_BOUND)
        by_value = arrays.terms is not None and most_value is None
        # The bounds have 32 bits, which may hide some schedules.
        self._may_bound = horizon == last if by_value else (most_value or 0) <= LARGEST_BOUND
        self._conclusive = horizon == enough and most_value is None
        if arrays.terms and highest_value(arrays.terms, horizon) > LARGEST_BOUND:
            self._conclusive = False
        self._relaxed = bool(arrays.preemptive.any())
        constraints = Constraints(arrays, max(horizon, 0), self._parameters.most_orders, most_value)
        super().__init__(LearningSearch(constraints, self._parameters), constraints)
        self._search.narrow(0, LARGEST_BOUND if by_value and horizon >= 0 else horizon)

    @property
    def lower_bound(self) -> int:
        """No schedule that is sought has a lower value. At `last + 1`, there is none."""
        return min(self._search.bound, self.last + 1) if self._may_bound else 0

    @property
    def last(self) -> int:
        """Only values up to this are still sought."""
        return self._search.highest

    @property
    def is_infeasible(self) -> bool:
        """Whether it has proved that the project has no schedule at all."""
        return self._conclusive and self._search.exhausted

    def sibling(self) -> Self:
        """Another for the same schedules, which has learnt nothing, and costs far less to make."""
        other = copy(self)
        search = LearningSearch(self._constraints, self._parameters)
        _Solver.__init__(other, search, self._constraints)
        search.narrow(0, self.last)
        return other

    def improver(self, solution: Solution, value: int, seed: int) -> "Improver | None":
        """From a valid schedule, if there is no preemption and it is within the bounds."""
        if self._relaxed or not self._constraints.admits(solution, value):
            return None
        search = NeighbourhoodSearch(self._constraints, self._parameters, seed)
        return Improver(search, self._constraints, solution, value)

    def tell(
        self, *, lower_bound: int = 0, solution: Solution | None = None, value: int | None = None
    ) -> None:
        """Take a proved bound, a schedule to search near, or a `value` that is to be beaten.

        Without an objective, the makespan of the `solution`, which must be valid, is the default.
        """
        if solution is not None:
            self.guide(solution)
            if value is None and not self._constraints.arrays.terms:
                value = int(solution[1].max(initial=0))
        last = self.last if value is None else min(self.last, value - 1)
        self._conclusive &= value is None
        self._search.narrow(min(lower_bound, last + 1), last)

    def guide(self, solution: Solution) -> None:
        """Search near these times and modes, which need not be valid."""
        self._search.follow(self._constraints.values_of(solution))

    def advance(self, steps: int, seconds: float = math.inf, *, from_below: bool = False) -> bool:
        """Search until the steps or the seconds are spent. Returns whether `best` is new.

        `from_below` refutes the values near the lower bound first, which raises it sooner.
        Otherwise, each schedule that is found in one call doubles the improvement that is aimed at.
        """
        search, before = self._search, self.best
        found = found_before = search.found

        def aim() -> int:
            gap = self.last - search.bound
            if from_below:
                return search.bound + gap // _STRIDES
            return self.last - min((1 << found - found_before) - 1, gap // _LONGEST_DESCENT)

        for _ in self._turns(steps, seconds, aim):
            if search.found > found:
                found = search.found
                self.tell(value=search.value)
                if not self._relaxed:
                    self.best, self.value = self._fetch(), search.value
        return self.best is not before


class Improver(_Solver):
    """Improves a schedule by solving one neighbourhood of it after another."""

    def __init__(
        self, search: NeighbourhoodSearch, constraints: Constraints, solution: Solution, value: int
    ) -> None:
        super().__init__(search, constraints)
        self._start_from = search.start_from
        self._start_from(constraints.values_of(solution), value)

    def tell(self, solution: Solution, value: int) -> None:
        """Go on from this valid schedule, if it is better."""
        if value < self._search.value and self._constraints.admits(solution, value):
            self._start_from(self._constraints.values_of(solution), value)

    def advance(self, steps: int, seconds: float = math.inf) -> bool:
        """Search until the steps or the seconds are spent. Returns whether `best` is new."""
        before = self._search.value
        for _ in self._turns(steps, seconds, lambda: LARGEST_BOUND):
            pass
        if self._search.value < before:
            self.best, self.value = self._fetch(), self._search.value
        return self._search.value < before
