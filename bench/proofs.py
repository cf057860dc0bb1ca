"""Proofs on real plans: the default solver in 1 s, against `Hybrid` in 20 s. Needs OR-Tools."""

import sys
import warnings
from pathlib import Path

from common import ROOT, command_line, header, row

import rcpsp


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
    parser.add_argument("--plans", type=Path, default=ROOT.parent / "shared" / "plans" / "real")
    parser.add_argument("--verify", action="store_true", help="run Hybrid on proved plans too")
    parser.add_argument("--seconds", type=float, default=1)
    parser.add_argument("--workers", type=int, default=2)
    plans(parser.parse_args())
