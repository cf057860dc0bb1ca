"""Job shops by Taillard's recipe: the default solver in 1 s beside CP-SAT in 60 s.

It needs OR-Tools, and takes up to 10 minutes.
"""

import argparse
import random
import sys

from common import ROOT, header, mean_percent_above, row, solve

import rcpsp

sys.path.insert(0, str(ROOT))

SIZES = ((15, 15), (20, 15))


def cp_sat(project, seconds, workers):
    """The makespan that the textbook model reaches, and whether it is proved least."""
    from ortools.sat.python import cp_model

    activities, model = project.activities, cp_model.CpModel()
    horizon = sum(a.duration for a in activities)
    spans = {
        a.id: model.new_fixed_size_interval_var(model.new_int_var(0, horizon, ""), a.duration, "")
        for a in activities
    }
    for activity in activities:
        for link in activity.after:
            model.add(spans[activity.id].start_expr() >= spans[link.id].end_expr())
    for machine in project.resources:
        model.add_no_overlap(spans[a.id] for a in activities if machine.id in a.demands)
    end = model.new_int_var(0, horizon, "end")
    followed = {link.id for a in activities for link in a.after}
    model.add_max_equality(
        end, [spans[a.id].end_expr() for a in activities if a.id not in followed]
    )
    model.minimize(end)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, workers
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        raise SystemExit("CP-SAT found no schedule")
    starts = [solver.value(span.start_expr()) for span in spans.values()]
    finishes = [solver.value(span.end_expr()) for span in spans.values()]
    schedule = rcpsp.Schedule(list(spans), starts, finishes)
    if violations := rcpsp.check(project, schedule):
        raise SystemExit(f"CP-SAT: {violations[0]}")
    return schedule.makespan, status == cp_model.OPTIMAL


def compare(size, options):
    """Our makespan, CP-SAT's, and whether that is proved, for each shop of a size."""
    from tests.shops import job_shop

    rng = random.Random(f"{size} {options.seed}")
    for _ in range(options.shops):
        project = job_shop(*size, rng.randrange(1, 2**31 - 1), rng.randrange(1, 2**31 - 1))
        ours = solve(project, time_limit=options.seconds, workers=options.workers).makespan
        yield ours, *cp_sat(project, options.cpsat_seconds, options.workers)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shops", type=int, default=5, help="of each size")
    parser.add_argument("--seconds", type=float, default=1)
    parser.add_argument("--cpsat-seconds", type=float, default=60)
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--seed", type=int, default=0, help="of the shops")
    options = parser.parse_args()
    print(header("jobs x machines", "% above CP-SAT", "shorter", "longer", "CP-SAT proved"))
    for size in SIZES:
        ours, theirs, proved = zip(*compare(size, options), strict=True)
        excess = [a - b for a, b in zip(ours, theirs, strict=True)]
        counts = sum(each < 0 for each in excess), sum(each > 0 for each in excess), sum(proved)
        gap = f"{mean_percent_above(ours, theirs):.2f}"
        cells = (f"{count} of {options.shops}" for count in counts)
        print(row(f"{size[0]}x{size[1]}", gap, *cells), flush=True)


if __name__ == "__main__":
    main()
