"""What would more of each resource buy? Solve once for every capacity in question."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import rcpsp

project = rcpsp.read(Path(__file__).with_name("house.csv"))
EXTRAS = (0, 1, 2)


def with_more(resource: rcpsp.Resource, extra: int) -> rcpsp.Project:
    larger = replace(resource, capacity=resource.capacity + extra)
    return replace(project, resources=[larger if r is resource else r for r in project.resources])


print(f"{'Days with':<12}", *(f"{extra:>+4}" for extra in EXTRAS))
with ThreadPoolExecutor() as pool:  # the search releases the GIL, so threads are enough
    for resource in project.resources:
        variants = [with_more(resource, extra) for extra in EXTRAS]
        results = rcpsp.solve_many(variants, pool, max_schedules=2_000)
        print(f"{resource.id:<12}", *(f"{result.makespan:>4}" for result in results))
