"""Objectives other than the makespan, and portfolios. Each value is worked out a second time."""

import random
import sys
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from graphlib import TopologicalSorter
from statistics import fmean

from common import ROOT, cases, command_line, header, mean_percent_above, row, solve
from recording import keep

import rcpsp

sys.path.append(str(ROOT))
from tests import meaning

TARDINESS = rcpsp.Objective(tardiness=1)


def checked(project, result):
    """The result's value, once the checker and the tests' valuation agree with it."""
    value = meaning.value(project, result.objective, result.schedule)
    if rcpsp.check(project, result.schedule) or float(value) != result.value:
        raise SystemExit(f"a wrong schedule or value: {result}")
    return value


def portfolios(options):
    print(header("instance", "best known", *(f"{each:g} s" for each in options.seconds or (30,))))
    rows = []
    for case in cases(options.instances / "portfolios", options.every):
        results = (
            solve(case.project, objective=TARDINESS, time_limit=seconds, workers=options.workers)
            for seconds in options.seconds or (30,)
        )
        rows.append([case.reference.best_known, *(checked(case.project, r) for r in results)])
        print(row(case.name, *rows[-1]), flush=True)
    print(row("total", *map(sum, zip(*rows, strict=True))))


def mplib(options):
    found = list(cases(options.instances / "mplib", options.every))
    print(header("seconds", "gap, %", "best known reached", "beaten"))
    for seconds in options.seconds or (1,):
        best = [case.reference.best_known for case in found]
        results = [solve(c.project, time_limit=seconds, workers=options.workers) for c in found]
        for case, result in zip(found, results, strict=True):
            keep(options.records, case, result.schedule)
        values = [checked(result.project, result) for result in results]
        pairs = list(zip(values, best, strict=True))
        reached, beaten = sum(a <= b for a, b in pairs), sum(a < b for a, b in pairs)
        print(row(seconds, f"{mean_percent_above(values, best):.2f}", reached, beaten), flush=True)


def small(options):
    """Random projects of 5 to 10 activities with every feature, under random objectives."""
    from tests.objectives import least_value, random_case

    counts = Counter()
    for seed in range(0, 1000, options.every):
        project, objective = random_case(seed, size=5 + seed % 6)
        try:
            known = least_value(project, objective)
        except TimeoutError:
            counts["not solved by CP-SAT"] += 1
            continue
        seconds = (options.seconds or [None])[0]
        result = rcpsp.solve(
            project, objective=objective, time_limit=seconds, workers=options.workers
        )
        if known is None:
            counts["without a schedule"] += 1
            counts["false"] += result.schedule is not None
            continue
        found = None if result.schedule is None else checked(project, result)
        counts["with an optimum"] += 1
        counts["found"] += found == known[0]
        counts["and shortest"] += (found, result.makespan) == known
        counts["proved"] += result.status == "optimal"
        counts["false"] += result.value_bound > float(known[0]) or result.status == "infeasible"
        counts["false"] += result.status == "optimal" and found != known[0]
    print(header(*counts), row(*counts.values()), sep="\n")


def fronts(options):
    """The curve of R1 on every 16th instance of J30, if CP-SAT can prove its front."""
    from tests.objectives import exact_front

    counts = Counter()
    for case in cases(options.instances / "j30", 16 * options.every):
        try:
            exact = set(exact_front(case.project, "R1", effort=3))
        except TimeoutError:
            counts["not solved by CP-SAT"] += 1
            continue
        seconds = (options.seconds or [None])[0]
        results = rcpsp.tradeoff(case.project, "R1", time_limit=seconds, workers=options.workers)
        points = {(checked(case.project, each), each.makespan): each.status for each in results}
        counts["instances"] += 1
        counts["exact points"] += len(exact)
        counts["our points"] += len(points)
        counts["on the front"] += len(exact & points.keys())
        counts["proved"] += sum(status == "optimal" for status in points.values())
        counts["false"] += sum(points[point] == "optimal" for point in points.keys() - exact)
    print(header(*counts), row(*counts.values()), sep="\n")


def with_due_dates(project, seed):
    """A third of the activities are due at 1 to 1.5 times their earliest finish, at weights 1-5."""
    rng, activities, finish = random.Random(seed), {a.id: a for a in project.activities}, {}
    before = {id: [link.id for link in activity.after] for id, activity in activities.items()}
    for id in TopologicalSorter(before).static_order():
        finish[id] = activities[id].duration + max(map(finish.get, before[id]), default=0)
    dated = [
        replace(a, due=round(finish[a.id] * rng.uniform(1, 1.5)), weight=rng.randint(1, 5))
        if rng.random() < 1 / 3
        else a
        for a in project.activities
    ]
    return replace(project, activities=dated)


def by_cp_sat(project, seconds, workers):
    from ortools.sat.python import cp_model

    from tests.objectives import build_with_value, safe_horizon

    model, _, total, scale = build_with_value(project, TARDINESS, safe_horizon(project))
    model.minimize(total)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, workers
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        raise SystemExit("CP-SAT found no schedule")
    return Fraction(solver.value(total), scale)


def due_dates(options):
    """Weighted tardiness on every 61st instance of J120."""
    limits, rows = options.seconds or (0.1, 1), []
    print(header("instance", f"CP-SAT, {options.cp_sat:g} s", *(f"{s:g} s" for s in limits)))
    for seed, case in enumerate(cases(options.instances / "j120", 61 * options.every)):
        project = with_due_dates(case.project, seed)
        results = (
            solve(project, objective=TARDINESS, time_limit=seconds, workers=options.workers)
            for seconds in limits
        )
        ours = [checked(project, result) for result in results]
        rows.append([by_cp_sat(project, options.cp_sat, options.workers), *ours])
        print(row(case.name, *rows[-1]), flush=True)
    print(row("mean", *(f"{fmean(column):.0f}" for column in zip(*rows, strict=True))))


if __name__ == "__main__":
    parts = {part.__name__: part for part in (portfolios, mplib, small, fronts, due_dates)}
    parser = command_line(__doc__, records=True)
    parser.add_argument("part", choices=parts)
    parser.add_argument("--seconds", type=float, nargs="+", help="instead of the part's own")
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--cp-sat", type=float, default=60, help="its seconds, in due_dates")
    arguments = parser.parse_args()
    parts[arguments.part](arguments)
