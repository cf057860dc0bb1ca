"""The figures by which the literature compares solvers on a set."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from statistics import fmean, stdev

from rcpsp.batch.runs import FAILED, Outcome, Run
from rcpsp.io.benchmarks.sets import Reference
from rcpsp.model import Status


@dataclass(frozen=True, slots=True, kw_only=True)
class Score:
    """One set's figures. The percentages are means over the runs that found a schedule.

    Attributes:
        scheduled: Runs that found a schedule; the others are infeasible, unknown or failed.
        gap: Per cent above the best known makespan; None where none is known.
        gap_spread: The standard deviation of the gap between seeds; None for one seed.
        over_critical_path: Per cent above the critical path.
        compared: Runs whose instance has a best known makespan.
        reached: Those of them that matched or beat it.
        beaten: Those of them that beat it.
        runtime: The seconds of all the solves together.
    """

    set: str
    runs: int
    scheduled: int
    optimal: int
    infeasible: int
    unknown: int
    failed: int
    gap: float | None
    gap_spread: float | None
    over_critical_path: float | None
    compared: int
    reached: int
    beaten: int
    schedules: int
    schedules_per_second: float
    runtime: float


def score(name: str, outcomes: Mapping[Run, Outcome], known: Mapping[str, Reference]) -> Score:
    """The figures of the set `name`, whose published values are `known`."""
    ours = {run: outcome for run, outcome in outcomes.items() if run.set == name}
    statuses = [outcome.status for outcome in ours.values()]
    gaps_by_seed: dict[int, list[float]] = defaultdict(list)
    deviations, compared = [], 0
    for run, outcome in ours.items():
        reference = known.get(run.instance)
        best = reference and reference.best_known
        path = (reference and reference.critical_path) or outcome.critical_path
        compared += bool(best)
        if outcome.makespan is not None and best:
            gaps_by_seed[run.seed].append(100 * (outcome.makespan - best) / best)
        if outcome.makespan is not None and path:
            deviations.append(100 * (outcome.makespan - path) / path)

    gaps = [gap for each in gaps_by_seed.values() for gap in each]
    schedules = sum(outcome.schedules for outcome in ours.values())
    runtime = sum(outcome.runtime for outcome in ours.values())
    return Score(
        set=name,
        runs=len(ours),
        scheduled=sum(outcome.makespan is not None for outcome in ours.values()),
        optimal=statuses.count(Status.OPTIMAL),
        infeasible=statuses.count(Status.INFEASIBLE),
        unknown=statuses.count(Status.UNKNOWN),
        failed=statuses.count(FAILED),
        gap=fmean(gaps) if gaps else None,
        gap_spread=stdev(map(fmean, gaps_by_seed.values())) if len(gaps_by_seed) > 1 else None,
        over_critical_path=fmean(deviations) if deviations else None,
        compared=compared,
        reached=sum(gap <= 0 for gap in gaps),
        beaten=sum(gap < 0 for gap in gaps),
        schedules=schedules,
        schedules_per_second=schedules / runtime if runtime else 0.0,
        runtime=runtime,
    )
