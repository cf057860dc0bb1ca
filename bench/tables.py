"""Reading time against table size: ten times the rows should take about ten times as long.

Run it with `python bench/tables.py`.
"""

import random
import tempfile
import time
from pathlib import Path

import rcpsp

SIZES = (10_000, 100_000)
SUFFIXES = (".csv", ".xlsx")


def plan(rows: int) -> rcpsp.Project:
    """Tasks in groups of 50, each with up to three links and two of 20 resources."""
    generator = random.Random(0)
    crews = [f"Crew {number}" for number in range(20)]
    activities = []
    for row in range(rows):
        earlier = generator.sample(range(max(row - 100, 0), row), min(row, 3))
        activity = rcpsp.Activity(
            row,
            generator.randint(1, 20),
            {crew: generator.randint(1, 4) for crew in generator.sample(crews, 2)},
            after=[rcpsp.Link(id, *generator.choice([("FS", 0), ("SS", 2)])) for id in earlier],
            name=f"Task {row}",
            group=[f"Area {row // 50}"],
        )
        activities.append(activity)
    return rcpsp.Project([rcpsp.Resource(crew, 8) for crew in crews], activities)


def seconds_to_read(path: Path, rows: int) -> float:
    start = time.process_time()
    project = rcpsp.read(path)
    elapsed = time.process_time() - start
    assert len(project.activities) == rows
    return elapsed


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for suffix in SUFFIXES:
            seconds = []
            for rows in SIZES:
                path = Path(folder, f"plan{suffix}")
                rcpsp.write(plan(rows), path)
                seconds.append(seconds_to_read(path, rows))
            times = ", ".join(f"{n:,} rows {s:.2f} s" for n, s in zip(SIZES, seconds, strict=True))
            print(f"{suffix:6}{times}, ratio {seconds[1] / seconds[0]:.1f}", flush=True)


if __name__ == "__main__":
    main()
