"""Whole commands side by side: awkward inputs against a hard J120 file, start-up against NumPy.

It ends with status 1 if a ratio is above its limit.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from common import ROOT, fastest, header, row

HARD_INSTANCE = "instances/j120/j12016_1.sm"
LARGE_BYTES = 10**6

START_UPS = {  # the arguments of Python, and the most that they may take, in imports of NumPy
    "import numpy": (["-c", "import numpy"], None),
    "import rcpsp": (["-c", "import rcpsp"], 1.3),
    "from rcpsp import Project, solve": (["-c", "from rcpsp import Project, solve"], None),
    "rcpsp --version": (["-m", "rcpsp", "--version"], 2),
    "rcpsp --help": (["-m", "rcpsp", "--help"], None),
}


def python(arguments):
    subprocess.run([sys.executable, *map(str, arguments)], check=True, capture_output=True)


def compare(title, commands, rounds):
    """Print each command's time over the first one's, and say whether all keep their limits."""
    times = fastest(*(partial(python, line) for line, _ in commands.values()), rounds=rounds)
    print(header(title, "seconds", "ratio", "limit"))
    kept = True
    for (name, (_, limit)), seconds in zip(commands.items(), times, strict=True):
        ratio = seconds / times[0]
        kept &= limit is None or ratio <= limit
        print(row(f"`{name}`", f"{seconds:.3f}", f"{ratio:.2f}", limit or ""))
    print()
    return kept


def solves(shared):
    limits = {shared / HARD_INSTANCE: None}
    for path in sorted((shared / "faults").glob("slow-*")):
        limits[path] = 3 if path.stat().st_size > LARGE_BYTES else 2
    return {path.name: (["-m", "rcpsp", "solve", path], limit) for path, limit in limits.items()}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shared", type=Path, default=ROOT.parent / "shared")
    parser.add_argument("--rounds", type=int, default=3, help="the fastest of so many counts")
    parser.add_argument("--start-up-only", action="store_true")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as cache:
        # An installed package has its bytecode, so all get theirs in the first round.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = cache
        kept = compare("command", START_UPS, 5 * arguments.rounds)
        if not arguments.start_up_only:
            kept &= compare("`rcpsp solve`", solves(arguments.shared), arguments.rounds)
    sys.exit(not kept)


if __name__ == "__main__":
    main()
