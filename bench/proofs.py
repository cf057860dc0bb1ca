"""Proofs in one second: on the public sets beside a released version, and on real plans.

`sets` takes about 15 minutes with a baseline at `--every 3`. `plans` takes about 3, and sets the
default solver against `Hybrid` in 20 s, which needs OR-Tools.
"""

import os
import subprocess
import sys
import warnings
from pathlib import Path
from statistics import fmean

from common import ROOT, cases, command_line, header, mean_percent_above, row

import rcpsp

SETS = ("j120", "rg300", "mmlib50", "mmlib100")

# Either version runs this in a process of its own, and answers each path with one line.
WORKER = """
import sys, rcpsp
for line in sys.stdin:
    project = rcpsp.read(line.strip())
    result = rcpsp.solve(project, time_limit=float(sys.argv[1]), workers=int(sys.argv[2]))
    assert rcpsp.check(project, result.schedule) == []
    print(result.lower_bound, result.makespan, flush=True)
"""


def start_worker(checkout, options):
    return subprocess.Popen(
        [sys.executable, "-c", WORKER, str(options.seconds), str(options.workers)],
        cwd=checkout,
        env=os.environ | {"PYTHONPATH": str(checkout)},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    )


def ask(worker, path, known):
    print(path.resolve(), file=worker.stdin, flush=True)
    bound, makespan = map(int, worker.stdout.readline().split())
    if bound > known.best_known:
        raise SystemExit(f"{path.name}: a bound of {bound} is above a known makespan")
    return bound, makespan


def sets(options):
    checkouts = {"this": ROOT} | ({"baseline": options.baseline} if options.baseline else {})
    workers = {name: start_worker(path.resolve(), options) for name, path in checkouts.items()}
    print(header("set", "version", "proved, %", "bound below `lower_bound`, %", "gap, %"))
    for name in options.sets:
        folder = options.instances / name
        found = list(cases(folder, options.every))
        known = [case.reference for case in found]
        outcomes = [
            [ask(worker, folder / case.name, case.reference) for worker in workers.values()]
            for case in found
        ]
        for version, own in zip(workers, zip(*outcomes, strict=True), strict=True):
            bounds, makespans = zip(*own, strict=True)
            proved = 100 * fmean(bound == makespan for bound, makespan in own)
            below = -mean_percent_above(bounds, [each.lower_bound for each in known])
            gap = mean_percent_above(makespans, [each.best_known for each in known])
            print(row(name, version, f"{proved:.1f}", f"{below:.2f}", f"{gap:.2f}"), flush=True)
    for worker in workers.values():
        worker.communicate()


def plans(options):
    print(header("plan", "activities", "status", "makespan", "bound", "`Hybrid`", "makespan"))
    warnings.simplefilter("ignore")
    proved = missed = 0
    for path in sorted(options.plans.iterdir())[:: options.every]:
        try:
            project = rcpsp.read(path) if path.suffix != ".csv" else None
        except (rcpsp.InputError, ImportError) as error:
            print(f"{path.name} is left out: {error}", file=sys.stderr)
            continue
        if project is None:
            continue
        ours = rcpsp.solve(project, time_limit=options.seconds, workers=options.workers)
        theirs = ours
        if ours.status not in ("optimal", "infeasible") or options.verify:
            limit = 20 * options.seconds
            theirs = rcpsp.solve(
                project, solver="hybrid", time_limit=limit, workers=options.workers
            )
        for one, other in ((ours, theirs), (theirs, ours)):
            if other.schedule and (one.status == "infeasible" or one.lower_bound > other.makespan):
                raise SystemExit(f"{path.name}: a false proof by {one.solver}")
        proved += theirs.status == "optimal"
        missed += theirs.status == "optimal" and ours.status != "optimal"
        cells = ours.status.value, ours.makespan, ours.lower_bound
        rival = ("", "") if theirs is ours else (theirs.status.value, theirs.makespan)
        print(row(path.name, len(project.activities), *cells, *rival), flush=True)
    print(f"\nOf {proved} plans with a proved optimum, the default solver leaves {missed} open.")


if __name__ == "__main__":
    parser = command_line(__doc__)
    parser.add_argument("part", choices=("sets", "plans"))
    parser.add_argument("sets", nargs="*", default=SETS)
    parser.add_argument("--baseline", type=Path, help="a built checkout of the release")
    parser.add_argument("--plans", type=Path, default=ROOT.parent / "shared" / "plans" / "real")
    parser.add_argument("--verify", action="store_true", help="run Hybrid on proved plans too")
    parser.add_argument("--seconds", type=float, default=1)
    parser.add_argument("--workers", type=int, default=2)
    arguments = parser.parse_args()
    {"sets": sets, "plans": plans}[arguments.part](arguments)
