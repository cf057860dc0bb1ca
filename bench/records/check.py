"""Checks every schedule in this folder against its instance. It imports nothing of rcpsp.

Each set has a file, and each schedule a line: the instance, the makespan, and each activity's start
in the instance's order. Where there is a choice of modes, `/` and the modes, from 1, follow.
"""

import argparse
import csv
from collections import Counter
from pathlib import Path

from readers import read

HERE = Path(__file__).resolve().parent


def faults(instance, makespan, starts, modes):
    if not len(starts) == len(modes) == len(instance.modes):
        yield f"it does not have {len(instance.modes)} activities"
        return
    if not all(1 <= mode <= len(ways) for ways, mode in zip(instance.modes, modes, strict=True)):
        yield "it has a mode that does not exist"
        return
    ways = [ways[mode - 1] for ways, mode in zip(instance.modes, modes, strict=True)]
    finishes = [start + way[0] for start, way in zip(starts, ways, strict=True)]
    if max(finishes) != makespan:
        yield f"it ends at {max(finishes)}"
    for position, start in enumerate(starts):
        if start < instance.releases.get(position, 0):
            yield f"activity {position} starts before its release"
    for first, second, lag in instance.links:
        if starts[second] < (finishes[first] if lag is None else starts[first] + lag):
            yield f"the link from activity {first} to {second} is broken"
    for column, capacity in enumerate(instance.capacities, start=1):
        used = Counter()
        for start, finish, way in zip(starts, finishes, ways, strict=True):
            used.update(dict.fromkeys(range(start, finish), way[column]))
        if max(used.values(), default=0) > capacity:
            yield f"resource {column} is over its capacity"
    for column, budget in enumerate(instance.budgets, start=1 + len(instance.capacities)):
        if sum(way[column] for way in ways) > budget:
            yield f"resource {column} is overspent"


def check_set(records, folder):
    """Prints each fault, and returns their number."""
    with (folder / "best_known.csv").open() as stream:
        known = {row["instance"]: row["best_known"] for row in csv.DictReader(stream)}
    lines, below, wrong = records.read_text().splitlines(), 0, 0
    for line in lines:
        times, _, chosen = line.partition("/")
        name, makespan, *starts = times.split()
        starts, modes = list(map(int, starts)), list(map(int, chosen.split())) or [1] * len(starts)
        found = list(faults(read(folder / name), int(makespan), starts, modes))
        for fault in found:
            print(f"{folder.name}/{name}: {fault}")
        wrong += len(found)
        below += not found and int(makespan) < int(known[name])
    print(f"{folder.name}: {below} of {len(lines)} schedules are valid and below the best known")
    return wrong


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--instances", type=Path, default=HERE.parents[2] / "shared" / "instances")
    parser.add_argument("--records", type=Path, default=HERE)
    options = parser.parse_args()
    files = sorted(options.records.glob("*.txt"))
    if not files:
        raise SystemExit(f"there are no records in {options.records}")
    wrong = sum(check_set(records, options.instances / records.stem) for records in files)
    raise SystemExit(f"{wrong} faults" if wrong else 0)


if __name__ == "__main__":
    main()
