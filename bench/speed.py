"""This code beside a release with three times as long: gaps, and in one second proofs and bounds.

Each instance is solved by one version right after the other, so that both meet the same noise.
"""

import os
import subprocess
import sys
from pathlib import Path
from statistics import fmean

from common import ROOT, command_line, header, mean_percent_above, row

from rcpsp.io.benchmarks.sets import open_set

SETS = ("j120", "rg300", "mmlib50", "mmlib100")

# Either version runs this in a process of its own, and answers each line with one line.
WORKER = """
import sys, time
from rcpsp import check, read, solve
for line in sys.stdin:
    seconds, path = line.strip().split(" ", 1)
    project = read(path)
    began = time.perf_counter()
    result = solve(project, time_limit=float(seconds), workers=int(sys.argv[1]))
    taken = time.perf_counter() - began
    assert check(project, result.schedule) == []
    print(result.lower_bound, result.makespan, taken, flush=True)
"""


def start_worker(checkout, workers):
    return subprocess.Popen(
        [sys.executable, "-c", WORKER, str(workers)],
        cwd=checkout,
        env=os.environ | {"PYTHONPATH": str(checkout)},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    )


def ask(worker, seconds, path, known):
    print(seconds, path.resolve(), file=worker.stdin, flush=True)
    bound, makespan, taken = map(float, worker.stdout.readline().split())
    if bound > known.best_known:
        raise SystemExit(f"{path.name}: a bound of {bound} is above a known makespan")
    return bound, makespan, taken


def summary(outcomes, known):
    bounds, makespans, _ = zip(*outcomes, strict=True)
    return (
        f"{mean_percent_above(makespans, [each.best_known for each in known]):.3f}",
        f"{100 * fmean(bound == makespan for bound, makespan, _ in outcomes):.1f}",
        f"{-mean_percent_above(bounds, [each.lower_bound for each in known]):.2f}",
        f"{fmean([taken for bound, makespan, taken in outcomes if bound < makespan] or [0]):.4f}",
    )


def main():
    parser = command_line(__doc__)
    parser.add_argument("baseline", type=Path, help="a built checkout of the release")
    parser.add_argument("sets", nargs="*", default=SETS)
    parser.add_argument("--seconds", type=float, default=1)
    parser.add_argument("--factors", type=float, nargs="+", default=[1, 3], help="of its time")
    parser.add_argument("--workers", type=int, default=2)
    options = parser.parse_args()
    ours, theirs = (start_worker(x.resolve(), options.workers) for x in (ROOT, options.baseline))
    runs = [("this", ours, options.seconds)]
    runs += [("baseline", theirs, factor * options.seconds) for factor in options.factors]
    measures = "gap, %", "proved, %", "bound below the best, %", "seconds if not proved"
    print(header("set", "instances", "version", "limit", *measures))
    for name in options.sets:
        found = open_set(options.instances / name)
        names = found.instances[:: options.every]
        known = [found.references[each] for each in names]
        outcomes = [
            [ask(worker, limit, options.instances / name / each, best) for _, worker, limit in runs]
            for each, best in zip(names, known, strict=True)
        ]
        for (version, _, limit), own in zip(runs, zip(*outcomes, strict=True), strict=True):
            print(row(name, len(names), version, f"{limit:g}", *summary(own, known)), flush=True)
    for worker in (ours, theirs):
        worker.communicate()


if __name__ == "__main__":
    main()
