"""Maximum lags: the public sets, CP-SAT on a sample, and small mixed projects against the oracle.

`sets` takes up to 7 minutes, and `cpsat` up to 12. `cpsat` and `mixed` need OR-Tools.
"""

import sys
from collections import Counter

from common import ROOT, cases, command_line, header, mean_percent_above, row
from recording import keep

import rcpsp

sys.path.insert(0, str(ROOT))

SECONDS = {"max-j30": 1, "max-ubo50": 1, "max-ubo100": 1, "max-ubo200": 1, "max-ubo1000": 10}
PARTS = ("sets", "cpsat", "mixed")


def solve(case, seconds, workers):
    """The result, unless it is invalid or contradicts what is known."""
    result, known = rcpsp.solve(case.project, time_limit=seconds, workers=workers), case.reference
    faults = rcpsp.check(case.project, result.schedule) if result.schedule else []
    if known.infeasible:
        faults += ["a schedule, though it is marked infeasible"] * bool(result.schedule)
    elif result.status == "infeasible" or result.lower_bound > known.best_known:
        faults.append(f"a false proof: {result.reason or result.lower_bound}")
    if faults:
        raise SystemExit(f"{case.name}: {faults[0]}")
    return result


def gap(makespans, found):
    pairs = [(m, case.reference.best_known) for m, case in zip(makespans, found, strict=True) if m]
    return f"{mean_percent_above(*zip(*pairs, strict=True)):.2f}" if pairs else ""


def sets(options):
    print(header("set", "seconds", "solved", "gap", "below best", "optimal", "proved infeasible"))
    for name in options.sets:
        seconds, feasible, makespans, counts = SECONDS[name] * options.scale, [], [], Counter()
        for case in cases(options.instances / name, options.every):
            result = solve(case, seconds, options.workers)
            keep(options.records, case, result.schedule)
            counts.update([result.status.value, "marked" if case.reference.infeasible else ""])
            if not case.reference.infeasible:
                feasible.append(case)
                makespans.append(result.makespan)
                counts["below"] += (
                    bool(result.schedule) and result.makespan < case.reference.best_known
                )
        solved = f"{sum(map(bool, makespans))} of {len(feasible)}"
        proved = f"{counts['infeasible']} of {counts['marked']}"
        cells = solved, gap(makespans, feasible), counts["below"], counts["optimal"], proved
        print(row(f"`{name}`", f"{seconds:g}", *cells), flush=True)


def cp_sat(project, seconds, workers):
    """The makespan that the textbook model reaches, or None. All links join two starts."""
    from ortools.sat.python import cp_model

    activities, model = project.activities, cp_model.CpModel()
    horizon = sum(a.duration + max([0, *(x.lag or 0 for x in a.after)]) for a in activities)
    start = {a.id: model.new_int_var(0, horizon, a.id) for a in activities}
    spans = [model.new_fixed_size_interval_var(start[a.id], a.duration, "") for a in activities]
    end = model.new_int_var(0, horizon, "end")
    for activity in activities:
        model.add(end >= start[activity.id] + activity.duration)
        for link in activity.after:
            least = -horizon if link.lag is None else link.lag
            most = horizon if link.max_lag is None else link.max_lag
            model.add_linear_constraint(start[activity.id] - start[link.id], least, most)
    for each in project.resources:
        model.add_cumulative(spans, [a.demands.get(each.id, 0) for a in activities], each.capacity)
    model.minimize(end)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, workers
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None
    starts = [solver.value(each) for each in start.values()]
    finishes = [time + a.duration for time, a in zip(starts, activities, strict=True)]
    schedule = rcpsp.Schedule(list(start), starts, finishes)
    if violations := rcpsp.check(project, schedule):
        raise SystemExit(f"CP-SAT: {violations[0]}")
    return schedule.makespan


def cpsat(options):
    """Every seventh feasible instance, which meets each class of the set about once."""
    found = cases(options.instances / "max-ubo200")
    found = [case for case in found if not case.reference.infeasible][:: 7 * options.every]
    ours = [solve(case, options.scale, options.workers).makespan for case in found]
    theirs = [cp_sat(case.project, 60 * options.scale, options.workers) for case in found]
    print(header("solver", "seconds", "solved", "gap", "gap where both have a schedule"))
    for name, seconds, makespans in (("rcpsp", 1, ours), ("CP-SAT", 60, theirs)):
        both = [m if a and b else None for m, a, b in zip(makespans, ours, theirs, strict=True)]
        solved = f"{sum(map(bool, makespans))} of {len(found)}"
        gaps = gap(makespans, found), gap(both, found)
        print(row(name, f"{seconds * options.scale:g}", solved, *gaps), flush=True)


def mixed(options):
    from mixed import judge

    from tests.lags.projects import mixed_project

    verdicts = Counter()
    for seed in range(0, 600, options.every):
        verdict = judge(mixed_project(seed))
        verdicts[verdict] += 1
        if verdict.startswith(("WRONG", "optimum missed")):
            print(f"seed {seed}: {verdict}", flush=True)
    print(header("mixed projects", "verdict"))
    for verdict, count in verdicts.most_common():
        print(row(count, verdict))


def main():
    parser = command_line(__doc__, records=True)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--sets", nargs="+", choices=SECONDS, default=list(SECONDS))
    parser.add_argument("--scale", type=float, default=1, help="multiplies every time limit")
    parser.add_argument("--workers", type=int, default=2)
    options = parser.parse_args()
    for part in (sets, cpsat, mixed):
        if part.__name__ in options.parts:
            part(options)
            print()


if __name__ == "__main__":
    main()
