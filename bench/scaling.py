"""How time and memory grow with threads, size, durations and the number of solves (Linux)."""

import random
import resource
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path

from common import command_line, fastest, header, load, row, solve

from rcpsp import Activity, Project, Resource
from rcpsp.solvers import Memetic


def large_project(size, reach):
    """Like J120's tight projects. An activity follows up to three of the `reach` before it."""
    rng = random.Random(size)
    resources = [Resource(f"R{k}", 25) for k in range(4)]
    activities = [
        Activity(
            number,
            rng.randint(1, 10),
            {each.id: rng.randint(1, 10) for each in rng.sample(resources, 3)},
            after={rng.randrange(max(0, number - reach), number) for _ in range(min(number, 3))},
        )
        for number in range(size)
    ]
    return Project(resources, activities)


def stretched(project):
    rng = random.Random(0)
    longer = [
        replace(a, duration=a.duration * 10_000 + rng.randrange(100)) for a in project.activities
    ]
    return replace(project, activities=longer)


def time_per_schedule(*projects, schedules):
    """With the same population, and less the fixed cost of a solve."""
    run = partial(solve, solver=Memetic(population=16), workers=1)
    calls = [partial(run, p, max_schedules=limit) for p in projects for limit in (1, schedules)]
    times = fastest(*calls, rounds=3)
    if any(call().schedules < schedules - 1 for call in calls[1::2]):
        raise SystemExit("a project was solved before its limit")
    return [(many - one) / schedules for one, many in zip(times[::2], times[1::2], strict=True)]


def threads(projects):
    def twice_at_once(job):
        with ThreadPoolExecutor(2) as pool:
            list(pool.map(lambda _: job(), range(2)))

    times = []
    for project in projects:
        one, two = (partial(solve, project, max_schedules=100_000, workers=n) for n in (1, 2))
        times.append(fastest(one, two, partial(twice_at_once, one), rounds=2))
    alone, together, apart = map(sum, zip(*times, strict=True))
    rates = [
        [(r := solve(each, time_limit=1, workers=n)).schedules / r.runtime for n in (1, 2)]
        for each in projects
    ]
    by_one, by_two = map(sum, zip(*rates, strict=True))
    yield (
        "two workers against one, J120, schedules a second under a limit of 1 s",
        f"{by_two / by_one:.2f}x",
    )
    yield "the same, by the time for 100,000 schedules", f"{alone / together:.2f}x"
    yield "two separate solves against one: the machine's ceiling", f"{2 * alone / apart:.2f}x"


def sizes():
    for network, reach in (("deep", 60), ("wide", 10_000)):
        projects = large_project(1_000, reach), large_project(10_000, reach)
        small, large = time_per_schedule(*projects, schedules=600)
        yield (
            f"time a schedule, 10,000 activities against 1,000, {network} network",
            f"{large / small:.1f}x",
        )
    project = projects[1]
    first, last = (result := solve(project, time_limit=2)).history[0], result.history[-1]
    yield "10,000 activities: first schedule", f"{first.makespan:,} at {first.runtime:.2f} s"
    yield "10,000 activities: best in 2 s", f"{last.makespan:,}, bound {result.lower_bound:,}"
    yield (
        "peak memory of the process so far",
        f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB",
    )


def durations(projects):
    pairs = [time_per_schedule(each, stretched(each), schedules=5000) for each in projects]
    short, long = map(sum, zip(*pairs, strict=True))
    yield "time a schedule, durations 10,000 times as long", f"{long / short:.1f}x"


def overruns():
    for size in (100, 1_000, 10_000):
        project = large_project(size, 60)
        late = [
            1000 * (fastest(partial(solve, project, time_limit=limit), rounds=3)[0] - limit)
            for limit in (0.01, 0.1, 1)
        ]
        yield (
            f"overrun of 0.01 / 0.1 / 1 s, {size:,} activities",
            " / ".join(f"{ms:+.0f}" for ms in late) + " ms",
        )


def resident_megabytes():
    return int(Path("/proc/self/statm").read_text().split()[1]) * resource.getpagesize() / 2**20


def small_solves(projects):
    def solve_all(limit):
        for project in projects:
            solve(project, max_schedules=limit)

    one, more = fastest(partial(solve_all, 1), partial(solve_all, 2001))
    yield "fixed cost of a J30 solve, in schedules", f"{2000 * one / (more - one):.0f}"
    used = []
    for seed in range(10_000):
        solve(projects[seed % len(projects)], max_schedules=50, seed=seed)
        if seed in (999, 9_999):
            used.append(f"{resident_megabytes():.1f}")
    yield "memory after 1,000 / 10,000 solves", " / ".join(used) + " MB"


def long_solves(projects):
    """Long enough for every search to take its turn."""
    used = []
    for seed in range(50):
        solve(projects[seed % len(projects)], time_limit=1, workers=2, seed=seed)
        if seed in (9, 49):
            used.append(f"{resident_megabytes():.0f}")
    yield "memory after 10 / 50 J120 solves of 1 s", " / ".join(used) + " MB"


def still_open(folder, every, schedules):
    """The projects that use all of a limit of `schedules`, as no proof ends their search."""
    projects = [
        case.project
        for case in load(folder, every)
        if solve(case.project, max_schedules=schedules).status != "optimal"
    ]
    if not projects:
        raise SystemExit(f"all of the sample of {folder.name} is proved: try a smaller --every")
    return projects


def main():
    options = command_line(__doc__, every=37).parse_args()
    j30 = still_open(options.instances / "j30", options.every, 2001)
    j120 = still_open(options.instances / "j120", options.every, 100_000)
    print(header("measure", "result"))
    memory = small_solves(j30), long_solves(j120)
    for part in (*memory, threads(j120), sizes(), durations(j120), overruns()):
        for cells in part:
            print(row(*cells), flush=True)


if __name__ == "__main__":
    main()
