"""The share of a run that goes to a stronger lower bound."""

import math

from rcpsp._core.bounds.prover import Prover
from rcpsp._core.data.instance import Instance
from rcpsp.engine.run import Run
from rcpsp.prepare.prepared import Prepared
from rcpsp.prepare.timetables import without_timetables

# Effort is counted in simple steps and not timed, so that a run repeats exactly.
_STEPS_A_SECOND = 20_000_000  # of the time limit: about 3% of it
_STEPS_A_PLACING = 4
_FEWEST_STEPS = 20_000
_QUICK_SHARE = 0.05
_AMPLE_STEPS = 20_000_000  # past these, effort grows at a quarter of the rate
_STEPS_A_SLICE = 5_000_000
_ENDLESS_STEPS = 1 << 60
_RESERVE = 8  # times the effort, for the one rule that is all or nothing
_MOST_RESERVE = 200_000_000
_MOST_STEPS = 100_000_000  # Ctrl-C has to wait for them


def raise_lower_bound(
    run: Run, prepared: Prepared, makespan: int | None, *, quick: bool = False
) -> None:
    """`makespan`, in the arrays' time, is that of some schedule, if one is known.

    A `quick` try is for when a better schedule may soon make the rest of the effort needless.
    """
    run.bounded = not quick
    arrays = prepared.arrays
    low = arrays.scale.from_periods(run.lower_bound)
    if arrays.sampled or makespan == low:
        return
    effort = _effort(run, arrays.size) * (_QUICK_SHARE if quick else 1)
    # If there is a schedule at all, there is one that ends before `beyond`.
    beyond = arrays.last_event + arrays.serial_length + 1
    high = beyond if makespan is None else makespan
    prover = Prover(_relaxed(prepared.instance), high, int(max(effort, _FEWEST_STEPS)))
    if makespan is None and prover.refutes(beyond - 1):
        bound = beyond
    else:
        early = run.seconds_left >= run.time_limit / 2
        reserve = int(min(_RESERVE * effort, _MOST_RESERVE)) if early and not quick else 0
        bound, _ = prover.search(prover.raise_bound(low, high, reserve), high, prover.effort)
    if makespan is None and bound >= beyond:
        run.refute()
    else:
        run.lower_bound = arrays.scale.to_finish(bound)


def search_for_proof(run: Run, prepared: Prepared, seconds: float) -> None:
    """Try all schedules shorter than the best for so long, if the project allows it."""
    if run.best is None or prepared.arrays.sampled:
        return
    scale, ends_at = prepared.arrays.scale, run.elapsed + seconds
    low, high = scale.from_periods(run.lower_bound), scale.from_periods(run.best.makespan)
    prover = Prover(
        _relaxed(prepared.instance), high, int(min(seconds * _STEPS_A_SECOND, _MOST_STEPS))
    )
    if not prover.can_search:
        return
    low = prover.raise_bound(low, high)
    prover.effort = _ENDLESS_STEPS
    while low < high and run.elapsed < ends_at:
        low, high = prover.search(low, high, _STEPS_A_SLICE)
        run.display(run.schedules)
    run.lower_bound = scale.to_finish(low)


def _relaxed(instance: Instance) -> Instance:
    """The rules know no timetables."""
    return Instance(without_timetables(instance.arrays)) if instance.arrays.timetables else instance


def _effort(run: Run, size: int) -> float:
    placings = (run.max_schedules or math.inf) * size
    steps = min(run.time_limit * _STEPS_A_SECOND, placings * _STEPS_A_PLACING)
    return min(steps, _AMPLE_STEPS + (steps - _AMPLE_STEPS) / 4, _MOST_STEPS)
