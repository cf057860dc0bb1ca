"""The share of a run that goes to a stronger lower bound."""

import math

from rcpsp._core.bounds.prover import Prover
from rcpsp.prepare.prepared import Prepared
from rcpsp.solvers.run import Run

# Effort is counted in simple steps and not timed, so that a run repeats exactly.
_STEPS_A_SECOND = 12_000_000  # of the time limit: about 2% of it
_STEPS_A_PLACING = 3
_FEWEST_STEPS = 20_000
_MOST_STEPS = 100_000_000  # Ctrl-C has to wait for them


def raise_lower_bound(run: Run, prepared: Prepared, makespan: int | None) -> None:
    """`makespan`, in `Arrays.unit`, is that of some schedule, if one is known."""
    run.bounded = True
    arrays = prepared.arrays
    low = run.lower_bound // arrays.unit
    if arrays.sampled or makespan == low:
        return
    effort = min(
        run.time_limit * _STEPS_A_SECOND,
        (run.max_schedules or math.inf) * arrays.size * _STEPS_A_PLACING,
        _MOST_STEPS,
    )
    # If there is a schedule at all, there is one that ends before `beyond`.
    beyond = arrays.last_event + arrays.serial_length + 1
    high = beyond if makespan is None else makespan
    prover = Prover(prepared.instance, high, int(max(effort, _FEWEST_STEPS)))
    if makespan is None and prover.refutes(beyond - 1):
        bound = beyond
    else:
        bound = prover.raise_bound(low, high)
    if makespan is None and bound >= beyond:
        run.refute()
    else:
        run.lower_bound = bound * arrays.unit
