"""The figures by which the literature compares solvers on a set."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from statistics import fmean, stdev

from rcpsp.batch.runs import FAILED, Outcome, Run
from rcpsp.io.benchmarks.sets import Reference
from rcpsp.model import Status
from rcpsp.model.objective import MAKESPAN, Objective


@dataclass(frozen=True, slots=True, kw_only=True)
class Score:
    """One set's figures. The percentages are means over the runs that found a schedule.

    Attributes:
        scheduled: Runs that found a schedule; the others are infeasible, unknown or failed.
        gap: Per cent above the best known value; None where none above 0 is known.
        gap_spread: The standard deviation of the gap between seeds; None for one seed.
        over_critical_path: Per cent above the critical path.
        compared: Runs whose instance has a best known value.
        reached: Those of them that matched or beat it.
        beaten: Those of them that beat it.
        value: The objective's values, summed over the instances and averaged over the seeds.
        value_bound: The same of their bounds.
        best_known: The same of their best known values; None unless each has one.
        marked_infeasible: Runs whose instance the reference marks as having no schedule.
        proved_infeasible: Those of them that proved it.
        marked_feasible: Runs whose instance has a best known schedule, under any objective.
        missed: Those of them that found none.
        contradictions: Runs that scheduled an instance marked infeasible, or called one with a
            best known value infeasible.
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
    value: float | None
    value_bound: float | None
    best_known: float | None
    marked_infeasible: int
    proved_infeasible: int
    marked_feasible: int
    missed: int
    contradictions: int
    schedules: int
    schedules_per_second: float
    runtime: float


def score(
    name: str,
    outcomes: Mapping[Run, Outcome],
    known: Mapping[str, Reference],
    objective: Objective = MAKESPAN,
) -> Score:
    """The figures of the set `name`, whose published values are `known`."""
    runs = [
        _Scored(run.seed, outcome, known.get(run.instance, Reference()), objective)
        for run, outcome in outcomes.items()
        if run.set == name
    ]
    statuses = Counter(run.outcome.status for run in runs)
    found = [(run, run.outcome.value) for run in runs if run.outcome.value is not None]
    pairs = [(run.seed, value, run.best) for run, value in found if run.best is not None]
    gaps_by_seed: dict[int, list[float]] = defaultdict(list)
    for seed, value, best in pairs:
        if best:
            gaps_by_seed[seed].append(100 * (value - best) / best)
    gaps = [gap for each in gaps_by_seed.values() for gap in each]
    lengths = [(run.outcome.makespan or 0, run.path) for run, _ in found if run.path]
    deviations = [100 * (makespan - path) / path for makespan, path in lengths]

    def total(values: list[float]) -> float | None:
        is_whole = found and len(values) == len(found)
        return sum(values) / len({run.seed for run in runs}) if is_whole else None

    marked = [run.outcome for run in runs if run.reference.infeasible]
    feasible = [run.outcome for run in runs if run.reference.best_known is not None]
    schedules = sum(run.outcome.schedules for run in runs)
    runtime = sum(run.outcome.runtime for run in runs)
    return Score(
        set=name,
        runs=len(runs),
        scheduled=len(found),
        optimal=statuses[Status.OPTIMAL],
        infeasible=statuses[Status.INFEASIBLE],
        unknown=statuses[Status.UNKNOWN],
        failed=statuses[FAILED],
        gap=fmean(gaps) if gaps else None,
        gap_spread=stdev(map(fmean, gaps_by_seed.values())) if len(gaps_by_seed) > 1 else None,
        over_critical_path=fmean(deviations) if deviations else None,
        compared=sum(run.best is not None for run in runs),
        reached=sum(value <= best for _, value, best in pairs),
        beaten=sum(value < best for _, value, best in pairs),
        value=total([value for _, value in found]),
        value_bound=total([run.outcome.value_bound for run, _ in found]),
        best_known=total([best for _, _, best in pairs]),
        marked_infeasible=len(marked),
        proved_infeasible=sum(each.status == Status.INFEASIBLE for each in marked),
        marked_feasible=len(feasible),
        missed=sum(each.value is None for each in feasible),
        contradictions=sum(each.value is not None for each in marked)
        + sum(each.status == Status.INFEASIBLE for each in feasible),
        schedules=schedules,
        schedules_per_second=schedules / runtime if runtime else 0.0,
        runtime=runtime,
    )


@dataclass(frozen=True, slots=True)
class _Scored:
    """A run beside what is known of its instance."""

    seed: int
    outcome: Outcome
    reference: Reference
    objective: Objective

    @property
    def best(self) -> float | None:
        """A reference that has a critical path is about the makespan, and no other objective."""
        applies = self.objective == MAKESPAN or self.reference.critical_path is None
        return self.reference.best_known if applies else None

    @property
    def path(self) -> int:
        return self.reference.critical_path or self.outcome.critical_path
