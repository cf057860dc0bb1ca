"""How the default solver spends a budget on one instance: which searches run, and for how long."""

from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from rcpsp._core.data.instance import Instance
from rcpsp._core.memetic.search import MemeticSearch
from rcpsp.engine.allowance import Allowance, Limits
from rcpsp.engine.beam import build_beam
from rcpsp.engine.decomposition import pack_blocks
from rcpsp.engine.driver import drive, warm_up_from_run
from rcpsp.engine.genetic import build_memetic
from rcpsp.engine.proving import raise_lower_bound
from rcpsp.engine.run import Run
from rcpsp.prepare.prepared import Prepared, fix_modes

_Lists: TypeAlias = NDArray[np.intc]

_PILOT_SHARE = 0.025
_LONGEST_PILOT = 20_000  # schedules
_BEAM_SHARE = 0.85  # at most
_MODES_SHARE = 0.87
_SMALLEST_WITH_MODES = 40  # activities; with fewer, the genetic algorithm packs as well
_FEWEST_SCHEDULES = 100  # a sweep of width 1 costs about ten
_FEWEST_WITH_MODES = 2000
_LARGEST_WHOLE = 2000  # activities
_MOST_RESOURCES = 256
_CROWDED = 1.3  # critical paths; in a shorter schedule, the links between blocks matter too much


@dataclass(frozen=True)
class Stage:
    """`instance` is that of `prepared`, perhaps without splitting. `trusted` is as in `drive`."""

    run: Run
    instance: Instance
    prepared: Prepared
    trusted: bool
    population: int | None

    def spend(self, share: float) -> None:
        """The genetic algorithm, and in a plain project a beam search between two runs of it."""
        run, arrays = self.run, self.instance.arrays
        allowance, seeds = Allowance(run, share), None
        schedules = allowance.left().expected_schedules(self.instance, run.workers)
        sweepable = self.instance.plain and len(arrays.resource_ids) <= _MOST_RESOURCES
        if sweepable and schedules >= _FEWEST_SCHEDULES and not run.is_over:
            if arrays.size > _LARGEST_WHOLE:
                self._pack_in_blocks(allowance)
            elif not arrays.multi_mode:
                seeds = self._seed_by_beam(allowance, schedules)
            elif arrays.size >= _SMALLEST_WITH_MODES and schedules >= _FEWEST_WITH_MODES:
                self._pack_best_modes(allowance)
        if not run.is_over:
            self._breed(allowance.left(), seeds)

    def _seed_by_beam(self, allowance: Allowance, schedules: float) -> _Lists | None:
        """A short genetic run ends an easy project, and shows the beam search what to beat."""
        run = self.run
        brief = allowance.left().at_most(min(20 + int(_PILOT_SHARE * schedules), _LONGEST_PILOT))
        incumbent = replace(self, population=None)._breed(brief, quick_bound=True).makespan
        if not (run.bounded or run.is_over):
            raise_lower_bound(run, self.prepared, incumbent)
        if run.is_over or not incumbent:
            return None
        beam = build_beam(
            run, self.instance, allowance.left(_BEAM_SHARE), incumbent, must_improve=True
        )
        drive(run, beam, self.prepared, trusted=self.trusted)
        return beam.lists()

    def _pack_in_blocks(self, allowance: Allowance) -> None:
        run, instance = self.run, self.instance
        if instance.arrays.multi_mode:
            return
        first = replace(self, population=2)._breed(allowance.left().at_most(1)).makespan
        if run.is_over or not first or first < _CROWDED * max(instance.tails()):
            return
        stretch = first / self.prepared.lower_bound
        order = pack_blocks(run, instance, allowance.left(_BEAM_SHARE), stretch)
        # With no warm start, the list is the first schedule, which is made however late it is.
        brief = allowance.left().at_most(1)
        search = build_memetic(run, instance, self.prepared, brief, 2, order[None])
        drive(run, search, self.prepared, trusted=self.trusted)

    def _pack_best_modes(self, allowance: Allowance) -> None:
        """The beam search cannot choose modes, so it comes late, and takes the best found."""
        run, bred = self.run, self._breed(allowance.left(_MODES_SHARE))
        if run.is_over or bred.makespan is None:
            return
        fixed = fix_modes(self.instance.arrays, bred.best_solution()[2])
        if fixed.lower_bound < bred.makespan:
            beam = build_beam(
                run, fixed.instance, allowance.left(), bred.makespan, must_improve=False
            )
            drive(run, beam, fixed, trusted=self.trusted)

    def _breed(
        self, limits: Limits, seeds: _Lists | None = None, *, quick_bound: bool = False
    ) -> MemeticSearch:
        run, instance = self.run, self.instance
        search = build_memetic(run, instance, self.prepared, limits, self.population, seeds)
        warm_up_from_run(search, instance, run)
        drive(run, search, self.prepared, trusted=self.trusted, quick_bound=quick_bound)
        return search
