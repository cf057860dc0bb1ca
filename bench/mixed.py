"""The default solver against CP-SAT's proved optima, on random projects that mix all features."""

import argparse
import sys
from collections import Counter

from common import ROOT

import rcpsp

sys.path.insert(0, str(ROOT))
from tests.oracle import optimum
from tests.projects import random_project


def judge(project):
    result = rcpsp.solve(project, max_schedules=50_000, workers=1)
    try:
        best = optimum(project, result.makespan)
    except TimeoutError:
        return "left open by CP-SAT"
    if best is None:
        return "WRONG" if result.schedule else f"no schedule exists: {result.status}"
    if result.status == "infeasible" or result.lower_bound > best:
        return "WRONG"
    return "optimum reached" if result.makespan == best else f"optimum missed: {result.status}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--projects", type=int, default=600)
    verdicts = Counter()
    for seed in range(parser.parse_args().projects):
        verdict = judge(random_project(seed, scale=1000 if seed % 2 else 1))
        verdicts[verdict] += 1
        if verdict.startswith(("WRONG", "optimum missed")):
            print(f"seed {seed}: {verdict}", flush=True)
    for verdict, count in verdicts.most_common():
        print(f"{count:5} {verdict}")


if __name__ == "__main__":
    main()
