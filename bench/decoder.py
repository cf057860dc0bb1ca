"""`Decoder.makespans`, validation included, beside a textbook serial scheme in C."""

import ctypes
import os
import subprocess
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
from common import cases, command_line, fastest, header, row

import rcpsp

LISTS = 200


def compile_textbook(folder):
    library, source = Path(folder) / "textbook.so", Path(__file__).with_name("textbook.c")
    compiler = os.environ.get("CC", "cc").split()
    subprocess.run([*compiler, "-O3", "-shared", "-fPIC", "-o", library, source], check=True)
    return ctypes.CDLL(str(library)).makespans


def textbook_call(textbook, project, lists, makespans):
    activities, resources = project.activities, project.resources
    positions = {activity.id: position for position, activity in enumerate(activities)}
    columns = (
        [activity.duration for activity in activities],
        [activity.demands.get(each.id, 0) for activity in activities for each in resources],
        [resource.capacity for resource in resources],
        np.cumsum([0] + [len(activity.after) for activity in activities]),
        [positions[link.id] for activity in activities for link in activity.after],
    )
    data = [np.array(column, np.intc).ctypes for column in columns]
    sizes = len(activities), len(resources)
    return partial(textbook, *sizes, *data, len(lists), lists.ctypes, makespans.ctypes)


def time_both(textbook, project, rng):
    decoder = rcpsp.Decoder(project)
    lists = decoder.lists_from_keys(rng.random((LISTS, len(project.activities))))
    expected = np.zeros(LISTS, np.int64)
    times = fastest(
        textbook_call(textbook, project, lists, expected), partial(decoder.makespans, lists)
    )
    if (decoder.makespans(lists) != expected).any():
        raise SystemExit("the two schemes disagree")
    if violations := rcpsp.check(project, decoder.schedule(lists[0])):
        raise SystemExit(violations[0])
    return times


def main():
    options = command_line(__doc__).parse_args()
    rng = np.random.default_rng(0)
    print(header("set", "textbook, µs", "decoder, µs", "ratio"))
    with tempfile.TemporaryDirectory() as folder:
        textbook = compile_textbook(folder)
        for name in ("j30", "j120", "rg300"):
            found = cases(options.instances / name, options.every)
            times = [time_both(textbook, case.project, rng) for case in found]
            slow, fast = 1e6 * np.mean(times, axis=0) / LISTS
            print(row(name, f"{slow:.2f}", f"{fast:.2f}", f"{slow / fast:.1f}x"), flush=True)


if __name__ == "__main__":
    main()
