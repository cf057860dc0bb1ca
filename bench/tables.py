"""Reading time against table size, and against a release. Ten times the rows should take about
ten times as long.

Run it with `python bench/tables.py [--baseline FOLDER]`, where FOLDER is a built checkout.
"""

import argparse
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from common import ROOT, header, row

import rcpsp

# A process for each reading, so that both versions start alike. It prints CPU seconds.
READ = """
import sys, time, rcpsp
read = rcpsp.read
start = time.process_time()
project = read(sys.argv[1])
seconds = time.process_time() - start
print(seconds, len(project.activities), sum(len(a.after) for a in project.activities))
"""


def plan(rows: int) -> rcpsp.Project:
    """Tasks in groups of 50, each with up to three links and two of 20 resources."""
    generator = random.Random(0)
    crews = [f"Crew {number}" for number in range(20)]
    activities = []
    for number in range(rows):
        earlier = generator.sample(range(max(number - 100, 0), number), min(number, 3))
        activity = rcpsp.Activity(
            number,
            generator.randint(1, 20),
            {crew: generator.randint(1, 4) for crew in generator.sample(crews, 2)},
            after=[rcpsp.Link(id, *generator.choice([("FS", 0), ("SS", 2)])) for id in earlier],
            name=f"Task {number}",
            group=[f"Area {number // 50}"],
        )
        activities.append(activity)
    return rcpsp.Project([rcpsp.Resource(crew, 8) for crew in crews], activities)


def seconds_to_read(path: Path, project: rcpsp.Project, checkout: Path) -> float:
    environment = {**os.environ, "PYTHONPATH": str(checkout.resolve())}
    command = [sys.executable, "-c", READ, str(path)]
    seconds, *counts = subprocess.check_output(command, cwd=path.parent, env=environment).split()
    links = sum(len(activity.after) for activity in project.activities)
    assert list(map(int, counts)) == [len(project.activities), links]
    return float(seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--baseline", type=Path)
    parser.add_argument("--rows", type=int, default=100_000)
    options = parser.parse_args()
    projects = [plan(options.rows // 10), plan(options.rows)]
    sizes = [f"{len(project.activities):,} rows" for project in projects]
    print(
        header("format", *sizes, "growth", *(["baseline", "speed-up"] if options.baseline else []))
    )
    with tempfile.TemporaryDirectory() as folder:
        for suffix in (".csv", ".xlsx"):
            path, seconds = Path(folder, f"plan{suffix}"), []
            for project in projects:
                rcpsp.write(project, path)
                seconds.append(seconds_to_read(path, project, ROOT))
            cells = [*(f"{each:.2f} s" for each in seconds), f"{seconds[1] / seconds[0]:.1f}"]
            if options.baseline:
                before = seconds_to_read(path, projects[1], options.baseline)
                cells += [f"{before:.2f} s", f"{before / seconds[1]:.1f}"]
            print(row(suffix, *cells), flush=True)


if __name__ == "__main__":
    main()
