"""The default solver."""

from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from rcpsp._core.instance import Instance
from rcpsp._core.search.memetic import MemeticSearch
from rcpsp.prepare.prepared import Prepared, fix_modes
from rcpsp.prepare.schedules import to_hints, to_schedule
from rcpsp.prepare.units import cut_into_parts
from rcpsp.solvers.base import MOST_MEMBERS, Solver
from rcpsp.solvers.beam import build_beam, suits_beam
from rcpsp.solvers.driver import drive, warm_up, warm_up_from_run
from rcpsp.solvers.limits import Allowance, Limits
from rcpsp.solvers.proving import raise_lower_bound
from rcpsp.solvers.recipe import choose_recipe, price_modes
from rcpsp.solvers.run import Run

_PILOT_SHARE = 0.025
_LONGEST_PILOT = 20_000  # schedules
_BEAM_SHARE = 0.85  # at most
_MODES_SHARE = 0.87
_MOST_PARTS = 600
_PLACINGS_A_THREAD = 1000  # in a generation; with fewer, handing work over costs more than it saves


@dataclass(frozen=True, kw_only=True)
class Memetic(Solver):
    """A genetic algorithm with justification, whose survivors keep a shrinking distance apart.

    Attributes:
        population: By default it follows the size of the project and the limits.
    """

    name: ClassVar[str] = "memetic"

    population: int | None = None

    def __post_init__(self) -> None:
        self._check_whole("population", 2, MOST_MEMBERS, optional=True)

    def _search(self, run: Run, prepared: Prepared, share: float, trusted: bool) -> None:
        """With preemption, each stage may split more than the last, and must do better to count."""
        arrays = prepared.arrays
        if not arrays.preemptive.any():
            self._stage(run, prepared.instance, prepared, share, trusted)
            return
        whole = Instance(replace(arrays, preemptive=np.zeros_like(arrays.preemptive)))
        self._stage(run, whole, prepared, 0.15 * share, trusted)
        self._stage(run, prepared.instance, prepared, 0.55 * share, trusted)
        if not run.is_over:
            self._interleave(run, prepared, share, trusted)

    def _stage(
        self, run: Run, instance: Instance, prepared: Prepared, share: float, trusted: bool
    ) -> None:
        """The genetic algorithm, and where that applies a beam search between two runs of it."""
        allowance, seeds = Allowance(run, share), None
        schedules = allowance.left().expected_schedules(instance, run.workers)
        if suits_beam(instance, schedules) and not run.is_over:
            if instance.arrays.multi_mode:
                self._pack_best_modes(run, instance, prepared, allowance, trusted)
            else:
                seeds = self._scout(run, instance, prepared, allowance, trusted)
        if not run.is_over:
            self._breed(run, instance, prepared, allowance.left(), trusted, seeds=seeds)

    def _scout(
        self, run: Run, instance: Instance, prepared: Prepared, allowance: Allowance, trusted: bool
    ) -> NDArray[np.intc] | None:
        """A short genetic run ends an easy project, and shows the beam search what to beat."""
        limits = allowance.left()
        schedules = 20 + int(_PILOT_SHARE * limits.expected_schedules(instance, run.workers))
        most = min(limits.max_schedules or _LONGEST_PILOT, _LONGEST_PILOT)
        brief = replace(limits, max_schedules=min(schedules, most))
        rival = Memetic()._breed(run, instance, prepared, brief, trusted, quick_bound=True).makespan
        if not (run.bounded or run.is_over):
            raise_lower_bound(run, prepared, rival)
        if run.is_over or not rival:
            return None
        beam = build_beam(run, instance, allowance.left(_BEAM_SHARE), rival, on_trial=True)
        drive(run, beam, prepared, trusted=trusted)
        return beam.lists()

    def _pack_best_modes(
        self, run: Run, instance: Instance, prepared: Prepared, allowance: Allowance, trusted: bool
    ) -> None:
        """The beam search cannot choose modes, so it comes late, and takes the best found."""
        bred = self._breed(run, instance, prepared, allowance.left(_MODES_SHARE), trusted)
        if run.is_over or bred.makespan is None:
            return
        fixed = fix_modes(instance.arrays, bred.best_plan()[2])
        if fixed.lower_bound < bred.makespan:
            beam = build_beam(run, fixed.instance, allowance.left(), bred.makespan, on_trial=False)
            drive(run, beam, fixed, trusted=trusted)

    def _breed(
        self,
        run: Run,
        instance: Instance,
        prepared: Prepared,
        limits: Limits,
        trusted: bool,
        *,
        seeds: NDArray[np.intc] | None = None,
        quick_bound: bool = False,
    ) -> MemeticSearch:
        search = self._build(run, instance, prepared, limits, seeds)
        warm_up_from_run(search, instance, run)
        drive(run, search, prepared, trusted=trusted, quick_bound=quick_bound)
        return search

    def _interleave(self, run: Run, prepared: Prepared, share: float, trusted: bool) -> None:
        arrays = prepared.arrays
        most = (_MOST_PARTS - arrays.size) // int(arrays.preemptive.sum()) + 1
        if most < 2 or (run.best is None and arrays.multi_mode):
            self._stage(run, prepared.instance, prepared, share, trusted)
            return
        keys, modes = to_hints(arrays, run.best) if run.best else (None, arrays.owner)
        parts = cut_into_parts(arrays, modes, min(most, 10))
        instance = Instance(parts.arrays)
        search = self._build(run, instance, prepared, Allowance(run, share).left())
        if keys is not None:
            warm_up(search, instance, parts.priorities(keys), parts.arrays.owner)
        drive(
            run,
            search,
            prepared,
            convert=lambda arrays, plan: to_schedule(arrays, parts.join(plan)),
            trusted=trusted,
        )

    def _build(
        self,
        run: Run,
        instance: Instance,
        prepared: Prepared,
        limits: Limits,
        seeds: NDArray[np.intc] | None = None,
    ) -> MemeticSearch:
        arrays = instance.arrays
        recipe = choose_recipe(arrays, limits.expected_schedules(instance, run.workers))
        recipe["population"] = population = self.population or int(recipe["population"])
        useful = min(population // 4, population * arrays.size // _PLACINGS_A_THREAD)
        work, price = price_modes(arrays, prepared.lower_bound)
        thrifty = prepared.thrifty if arrays.multi_mode else None
        return MemeticSearch(
            *limits.arguments(instance, run),
            recipe=recipe,
            work=work.tolist(),
            price=price.tolist(),
            thrifty=None if thrifty is None else thrifty.tolist(),
            scale=prepared.lower_bound,
            seeds=None if seeds is None else seeds[:population],
            workers=max(1, min(run.workers, useful)),
            paced_by_time=limits.paced_by_time(instance),
        )
