"""The default solver on the public sets: by schedules, in one second, and as `Hybrid`."""

from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from statistics import fmean

from common import cases, command_line, header, mean_percent_above, row, solve
from recording import keep

BUDGETS = {
    "patterson": (50_000,),
    "j30": (1_000, 5_000, 50_000),
    "j60": (1_000, 5_000, 50_000),
    "j120": (1_000, 5_000, 50_000),
    **{f"mm-j{size}": (5_000,) for size in (10, 12, 14, 16, 18, 20, 30)},
    "mmlib50": (5_000, 50_000),
    "mmlib100": (5_000, 50_000),
}
TIMED = ("j60", "j120", "rg300", "mmlib50", "mmlib100")
COLUMNS = (
    "gap, %",
    "over CP, %",
    "best known reached",
    "beaten",
    "proved",
    "bound below the best, %",
)


def outcome(case, **options):
    result = solve(case.project, **options)
    if result.lower_bound > case.reference.best_known:
        raise SystemExit(f"{case.name}: a bound of {result.lower_bound} is above a known makespan")
    return case.reference, result.schedule, result.lower_bound, result.schedules, result.runtime


def summary(outcomes):
    known, found, bounds, schedules, runtimes = zip(*outcomes, strict=True)
    makespans = [schedule.makespan for schedule in found]
    return (
        f"{mean_percent_above(makespans, [each.best_known for each in known]):.3f}",
        f"{mean_percent_above(makespans, [each.critical_path for each in known]):.2f}",
        f"{sum(m <= k.best_known for m, k in zip(makespans, known, strict=True))} of {len(known)}",
        sum(m < k.best_known for m, k in zip(makespans, known, strict=True)),
        sum(makespan == bound for makespan, bound in zip(makespans, bounds, strict=True)),
        f"{-mean_percent_above(bounds, [each.lower_bound for each in known]):.2f}",
        f"{sum(schedules) / sum(runtimes):,.0f}",
        f"{fmean(runtimes):.3f}",
    )


def by_schedules(options):
    print(header("set", "schedules", *COLUMNS, "schedules a second", "seconds"))
    with ProcessPoolExecutor() as pool:
        for name in options.sets or BUDGETS:
            found = list(cases(options.instances / name, options.every))
            for budget in BUDGETS[name]:
                outcomes = pool.map(partial(outcome, max_schedules=budget, workers=1), found)
                print(row(name, f"{budget:,}", *summary(outcomes)), flush=True)


def in_one_second(options):
    print(header("set", *COLUMNS, "schedules a second", "seconds"))
    for name in options.sets or TIMED:
        outcomes = []
        for case in cases(options.instances / name, options.every):
            outcomes.append(outcome(case, time_limit=1, workers=2))
            keep(options.records, case, outcomes[-1][1])
        print(row(name, *summary(outcomes)), flush=True)


def preemptive(options):
    found = cases(options.instances / "patterson", options.every)
    results = (solve(case.project.with_preemption(), max_schedules=50_000) for case in found)
    print("sum of makespans:", sum(result.makespan for result in results))


def hybrid(options):
    statuses = Counter()
    for case in cases(options.instances / "j30", options.every):
        result = solve(case.project, solver="hybrid", time_limit=10, workers=2)
        if not result.lower_bound <= case.reference.best_known <= result.makespan:
            raise SystemExit(f"{case.name}: the result contradicts the known optimum")
        statuses[result.status.value] += 1
    print(dict(statuses))


if __name__ == "__main__":
    parts = {
        "schedules": by_schedules,
        "second": in_one_second,
        "preemptive": preemptive,
        "hybrid": hybrid,
    }
    parser = command_line(__doc__, records=True)
    parser.add_argument("part", choices=parts)
    parser.add_argument("sets", nargs="*")
    arguments = parser.parse_args()
    parts[arguments.part](arguments)
