"""Taking out of the best schedule the splits that do not make it better."""

from dataclasses import replace

from rcpsp._core.data.instance import Instance
from rcpsp.engine import periods
from rcpsp.engine.allowance import Allowance, Limits
from rcpsp.engine.stage import Stage
from rcpsp.prepare.parts import cut_into_parts, cuts_of
from rcpsp.prepare.prepared import Prepared
from rcpsp.prepare.schedules import to_solution

_PERIODS_SHARE = 0.7
_SCHEDULES_A_TRY = 60
_SECONDS_AN_ACTIVITY = 2e-5  # that a try takes however few schedules it gets


def rejoin(stage: Stage, limits: Limits) -> None:
    """This goes on after a proof, so each search has a run of its own."""
    run, allowance = stage.run, Allowance.of(stage.run, limits)
    if run.best is None or not run.best.pieces or run.stopped or limits.is_spent:
        return
    if periods.takes(stage):
        aside = _aside(stage)
        periods.rejoin(aside, allowance.left(_PERIODS_SHARE))
        _take_over(stage, aside)
    arrays = stage.instance.arrays
    for activity in sorted(to_solution(arrays, run.best)[3]):
        own = cuts_of(arrays, to_solution(arrays, run.best))[activity]
        # First all its cuts go, and failing that each one alone.
        for dropped in [own, *({cut} for cut in sorted(own) if len(own) > 1)]:
            left = allowance.left()
            if left.is_spent or left.seconds < _SECONDS_AN_ACTIVITY * arrays.size or run.stopped:
                return
            _try_without(stage, activity, dropped, left.at_most(_SCHEDULES_A_TRY))


def _try_without(stage: Stage, activity: int, dropped: set[int], limits: Limits) -> None:
    assert stage.run.best is not None
    arrays = stage.instance.arrays
    solution = to_solution(arrays, stage.run.best)
    cuts, modes = cuts_of(arrays, solution), solution[2].astype(int)
    if not cuts[activity] & dropped or not arrays.meets_budgets(modes):
        return
    cuts[activity] -= dropped
    instance = Instance(cut_into_parts(arrays, modes, cuts))
    prepared = Prepared(instance, int(solution[1].max()), None)
    aside = replace(_aside(stage), instance=instance, prepared=prepared)
    aside.run.initial, aside.run.best = aside.run.best, None
    aside.breed(limits, population=4)
    _take_over(stage, aside)


def _aside(stage: Stage) -> Stage:
    run = stage.run.aside()
    assert stage.run.best is not None
    run.keep(stage.run.best)
    return replace(stage, run=run, trusted=True, seeds=None, samples=None)


def _take_over(stage: Stage, aside: Stage) -> None:
    stage.run.schedules += aside.run.schedules
    if aside.run.best is not None:
        stage.run.keep(aside.run.best, if_valid=not stage.trusted)
