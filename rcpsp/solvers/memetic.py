"""The default solver."""

from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from rcpsp._core.instance import Instance
from rcpsp._core.search.memetic import MemeticSearch
from rcpsp.prepare.arrays import Longs
from rcpsp.prepare.prepared import Prepared
from rcpsp.prepare.schedules import to_hints, to_schedule
from rcpsp.prepare.units import cut_into_parts
from rcpsp.solvers.base import MOST_MEMBERS, Solver
from rcpsp.solvers.driver import Limits, drive, warm_up, warm_up_from_run
from rcpsp.solvers.recipe import choose_recipe, price_modes
from rcpsp.solvers.run import Run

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
        if not run.is_over:
            search, workers = self._build(run, instance, prepared, prepared.thrifty, share)
            warm_up_from_run(search, instance, run)
            drive(run, search, prepared, workers=workers, trusted=trusted)

    def _interleave(self, run: Run, prepared: Prepared, share: float, trusted: bool) -> None:
        arrays = prepared.arrays
        most = (_MOST_PARTS - arrays.size) // int(arrays.preemptive.sum()) + 1
        if most < 2 or (run.best is None and arrays.multi_mode):
            self._stage(run, prepared.instance, prepared, share, trusted)
            return
        keys, modes = to_hints(arrays, run.best) if run.best else (None, arrays.owner)
        parts = cut_into_parts(arrays, modes, min(most, 10))
        instance = Instance(parts.arrays)
        search, workers = self._build(run, instance, prepared, None, share)
        if keys is not None:
            warm_up(search, instance, parts.priorities(keys), parts.arrays.owner)
        drive(
            run,
            search,
            prepared,
            workers=workers,
            convert=lambda arrays, plan: to_schedule(arrays, parts.join(plan)),
            trusted=trusted,
        )

    def _build(
        self, run: Run, instance: Instance, prepared: Prepared, thrifty: Longs | None, share: float
    ) -> tuple[MemeticSearch, int]:
        limits = Limits.of(run, share)
        recipe = choose_recipe(instance, limits, run.workers)
        recipe["population"] = population = self.population or int(recipe["population"])
        useful = min(population // 4, population * instance.arrays.size // _PLACINGS_A_THREAD)
        workers = max(1, min(run.workers, useful))
        work, price = price_modes(instance.arrays, prepared.lower_bound)
        search = MemeticSearch(
            *limits.arguments(instance, run),
            recipe=recipe,
            work=work.tolist(),
            price=price.tolist(),
            thrifty=None if thrifty is None else thrifty.tolist(),
            scale=prepared.lower_bound,
            workers=workers,
        )
        return search, workers
