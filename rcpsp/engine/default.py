"""The default solver's stages. With preemption, each may split more than the last."""

from dataclasses import replace

import numpy as np

from rcpsp._core.data.instance import Instance
from rcpsp.engine import interleaving, periods, portfolio
from rcpsp.engine.allowance import Allowance
from rcpsp.engine.rejoining import rejoin
from rcpsp.engine.run import Run
from rcpsp.engine.stage import Stage
from rcpsp.prepare.prepared import Prepared
from rcpsp.prepare.timeline import finish_to_start

# Each is a share of what the stages before it have left.
_WHOLE_SHARE = 0.45
_PERIODS_SHARE = 0.88
_SPLITTING_SHARE = 0.35
_INTERLEAVING_SHARE = 0.8
_REJOINING_SHARE = 0.07  # of all, at most


def search(
    run: Run, prepared: Prepared, share: float, trusted: bool, population: int | None = None
) -> None:
    """A later stage counts only if it does better, so splitting is used only where it pays."""
    stage = Stage(run, prepared.instance, prepared, trusted, population)
    allowance, arrays = Allowance(run, share), prepared.arrays
    if not arrays.preemptive.any():
        portfolio.spend(stage, allowance.left())
        return
    for_rejoining = allowance.left(_REJOINING_SHARE)
    whole = finish_to_start(replace(arrays, preemptive=np.zeros_like(arrays.preemptive)))
    unsplit = replace(stage, instance=Instance(whole), memory={})
    portfolio.spend(unsplit, allowance.left(_WHOLE_SHARE))
    stage.simplify()
    if not run.is_over and periods.takes(stage):
        periods.shorten(stage, allowance.left(_PERIODS_SHARE))
    rest = Allowance.of(run, allowance.left().less(for_rejoining))
    portfolio.spend(stage, rest.left(_SPLITTING_SHARE))
    interleaving.spend(stage, rest.left(_INTERLEAVING_SHARE if periods.takes(stage) else 1))
    if not run.is_over and periods.takes(stage):
        periods.shorten(stage, rest.left())
    rejoin(stage, allowance.left().within(for_rejoining))
