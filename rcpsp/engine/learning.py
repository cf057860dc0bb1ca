"""The exact solver that learns nogoods, to be run in slices or on a thread beside a heuristic."""

import math
import time
from dataclasses import dataclass

import numpy as np

from rcpsp._core.learning.search import LearningSearch
from rcpsp.prepare.arrays import Arrays
from rcpsp.prepare.constraints import LONGEST_HORIZON, Constraints
from rcpsp.prepare.schedules import Solution

STEPS_A_SECOND = 400_000_000
"""Roughly, on one ordinary core."""

_STRIDES = 16  # in which the aim goes from the lower bound to the best makespan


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
    """

    most_orders: int = 50_000
    decay: float = 0.95
    restart_unit: int = 100
    first_nogoods: int = 4000
    more_nogoods: int = 200
    depth: int = 3
    policy: int = 1


class Learner:
    """Finds schedules that end by `last`, each shorter than the one before, and proves bounds.

    All times are those of the arrays. Without `last`, any schedule is sought. One thread at a time may
    use it, but any may call `interrupt`. The same calls give the same results, unless a limit of
    seconds or an interrupt cuts one short.

    With preemptive activities it solves a relaxation, and gives bounds but no schedules. With
    sampled duration ranges, its bounds hold for the sampled modes alone.

    Attributes:
        best: The last schedule that it found itself.
        last: Only schedules that end by then are still sought.
    """

    def __init__(
        self, arrays: Arrays, last: int | None = None, parameters: Parameters | None = None
    ) -> None:
        parameters = parameters or Parameters()
        enough = arrays.last_event + arrays.serial_length
        self.last = min(enough if last is None else last, LONGEST_HORIZON)
        self.best: Solution | None = None
        self._conclusive = self.last >= enough  # whether no schedule by `last` means none at all
        self._relaxed = bool(arrays.preemptive.any())
        self._constraints = Constraints(arrays, max(self.last, 0), parameters.most_orders)
        self._search = LearningSearch(self._constraints, parameters)
        self._search.narrow(0, self.last)

    @property
    def lower_bound(self) -> int:
        """No schedule ends earlier. At most `last + 1`, which proves a schedule that ends then."""
        return min(self._search.lower_bound, self.last + 1)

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

    def tell(self, *, lower_bound: int = 0, solution: Solution | None = None) -> None:
        """Take a proved bound, or a valid schedule, which is to be beaten and guides the search."""
        if solution is not None:
            self.last = min(self.last, int(solution[1].max(initial=0)) - 1)
            self._conclusive = False
            self.guide(solution)
        self._search.narrow(min(lower_bound, self.last + 1), self.last)

    def guide(self, solution: Solution) -> None:
        """Search near these times and modes, which need not be valid."""
        self._search.follow(self._constraints.values_of(solution))

    def interrupt(self) -> None:
        """End the `advance` that another thread is in."""
        self._search.interrupt()

    def advance(self, steps: int, seconds: float = math.inf, *, from_below: bool = False) -> bool:
        """Search until the steps or the seconds are spent. Returns whether `best` is new.

        `from_below` refutes the makespans near the lower bound first, which raises it sooner.
        """
        search, before = self._search, self.best
        last_step, deadline = search.steps + steps, time.perf_counter() + seconds
        interrupts = search.interrupts
        while not self.is_done and search.steps < last_step and search.interrupts == interrupts:
            aim, found = self.last, search.found
            if from_below:
                aim = self.lower_bound + (self.last - self.lower_bound) // _STRIDES
            search.advance(last_step - search.steps, deadline - time.perf_counter(), aim)
            if search.found > found:
                solution = self._constraints.solution_of(np.array(search.best_bounds()))
                self.best = None if self._relaxed else solution
                self.tell(solution=solution)
            if time.perf_counter() >= deadline:
                break
        return self.best is not before
