"""The default solver's stages."""

from dataclasses import replace

import numpy as np

from rcpsp._core.data.instance import Instance
from rcpsp.engine import portfolio
from rcpsp.engine.allowance import Allowance
from rcpsp.engine.driver import drive, warm_up
from rcpsp.engine.genetic import build_memetic
from rcpsp.engine.run import Run
from rcpsp.engine.stage import Stage
from rcpsp.prepare.parts import cut_into_parts
from rcpsp.prepare.prepared import Prepared
from rcpsp.prepare.schedules import to_hints, to_schedule

_MOST_PARTS = 600


def search(
    run: Run, prepared: Prepared, share: float, trusted: bool, population: int | None = None
) -> None:
    """With preemption, each stage may split more than the last, and must do better to count."""
    arrays = prepared.arrays
    stage = Stage(run, prepared.instance, prepared, trusted, population)
    if not arrays.preemptive.any():
        portfolio.spend(stage, share)
        return
    whole = Instance(replace(arrays, preemptive=np.zeros_like(arrays.preemptive)))
    portfolio.spend(replace(stage, instance=whole, memory={}), 0.15 * share)
    portfolio.spend(stage, 0.55 * share)
    if not run.is_over:
        _interleave(stage, share)


def _interleave(stage: Stage, share: float) -> None:
    run, prepared, arrays = stage.run, stage.prepared, stage.prepared.arrays
    most = (_MOST_PARTS - arrays.size) // int(arrays.preemptive.sum()) + 1
    if most < 2 or (run.best is None and arrays.multi_mode):
        portfolio.spend(stage, share)
        return
    keys, modes = to_hints(arrays, run.best) if run.best else (None, arrays.owner)
    parts = cut_into_parts(arrays, modes, min(most, 10))
    instance = Instance(parts.arrays)
    search = build_memetic(run, instance, prepared, Allowance(run, share).left(), stage.population)
    if keys is not None:
        warm_up(search, instance, parts.priorities(keys), parts.arrays.owner)
    drive(
        run,
        search,
        prepared,
        convert=lambda arrays, solution: to_schedule(arrays, parts.join(solution)),
        trusted=stage.trusted,
    )
