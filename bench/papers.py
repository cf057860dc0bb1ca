"""Reruns the five papers' experiments, and rewrites their tables in docs/papers.md."""

import math
import random
import re
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import cache, partial
from itertools import product
from statistics import fmean, pstdev

import numpy as np
from common import ROOT, command_line, fastest, header, load, mean_percent_above, row, solve

import rcpsp
from rcpsp.io.files import write_atomically
from rcpsp.solvers import FIPS, GA, PSO, SFLA, Memetic, NestedGA, PreemptiveSFLA

sys.path.insert(0, str(ROOT))
from tests.projects import variable_duration_example

PAGE = ROOT / "docs" / "papers.md"
OVER_CRITICAL_PATH = ("j60", "j120", "mm-j30")
MULTI_MODE = [f"mm-j{size}" for size in (10, 12, 14, 16, 18, 20)]
PAIRINGS = list(product(("standard", "jumping-gene", "stud"), ("standard", "stud")))


def makespan_and_time(project, **options):
    result = solve(project, workers=1, **options)
    return result.makespan, result.runtime


def run_case(folder, every, index, **options):
    return makespan_and_time(load(folder, every)[index].project, **options)


class Experiments:
    def __init__(self, options, pool):
        self.options, self.pool = options, pool
        self.score = cache(self.score)

    def run(self, projects, **options):
        return zip(*self.pool.map(partial(makespan_and_time, **options), projects), strict=True)

    def score(self, solver, name, budget, every=1):
        """The paper's measure with its spread over seeds, and the milliseconds an instance."""
        folder, every = self.options.instances / name, every * self.options.every
        field = "critical_path" if name in OVER_CRITICAL_PATH else "best_known"
        bases = [getattr(case.reference, field) for case in load(folder, every)]
        scores, times = [], []
        many = budget <= 5000 and not isinstance(solver, Memetic)
        for seed in range(self.options.seeds if many else 1):
            job = partial(run_case, folder, every, solver=solver, max_schedules=budget, seed=seed)
            outcomes = self.pool.map(job, range(len(bases)), chunksize=8)
            makespans, runtimes = zip(*outcomes, strict=True)
            scores.append(mean_percent_above(makespans, bases))
            times += runtimes
        spread = f" ± {pstdev(scores):.2f}" if len(scores) > 1 else ""
        return f"{fmean(scores):.2f}{spread}", f"{1000 * fmean(times):.0f}"

    def comparison(self, solver, published):
        yield header("set", "schedules", "published", "measured", "ms", "default solver")
        for (name, budget), figure in published:
            default = self.score(Memetic(), name, budget)[0]
            yield row(
                name, f"{budget:,}", f"{figure:.2f}", *self.score(solver, name, budget), default
            )

    def ablation(self, name, budget, solvers):
        yield header("variant", "measured", "ms")
        for label, solver in solvers.items():
            yield row(label, *self.score(solver, name, budget, 3))

    def sfla(self):
        runs = [*((name, 5000) for name in [*MULTI_MODE, "mm-j30"]), ("mm-j20", 50_000)]
        figures = 0.10, 0.21, 0.46, 0.58, 0.94, 1.40, 13.46, 0.68
        yield from self.comparison(SFLA(), zip(runs, figures, strict=True))
        yield row("mm-j30", "15,000", "", *self.score(SFLA(), "mm-j30", 15_000), "")

    def sfla_ablation(self):
        one = 2.05, 2.04, 1.60, 1.05, 1.67, 1.57, 1.33, 0.79
        ten = 2.33, 1.99, 1.55, 1.02, 2.05, 1.67, 1.40, 0.68
        figures = iter(one + ten)
        yield header(
            "memeplexes",
            "MPBLS",
            "MFBI",
            "published, 5,000",
            "measured",
            "published, 50,000",
            "measured",
        )
        for count, mfbi, mpbls in product((1, 10), (False, True), (False, True)):
            solver = SFLA(memeplexes=count, local_search=mpbls, forward_backward=mfbi)
            cells = [
                cell
                for budget, every in ((5000, 3), (50_000, 9))
                for cell in (f"{next(figures):.2f}", self.score(solver, "mm-j20", budget, every)[0])
            ]
            yield row(count, *("yes" if used else "no" for used in (mpbls, mfbi)), *cells)

    def pso(self):
        runs = product(("j30", "j60", "j120"), (1000, 5000, 50_000))
        figures = 0.29, 0.14, 0.04, 12.03, 11.43, 11.00, 35.71, 33.88, 32.89
        return self.comparison(PSO(), zip(runs, figures, strict=True))

    def pso_ablation(self):
        switches = "lft_start", "justification", "mapping", "backward_swarm"
        changes = [{name: False} for name in switches] + [
            {"gbest_ratio": 0},
            {"constriction": 0.73},
        ]
        return self.ablation("j30", 1000, variants(PSO, changes))

    def fips(self):
        runs = [(name, 5000) for name in MULTI_MODE]
        return self.comparison(FIPS(), zip(runs, (0.06, 0.17, 0.30, 0.38, 0.48, 0.66), strict=True))

    def fips_ablation(self):
        changes = [{"repair": False}, {"switch_rate": 0}, {"forward_backward": False}]
        yield from self.ablation("mm-j20", 5000, variants(FIPS, changes))
        # Two more modes are tried for 70% of the activities: 2.4 placements each in a pass.
        yield row("as published, counting placements", *self.score(FIPS(), "mm-j20", 2083, 3))

    def ga(self):
        return self.comparison(GA(), [(("j30", 1000), 1.14), (("j30", 5000), 0.89)])

    def ga_ablation(self):
        return self.ablation("j30", 1000, variants(GA, [{"variant": "standard"}]))

    def preemptive_sfla(self):
        found = load(self.options.instances / "patterson", self.options.every)
        projects = [case.project.with_preemption() for case in found]
        whole = [case.reference.best_known for case in found]
        yield header(
            "solver", "sum, best of the seeds", "sum, one seed", "shorter than unsplit", "ms"
        )
        yield row("published, corrected", "3,815", "", 23, "")
        for solver, seeds in ((PreemptiveSFLA(), 5), (Memetic(), 1)):
            runs = [
                tuple(self.run(projects, solver=solver, max_schedules=100_000, seed=s))
                for s in range(seeds)
            ]
            makespans, times = np.array(runs).transpose(1, 0, 2)
            best, sums = makespans.min(axis=0), makespans.sum(axis=1)
            spread = f"{sums.mean():,.1f}" + (f" ± {sums.std():.1f}" if seeds > 1 else "")
            yield row(
                solver.name,
                f"{best.sum():,.0f}",
                spread,
                (best < whole).sum(),
                f"{1000 * times.mean():.0f}",
            )

    def nested_ga(self):
        example = variable_duration_example()
        bases = load(self.options.instances / "j30")[: 20 : self.options.every]
        projects = [with_ranges(case.project, seed) for seed, case in enumerate(bases)]
        paths = [critical_path(project) for project in projects]
        yield header(
            "outer",
            "inner",
            "example: published best",
            "best",
            "mean of 5 seeds",
            "Table 10: published",
            "measured",
            "ms",
        )
        figures = zip((58, 57, 57, 57, 56, 57), (5.6, 5.2, 5.25, 4.95, 4.45, 4.1), strict=True)
        rows = [
            (*pair, NestedGA(outer=pair[0], inner=pair[1]), *own)
            for pair, own in zip(PAIRINGS, figures, strict=True)
        ]
        for outer, inner, solver, least, above in [
            *rows,
            ("default solver", "", Memetic(), "", ""),
        ]:
            jobs = [
                self.pool.submit(
                    makespan_and_time, example, solver=solver, max_schedules=900_000, seed=s
                )
                for s in range(5)
            ]
            found = [job.result()[0] for job in jobs]
            makespans, times = self.run(projects, solver=solver, max_schedules=900_000)
            yield row(
                outer,
                inner,
                least,
                min(found),
                f"{fmean(found):.1f} ± {pstdev(found):.1f}",
                above,
                f"{fmean(makespans) - fmean(paths):.2f}",
                f"{1000 * fmean(times):.0f}",
            )

    def rates(self):
        def sample(name, every):
            return [case.project for case in load(self.options.instances / name, every)]

        j30, j120, modes = sample("j30", 37), sample("j120", 61), sample("mm-j20", 37)
        splittable = [project.with_preemption() for project in sample("patterson", 11)]
        yield header("solver", "projects", "schedules a second", "bare decoder", "share")
        for solver, label, projects in (
            (PreemptiveSFLA(), "patterson", splittable),
            (SFLA(), "mm-j20", modes),
            (FIPS(), "mm-j20", modes),
            (PSO(), "j30", j30),
            (PSO(), "j120", j120),
            (GA(), "j30", j30),
            (NestedGA(), "the example", [variable_duration_example()]),
        ):
            pairs = [pair for project in projects if (pair := time_beside_decoder(solver, project))]
            ours, bare = 1 / np.mean(pairs, axis=0)
            yield row(solver.name, label, f"{ours:,.0f}", f"{bare:,.0f}", f"{ours / bare:.2f}")


def variants(kind, changes):
    named = {", ".join(f"`{k}={v!r}`" for k, v in each.items()): kind(**each) for each in changes}
    return {"as published": kind(), **named}


def time_beside_decoder(solver, project, schedules=20_000, lists=2000):
    """Seconds a schedule, or None if a bound ends the run early."""
    run = partial(solve, project, solver=solver, max_schedules=schedules)
    if (result := run()).schedules < schedules - 1:
        return None
    decoder = rcpsp.Decoder(project)
    orders = decoder.lists_from_keys(
        np.random.default_rng(0).random((lists, len(project.activities)))
    )
    chosen = result.schedule.modes
    if isinstance(project.activities[0].duration, tuple):
        lengths = result.schedule.finishes - result.schedule.starts
        chosen = lengths - [activity.duration[0] for activity in project.activities]
    modes = np.tile(chosen, (lists, 1)) if chosen.any() else None
    ours, bare = fastest(run, partial(decoder.makespans, orders, modes), rounds=3)
    return ours / schedules, bare / lists


def with_ranges(project, seed):
    """Table 10's recipe: each duration b becomes a range around it, for the same work."""
    rng = random.Random(seed)

    def widened(activity):
        if not (b := activity.duration):
            return activity
        ends = max(1, math.floor(rng.uniform(0.7 * b, b))), math.ceil(rng.uniform(b, 1.4 * b))
        work = {resource: b * demand for resource, demand in activity.demands.items()}
        return replace(activity, duration=ends, demands=None, work=work)

    return replace(project, activities=[widened(activity) for activity in project.activities])


def critical_path(project):
    unlimited = [replace(resource, capacity=10**6) for resource in project.resources]
    return solve(replace(project, resources=unlimited)).makespan


def main():
    tables = re.findall(r"<!-- (\w+) -->", PAGE.read_text("utf-8"))
    parser = command_line(__doc__)
    parser.add_argument("--seeds", type=int, default=2, help="for runs of up to 5,000 schedules")
    parser.add_argument("--only", nargs="+", choices=tables, default=tables)
    options = parser.parse_args()
    with ProcessPoolExecutor() as pool:
        experiments = Experiments(options, pool)
        for name in options.only:
            table = "\n".join(getattr(experiments, name)())
            print(f"{name}\n{table}\n", flush=True)
            page = re.sub(
                rf"(<!-- {name} -->\n)(\|.*\n)*", rf"\g<1>{table}\n", PAGE.read_text("utf-8")
            )
            write_atomically(PAGE, page.encode())


if __name__ == "__main__":
    main()
