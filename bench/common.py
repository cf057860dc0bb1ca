"""What the benchmarks share: the public sets, checked runs, and Markdown tables."""

import argparse
import csv
import time
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from statistics import fmean

import rcpsp
from rcpsp.io import parse
from rcpsp.io.benchmarks.sets import Reference, open_set

ROOT = Path(__file__).resolve().parents[1]


@dataclass(frozen=True)
class Case:
    folder: Path
    name: str
    project: rcpsp.Project
    reference: Reference


def command_line(description, every=1, records=False):
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--instances", type=Path, default=ROOT.parent / "shared" / "instances")
    parser.add_argument("--every", type=int, default=every, help="use every k-th instance")
    if records:
        parser.add_argument("--records", type=Path, help="a folder to add new records to")
    return parser


def cases(folder, every=1):
    found = open_set(folder)
    for name in found.instances[::every]:
        yield Case(folder, name, parse(found.read(name), name), found.references.get(name))


@cache
def statuses(folder):
    with (folder / "best_known.csv").open() as stream:
        return {row["instance"]: row["status"] for row in csv.DictReader(stream) if "status" in row}


@cache
def load(folder, every=1):
    return list(cases(folder, every))


def solve(project, **options):
    """`rcpsp.solve`, which has put its schedule through the checker, or an error without one."""
    result = rcpsp.solve(project, **options)
    if result.schedule is None:
        raise SystemExit(f"no schedule: {result.reason}")
    return result


def mean_percent_above(values, bases):
    return fmean(100 * (value - base) / base for value, base in zip(values, bases, strict=True))


def fastest(*calls, rounds=5):
    """Each call's shortest time. They take turns, so that noise falls on all alike."""
    times = [[] for _ in calls]
    for _ in range(rounds):
        for call, taken in zip(calls, times, strict=True):
            began = time.perf_counter()
            call()
            taken.append(time.perf_counter() - began)
    return [min(taken) for taken in times]


def row(*cells):
    return "| " + " | ".join(map(str, cells)) + " |"


def header(*cells):
    return row(*cells) + "\n" + "|---" * len(cells) + "|"
