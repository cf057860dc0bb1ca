"""The default solver's searches, and how they share its limits.

Each method says which stages it can take. It is offered a share of what is left, and returns early
when it is not paying, so the time that it leaves goes to those after it.
"""

from collections.abc import Callable
from dataclasses import dataclass

from rcpsp.engine import exact, modes, packing, sequencing
from rcpsp.engine.allowance import Allowance, Limits
from rcpsp.engine.lags import annealing, first_schedule
from rcpsp.engine.stage import Stage


@dataclass(frozen=True)
class Method:
    takes: Callable[[Stage], bool]
    spend: Callable[[Stage, Limits], object]
    share: float = 1.0


def _may_simplify(stage: Stage) -> bool:
    """Whether a first schedule may show that some deadlines or windows do not matter."""
    return stage.run.best is None and stage.instance.lean and not stage.instance.reversible


def _first_schedule(stage: Stage, limits: Limits) -> None:
    stage.breed(limits.at_most(1), population=2, quick_bound=True)


def _has_maximum_lags(stage: Stage) -> bool:
    return len(stage.instance.arrays.max_links) > 0 and exact.takes(stage)


def _breed(stage: Stage, limits: Limits) -> None:
    stage.breed(limits, population=stage.population)


METHODS = (
    Method(first_schedule.takes, first_schedule.spend),
    Method(annealing.takes, annealing.spend),
    Method(modes.takes, modes.spend),
    Method(_may_simplify, _first_schedule),
    Method(sequencing.leads, sequencing.pilot, 0.1),
    Method(packing.comes_first, packing.spend),
    Method(exact.takes, exact.spend, 0.7),
    Method(sequencing.leads, sequencing.spend),
    Method(packing.takes, packing.spend),
    Method(_has_maximum_lags, exact.spend_all, 0.5),
    Method(sequencing.takes, sequencing.spend),
    Method(lambda _: True, _breed),
)


def spend(stage: Stage, limits: Limits) -> None:
    """However short the time, one schedule is tried if none has been."""
    run, allowance = stage.run, Allowance.of(stage.run, limits)
    stage.schedules = allowance.left().expected_schedules(stage.instance, run.workers)
    for method in METHODS:
        if run.is_over or (run.has_tried and allowance.left().is_spent):
            return
        stage.simplify()
        if method.takes(stage):
            method.spend(stage, allowance.left(method.share))
