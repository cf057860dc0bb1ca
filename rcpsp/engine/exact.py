"""The learning solvers' turn in the default solver, which lasts for as long as it pays.

It pays while the gap between the bound and the best value keeps shrinking by a good part. A bound
that has reached the optimum lets the later searches stop as soon as they find such a schedule.
"""

import math

from rcpsp.engine.allowance import Allowance, Limits
from rcpsp.engine.learning import STEPS_A_SECOND, Parameters, can_learn
from rcpsp.engine.proving import raise_lower_bound
from rcpsp.engine.rounds import Learners
from rcpsp.engine.stage import Stage
from rcpsp.prepare.arrays import Arrays
from rcpsp.prepare.constraints import LARGEST_BOUND

_LARGEST = 10_000  # activities
_FEWEST_SETUPS = 10  # that the limits must be worth
_PILOT_SHARE = 0.025
_LONGEST_PILOT = 20_000  # schedules
_SIDE_BY_SIDE = 2  # solvers in a round, where the run must repeat
_FIRST_ROUND = 400_000  # steps
_LONGEST_ROUND = 8_000_000  # between looks at Ctrl-C
_GOOD_PART = 0.15  # of the gap
_PATIENCE = 0.03  # of the limits, to wait for that
_NEAR = 0.05  # a gap from which a proof is likely, as a share of the value
_PATIENCE_NEAR = 0.12
_SMALL = 40  # activities; a heuristic soon has nothing more to find, so the wait is for the proof
_LONG_PATIENCE = 0.5


def takes(stage: Stage) -> bool:
    arrays = stage.instance.arrays
    reach = max(stage.incumbent or 0, stage.prepared.lower_bound)
    return can_learn(arrays) and arrays.size <= _LARGEST and reach < LARGEST_BOUND // 2


def spend(stage: Stage, limits: Limits) -> None:
    """Until it stops paying. If there is no schedule yet, a short genetic run comes first."""
    if not _is_affordable(stage, limits):
        return
    run, allowance, arrays = stage.run, Allowance.of(stage.run, limits), stage.prepared.arrays
    if run.best is None:
        pilot = min(20 + int(_PILOT_SHARE * stage.schedules), _LONGEST_PILOT)
        stage.breed(limits.at_most(pilot), quick_bound=True)
    # With modes, the other bounds add nothing to those that are learnt.
    run.bounded |= arrays.multi_mode and not arrays.preemptive.any()
    if not (run.bounded or run.is_over):
        raise_lower_bound(run, stage.prepared, stage.incumbent)
    if not (stage.is_short and _is_far(stage)):
        _run_rounds(stage, allowance.left(), patient=False)


def spend_all(stage: Stage, limits: Limits) -> None:
    """For projects that no other search does better on."""
    if _is_affordable(stage, limits):
        _run_rounds(stage, limits, patient=True)


def _run_rounds(stage: Stage, limits: Limits, *, patient: bool) -> None:
    run, allowance = stage.run, Allowance.of(stage.run, limits)
    if run.is_over:
        return
    timed, seconds = limits.paced_by_time(stage.instance), _seconds(stage, limits)
    steps_a_schedule = STEPS_A_SECOND * _seconds(stage, Limits(1, math.inf))
    if Learners not in stage.memory:
        stage.memory[Learners] = Learners(stage, _parameters(stage.instance.arrays, seconds))
    learners: Learners = stage.memory[Learners]
    steps, idle, target = _FIRST_ROUND, 0.0, math.inf
    while not run.is_over:
        bound, value = learners.gap()
        if value is not None and value - bound <= target:
            idle, target = 0.0, (value - bound) * (1 - _GOOD_PART)
        if not patient and idle > seconds * _patience(stage, bound, value):
            return
        searchers = learners.choose(run.workers if timed else _SIDE_BY_SIDE)
        left = allowance.left()
        if not (searchers and left.seconds) or left.max_schedules == 0:
            return
        if left.max_schedules is not None:
            steps = min(steps, math.ceil(left.max_schedules * steps_a_schedule / len(searchers)))
        if timed:  # all end together
            spent = learners.run_round(
                searchers, 8 * steps, min(left.seconds, steps / STEPS_A_SECOND)
            )
        else:
            spent = learners.run_round(searchers, steps, left.seconds)
        schedules = math.ceil(spent / steps_a_schedule)
        run.schedules += min(schedules, left.max_schedules or schedules)
        learners.report(searchers)
        run.display(run.schedules)
        idle += (steps if timed else spent) / STEPS_A_SECOND
        steps = min(steps + steps // 2, _LONGEST_ROUND)


def _is_far(stage: Stage) -> bool:
    """Whether the other bounds have had their turn, and leave little hope of a proof."""
    run, arrays = stage.run, stage.instance.arrays
    if run.best is None or arrays.multi_mode or arrays.size <= _SMALL:
        return False
    gap = run.best.makespan - run.lower_bound
    return stage.instance.reversible and gap > max(2, _NEAR * run.best.makespan)


def _patience(stage: Stage, bound: int, value: int | None) -> float:
    arrays = stage.instance.arrays
    if value is None or arrays.size <= _SMALL:
        return _LONG_PATIENCE
    if value - bound > max(2, _NEAR * value):
        return _PATIENCE
    # Planners' own projects are mostly easy for a heuristic, but have long horizons to refute.
    return _LONG_PATIENCE if arrays.timetables or arrays.scale.working else _PATIENCE_NEAR


def _seconds(stage: Stage, limits: Limits) -> float:
    """What the limits are worth on one ordinary core. For counted ones, no clock has a say."""
    a_second = Limits(None, 1).expected_schedules(stage.instance, 1)
    return limits.expected_schedules(stage.instance, 1) / a_second


def _is_affordable(stage: Stage, limits: Limits) -> bool:
    """Setting up takes the tables, and with modes a linear program."""
    arrays = stage.instance.arrays
    modes, resources = arrays.demand.shape
    setup = 1e-3 + 5e-6 * modes + 2e-8 * modes * resources + 1e-4 * resources
    setup += min(3e-8 * modes**2, 0.05) if arrays.multi_mode else 0
    return bool(_seconds(stage, limits) > _FEWEST_SETUPS * setup)


def _parameters(arrays: Arrays, seconds: float) -> Parameters:
    """Orders take the longest paths, and a table of pairs."""
    links = len(arrays.links) + 6 * len(arrays.max_links)
    orders = arrays.size * (2e-9 * links + 3e-8 * arrays.size)
    return Parameters() if orders * _FEWEST_SETUPS < seconds else Parameters(most_orders=0)
