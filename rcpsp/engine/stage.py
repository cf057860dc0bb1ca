"""A stage of the default solver: one form of the project, and what its searches share."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcpsp._core.data.instance import Instance
from rcpsp._core.memetic.search import MemeticSearch
from rcpsp.engine.allowance import Limits
from rcpsp.engine.driver import drive, warm_up_from_run
from rcpsp.engine.genetic import build_memetic
from rcpsp.engine.run import Run
from rcpsp.prepare.mode_samples import ModeSamples
from rcpsp.prepare.prepared import Prepared
from rcpsp.prepare.simplification import drop_beyond

_SHORT = 60_000  # schedules


@dataclass
class Stage:
    """
    Attributes:
        instance: That of `prepared`, or a restriction of it, whose bounds are not the project's.
        trusted: As in `drive`.
        population: Of the genetic algorithm, if the caller chose one.
        schedules: How many the stage's limits are likely to buy.
        seeds: Good lists for the genetic algorithm to start from.
        samples: Good modes, for it and for the beam search.
        memory: What a method keeps from one of its turns to the next, under a key of its own.
    """

    run: Run
    instance: Instance
    prepared: Prepared
    trusted: bool
    population: int | None
    schedules: float = 0
    seeds: NDArray[np.intc] | None = None
    samples: ModeSamples | None = None
    memory: dict[object, Any] = field(default_factory=dict)

    @property
    def incumbent(self) -> int | None:
        """The best schedule's makespan, in the arrays' time."""
        best = self.run.best
        return None if best is None else self.instance.arrays.scale.from_periods(best.makespan)

    @property
    def is_short(self) -> bool:
        """Whether the limits leave no time for pilots, and good schedules come before proofs."""
        return self.schedules < _SHORT

    def breed(
        self, limits: Limits, *, population: int | None = None, quick_bound: bool = False
    ) -> MemeticSearch:
        """Run the genetic algorithm from the best schedule and the seeds."""
        run, instance = self.run, self.instance
        search = build_memetic(
            run, instance, self.prepared, limits, population, self.seeds, self.samples
        )
        warm_up_from_run(search, instance, run)
        drive(run, search, self.prepared, trusted=self.trusted, quick_bound=quick_bound)
        return search

    def simplify(self) -> None:
        """Drop the deadlines and windows that no schedule as short as the best can reach."""
        arrays, end = self.instance.arrays, None if self.instance.reversible else self.incumbent
        if end is None or (simpler := drop_beyond(arrays, end)) is arrays:
            return
        restricted, self.instance = self.instance is not self.prepared.instance, Instance(simpler)
        if not restricted:
            self.prepared = replace(self.prepared, instance=self.instance)
