"""Learning solvers that work together on one project, in rounds, and share what they find.

One works up from the lower bound, one down from the best schedule, and the others solve
neighbourhoods of it. Those that have gained most lately get the next round.
"""

import math
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from rcpsp.engine.learning import Improver, Learner, Parameters
from rcpsp.engine.stage import Stage
from rcpsp.engine.workers import new_thread
from rcpsp.prepare.schedules import Solution, to_schedule, to_solution

_MOST_IMPROVERS = 14
_BOUND_PRIORITY = 3  # of the learner that raises the bound, which no other search can do


@dataclass
class Searcher:
    """`idle` counts its steps since it last gained anything, and `priority` divides them."""

    solver: Learner | Improver
    advance: Callable[[int, float], bool]
    priority: int = 1
    idle: int = 0


class Learners:
    """The solvers of one stage, which keep what they have learnt from one turn to the next."""

    def __init__(self, stage: Stage, parameters: Parameters) -> None:
        # The stage keeps this. A reference back would hold all their memory until a collection.
        self._trusted, self._run, self._arrays = stage.trusted, stage.run, stage.instance.arrays
        arrays = self._arrays
        unrestricted = stage.instance is stage.prepared.instance
        self._may_prove = unrestricted and not (arrays.sampled or arrays.rounded)
        self._parameters = parameters
        self._searchers: list[Searcher] = []
        self._told: object = None
        self._start: Solution | None = None  # the best schedule, if these arrays can have it
        self._breaks_tie = False
        self._begin()

    def gap(self) -> tuple[int, int | None]:
        """The bound, and the best value if there is a schedule."""
        return self._bound(), self._value()

    def choose(self, width: int) -> list[Searcher]:
        """Bring the solvers up to date, and choose those of the next round."""
        if self._arrays.terms and self._run.is_optimal and not self._breaks_tie:
            self._breaks_tie = True
            self._begin()
        first = self._searchers[0].solver
        assert isinstance(first, Learner)
        self._tell()
        if first.is_done:
            return []
        if first.steps and len(self._searchers) <= min(max(width, 2), _MOST_IMPROVERS + 1):
            self._add_searcher(first)
        ready = [searcher for searcher in self._searchers if not searcher.solver.is_done]
        return sorted(ready, key=lambda searcher: searcher.idle / searcher.priority)[:width]

    def run_round(self, searchers: Sequence[Searcher], steps: int, seconds: float) -> int:
        """One round. Returns the steps that it took."""
        before = [searcher.solver.steps for searcher in searchers]
        turns = [partial(searcher.advance, steps, seconds) for searcher in searchers]
        _run_side_by_side(turns, self._run.workers)
        spent = [
            searcher.solver.steps - each for searcher, each in zip(searchers, before, strict=True)
        ]
        for searcher, each in zip(searchers, spent, strict=True):
            searcher.idle += each + 1
        return sum(spent)

    def report(self, searchers: Sequence[Searcher]) -> None:
        """Give the run what the searchers found."""
        run, scale = self._run, self._arrays.scale
        for searcher in searchers:
            solver, before = searcher.solver, self.gap()
            if solver.best is not None and (before[1] is None or solver.value < before[1]):
                schedule = to_schedule(self._arrays, solver.best)
                run.keep(schedule, if_valid=not self._trusted)
            if self._may_prove and isinstance(solver, Learner):
                if solver.is_infeasible and run.best is None:
                    run.refute()
                elif self._breaks_tie:
                    run.tie_bound = max(run.tie_bound, scale.to_finish(solver.lower_bound))
                elif self._arrays.terms:
                    run.raise_value_bound(solver.lower_bound)
                else:
                    run.lower_bound = max(run.lower_bound, scale.to_finish(solver.lower_bound))
            if self.gap() != before:
                searcher.idle = 0

    def _begin(self) -> None:
        """Once the value is proved least, the makespan is minimised among such schedules."""
        run, last = self._run, self._run.latest_finish
        learner = Learner(
            self._arrays,
            None if last is None else self._arrays.scale.from_periods(last),
            self._parameters,
            most_value=int(run.best_value / run.step) if self._breaks_tie and run.step else None,
        )
        advance = partial(learner.advance, from_below=self._may_prove)
        self._searchers = [Searcher(learner, advance, _BOUND_PRIORITY)]
        self._told = None

    def _add_searcher(self, first: Learner) -> None:
        """One a round, so that a project that is soon proved does not pay for the others."""
        solver: Learner | Improver | None = None
        if len(self._searchers) == 1:
            solver, self._told = first.sibling(), None
        elif self._start:
            seed = (self._run.seed + len(self._searchers)) % 2**64
            solver = first.improver(self._start, self._value() or 0, seed)
        if solver:
            self._searchers.append(Searcher(solver, solver.advance))
            self._tell()

    def _tell(self) -> None:
        run, value, solution = self._run, self._value(), None
        if run.best is not None and run.best is not self._told:
            self._told, solution = run.best, to_solution(self._arrays, run.best)
            self._start = solution if self._is_faithful(solution) else None
        for searcher in self._searchers:
            if isinstance(searcher.solver, Learner):
                bound = self._bound() if self._may_prove else 0
                searcher.solver.tell(lower_bound=bound, solution=solution, value=value)
            elif solution and self._start and value is not None:
                searcher.solver.tell(solution, value)

    def _is_faithful(self, solution: Solution) -> bool:
        """A schedule from outside may use a mode or a time that the arrays have ruled out."""
        best, again = self._run.best, to_schedule(self._arrays, solution)
        assert best is not None
        same = (again.starts == best.starts) & (again.finishes == best.finishes)
        same = (same | (best.starts == best.finishes)) & (again.modes == best.modes)
        return bool(np.all(same)) and not (best.pieces or self._arrays.rounded)

    def _value(self) -> int | None:
        run = self._run
        if run.best is None or run.step is None or self._breaks_tie:
            return None if run.best is None else self._arrays.scale.from_periods(run.best.makespan)
        return math.ceil(run.best_value / run.step)

    def _bound(self) -> int:
        run = self._run
        if self._arrays.terms and not self._breaks_tie:
            return int(run.bound_in_steps)
        return self._arrays.scale.from_periods(max(run.lower_bound, run.tie_bound))


def _run_side_by_side(turns: Sequence[Callable[[], object]], workers: int) -> None:
    """Any that has no worker, or whose thread cannot start, runs on this one."""
    threads: list[threading.Thread] = []
    own = list(turns[:1])
    for turn in turns[1:]:
        thread = new_thread(turn)
        try:
            if len(threads) + 1 < workers:
                thread.start()
        except RuntimeError:
            workers = 1
        if thread.ident is None:
            own.append(turn)
        else:
            threads.append(thread)
    try:
        for turn in own:
            turn()
    finally:
        for thread in threads:
            thread.join()
