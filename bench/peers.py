"""The default solver beside CP-SAT, through PyJobShop, on the same cores. Needs `.[bench]`."""

import pyjobshop
from common import ROOT, command_line, header, load, mean_percent_above, row, solve
from matplotlib.figure import Figure

import rcpsp

SETS = ("j120", "rg300", "mmlib100")
OURS, THEIRS = (0.03, 0.1, 0.3, 1), (1, 10)
WORKERS = 2


def peer_model(project):
    model = pyjobshop.Model()
    resources = {
        each.id: (model.add_renewable if each.renewable else model.add_consumable)(each.capacity)
        for each in project.resources
    }
    tasks = {activity.id: model.add_task() for activity in project.activities}
    for activity in project.activities:
        for mode in activity.modes or [activity]:
            demands = [mode.demands.get(name, 0) for name in resources]
            model.add_mode(tasks[activity.id], list(resources.values()), mode.duration, demands)
        for link in activity.after:
            model.add_end_before_start(tasks[link.id], tasks[activity.id])
    return model


def peer_solve(project, seconds):
    """The makespan, or None without a schedule, and whether it is proved."""
    result = peer_model(project).solve(time_limit=seconds, display=False, num_workers=WORKERS)
    if result.status.value not in ("Optimal", "Feasible"):
        return None, False
    tasks, modes, first = result.best.tasks, [], 0
    for activity, task in zip(project.activities, tasks, strict=True):
        modes.append(task.mode - first)
        first += len(activity.modes) or 1
    ids = [activity.id for activity in project.activities]
    schedule = rcpsp.Schedule(ids, [t.start for t in tasks], [t.end for t in tasks], modes)
    if violations := rcpsp.check(project, schedule):
        raise SystemExit(f"CP-SAT: {violations[0]}")
    return schedule.makespan, result.status.value == "Optimal"


def our_solve(project, seconds):
    result = solve(project, time_limit=seconds, workers=WORKERS)
    return result.makespan, result.status == "optimal"


def measure(found, solver, seconds):
    """The gap where there is a schedule, and the counts of schedules and proofs."""
    makespans, proofs = zip(*(solver(case.project, seconds) for case in found), strict=True)
    pairs = [(m, case.reference.best_known) for m, case in zip(makespans, found, strict=True) if m]
    return (
        mean_percent_above(*zip(*pairs, strict=True)) if pairs else float("nan"),
        len(pairs),
        sum(proofs),
    )


def main():
    parser = command_line(__doc__, every=79)
    parser.add_argument("--plot", default=ROOT / "docs" / "peers.png")
    options = parser.parse_args()
    figure = Figure(figsize=(9, 3), layout="constrained")
    print(header("set", "solver", "seconds", "gap, %", "with a schedule", "proved"))
    for name, axes in zip(SETS, figure.subplots(1, len(SETS)), strict=True):
        found = load(options.instances / name, options.every)
        for label, solver, limits in (("rcpsp", our_solve, OURS), ("CP-SAT", peer_solve, THEIRS)):
            measured = [measure(found, solver, seconds) for seconds in limits]
            for seconds, (gap, solved, proved) in zip(limits, measured, strict=True):
                print(
                    row(name, label, seconds, f"{gap:.2f}", f"{solved} of {len(found)}", proved),
                    flush=True,
                )
            axes.semilogx(limits, [gap for gap, *_ in measured], "o-", label=label)
        axes.axhline(0, color="grey", linewidth=0.5)
        axes.set(title=name.upper(), xlabel="time limit, s")
    figure.axes[0].set_ylabel("gap to the best known, %")
    figure.axes[0].legend()
    figure.savefig(options.plot, dpi=100)


if __name__ == "__main__":
    main()
