"""The exact solver that learns nogoods, to be run in slices or on a thread beside a heuristic.

All times are those of the arrays. A value is the makespan, or else the objective in its `step`.
One thread at a time may use a solver, but any may call `interrupt`. The same calls give the same
results, unless a limit of seconds or an interrupt cuts one short.
"""

import math
import time
from dataclasses import dataclass

import numpy as np

from rcpsp._core.learning.neighbourhoods import NeighbourhoodSearch
from rcpsp._core.learning.search import LearningSearch
from rcpsp.prepare.arrays import Arrays
from rcpsp.prepare.constraints import LARGEST_BOUND, Constraints
from rcpsp.prepare.constraints.objective import highest_value
from rcpsp.prepare.parts import cut_into_parts
from rcpsp.prepare.schedules import Solution

STEPS_A_SECOND = 400_000_000
"""Roughly, on one ordinary core."""

_STRIDES = 16  # in which the aim goes from the lower bound to the best value
_MOST_PARTS = 300  # of one period, into which preemptive activities are cut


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
    """

    most_orders: int = 50_000
    decay: float = 0.95
    restart_unit: int = 100
    first_nogoods: int = 4000
    more_nogoods: int = 200
    depth: int = 3
    patience: int = 50
    policy: int = 0


def can_learn(arrays: Arrays) -> bool:
    """Peak loads are the one term that these solvers do not know."""
    return not (arrays.terms and arrays.terms.peak.any())


class Learner:
    """Finds schedules that end by `last`, each better than the one before, and proves bounds.

    Without `last`, any schedule is sought. A large or multi-mode project with preemption is
    relaxed, and gets bounds but no schedules. With sampled duration ranges, the bounds hold for the
    sampled modes alone.

    Attributes:
        best: The last schedule that it found itself.
    """

    def __init__(
        self, arrays: Arrays, last: int | None = None, parameters: Parameters | None = None
    ) -> None:
        parameters = parameters or Parameters()
        self.best: Solution | None = None
        enough = arrays.last_event + arrays.serial_length
        horizon = min(enough if last is None else last, LARGEST_BOUND)
        self._terms = arrays.terms
        self._sees_all = horizon >= enough
        # Whether to find no schedule is to show that there is none.
        self._conclusive = self._sees_all and not (
            arrays.terms and highest_value(arrays.terms, horizon) > LARGEST_BOUND
        )
        self._parts = None
        if arrays.preemptive.any() and not arrays.multi_mode:
            count = np.where(arrays.preemptive, arrays.duration, 1).sum()
            if count <= _MOST_PARTS:
                self._parts = cut_into_parts(arrays, arrays.owner, _MOST_PARTS)
                arrays = self._parts.arrays
        self._relaxed = bool(arrays.preemptive.any())
        self._constraints = Constraints(arrays, max(horizon, 0), parameters.most_orders)
        self._search = LearningSearch(self._constraints, parameters)
        self._search.narrow(0, LARGEST_BOUND if horizon >= 0 and arrays.terms else horizon)

    @property
    def lower_bound(self) -> int:
        """No schedule has a lower value. It is at most `last + 1`, which then proves the best.

        With an objective, it is 0 unless every schedule was sought.
        """
        return min(self._search.bound, self.last + 1) if self._sees_all or not self._terms else 0

    @property
    def last(self) -> int:
        """Only values up to this are still sought."""
        return self._search.highest

    @property
    def is_infeasible(self) -> bool:
        """Whether it has proved that the project has no schedule at all."""
        return self._conclusive and self._search.exhausted

    @property
    def is_done(self) -> bool:
        """Whether there is nothing more to gain. It also gives up if it runs out of memory."""
        return self._search.exhausted or self._search.out_of_memory

    @property
    def steps(self) -> int:
        return self._search.steps

    def tell(
        self, *, lower_bound: int = 0, solution: Solution | None = None, value: int | None = None
    ) -> None:
        """Take a proved bound, a schedule to search near, or a `value` that is to be beaten.

        Without an objective, the makespan of the `solution`, which must be valid, is the default.
        """
        if solution is not None:
            self.guide(solution)
            if value is None and not self._terms:
                value = int(solution[1].max(initial=0))
        last = self.last if value is None else min(self.last, value - 1)
        self._conclusive &= value is None
        self._search.narrow(min(lower_bound, last + 1), last)

    def guide(self, solution: Solution) -> None:
        """Search near these times and modes, which need not be valid."""
        if self._parts:
            starts = self._parts.priorities(solution[0].astype(float)).astype(np.int64)
            solution = (starts, starts + 1, np.arange(len(starts), dtype=np.intc), {})
        self._search.follow(self._constraints.values_of(solution))

    def interrupt(self) -> None:
        """End the `advance` that another thread is in, or else the next."""
        self._search.interrupt()

    def advance(self, steps: int, seconds: float = math.inf, *, from_below: bool = False) -> bool:
        """Search until the steps or the seconds are spent. Returns whether `best` is new.

        `from_below` refutes the values near the lower bound first, which raises it sooner.
        """
        search, before = self._search, self.best
        last_step, deadline = search.steps + steps, time.perf_counter() + seconds
        stopped = False
        while not (stopped or self.is_done) and search.steps < last_step:
            aim, found = self.last, search.found
            if from_below:
                aim = search.bound + (self.last - search.bound) // _STRIDES
            stopped = search.advance(last_step - search.steps, deadline - time.perf_counter(), aim)
            stopped |= time.perf_counter() >= deadline
            if search.found > found:
                self.tell(value=search.value)
                if not self._relaxed:
                    self.best = _best_of(search, self._constraints)
                    self.best = self._parts.join(self.best) if self._parts else self.best
        return self.best is not before


class Improver:
    """Improves a valid schedule, without splitting, by solving one neighbourhood after another.

    Attributes:
        best: The best schedule that it has been given or has found.
    """

    def __init__(
        self,
        arrays: Arrays,
        solution: Solution,
        value: int,
        seed: int,
        parameters: Parameters | None = None,
    ) -> None:
        """The schedule's end and `value` must be at most `LARGEST_BOUND`."""
        parameters = parameters or Parameters()
        horizon = int(solution[1].max(initial=0))
        if arrays.terms:
            horizon = min(2 * horizon, LARGEST_BOUND)
        self.best = solution
        self._horizon = horizon
        self._constraints = Constraints(arrays, horizon, parameters.most_orders)
        self._search = NeighbourhoodSearch(self._constraints, parameters, seed)
        self._search.start_from(self._constraints.values_of(solution), value)

    @property
    def value(self) -> int:
        return self._search.value

    @property
    def is_done(self) -> bool:
        return self._search.exhausted or self._search.out_of_memory

    @property
    def steps(self) -> int:
        return self._search.steps

    def tell(self, solution: Solution, value: int) -> None:
        """Go on from this valid schedule, if it is better."""
        if value < self.value and solution[1].max(initial=0) <= self._horizon:
            self.best = solution
            self._search.start_from(self._constraints.values_of(solution), value)

    def interrupt(self) -> None:
        """End the `advance` that another thread is in, or else the next."""
        self._search.interrupt()

    def advance(self, steps: int, seconds: float = math.inf) -> bool:
        """Search until the steps or the seconds are spent. Returns whether `best` is new."""
        search, before = self._search, self.value
        last_step, deadline = search.steps + steps, time.perf_counter() + seconds
        stopped = False
        while not (stopped or self.is_done) and search.steps < last_step:
            stopped = search.advance(last_step - search.steps, deadline - time.perf_counter())
            stopped |= time.perf_counter() >= deadline
        if self.value < before:
            self.best = _best_of(search, self._constraints)
        return self.value < before


def _best_of(search: LearningSearch, constraints: Constraints) -> Solution:
    return constraints.solution_of(np.frombuffer(search.best_values(), np.intc).astype(np.int64))
