"""The benchmark formats, read with the standard library alone. Activities are in file order."""

import re
from dataclasses import dataclass, field


@dataclass
class Instance:
    """A mode is a duration and then its demands, on the capacities first and the budgets after.

    A link is (first, second, lag), between the two starts; a lag of None is the first's duration.
    """

    capacities: list
    budgets: list = field(default_factory=list)
    modes: list = field(default_factory=list)
    links: list = field(default_factory=list)
    releases: dict = field(default_factory=dict)


def number_lines(text):
    """The lines that have whole numbers and nothing else."""
    lines = (line.split() for line in text.splitlines())
    return [list(map(int, line)) for line in lines if line and all(map(str.isdigit, line))]


def psplib(text):
    renewable = int(re.search(r"- renewable\s*:\s*(\d+)", text)[1])
    _, network, requests, supply = re.split(r"PRECEDENCE|REQUESTS|AVAILABILITIES", text)
    (amounts,) = number_lines(supply)
    instance, ways = Instance(amounts[:renewable], amounts[renewable:]), number_lines(requests)
    for job, mode_count, _, *successors in number_lines(network):
        instance.links += [(job - 1, other - 1, None) for other in successors]
        instance.modes.append([ways.pop(0)[-1 - len(amounts) :] for _ in range(mode_count)])
    return instance


def patterson(text):
    numbers = map(int, text.split())
    size, resources = next(numbers), next(numbers)
    instance = Instance([next(numbers) for _ in range(resources)])
    for job in range(size):
        instance.modes.append([[next(numbers) for _ in range(1 + resources)]])
        instance.links += [(job, next(numbers) - 1, None) for _ in range(next(numbers))]
    return instance


def progen_max(text):
    lines = [list(map(int, re.findall(r"-?\d+", line))) for line in text.strip().splitlines()]
    size, instance = lines[0][0] + 2, Instance(lines[-1])
    for job, _, count, *rest in lines[1 : 1 + size]:
        instance.links += [(job, *arc) for arc in zip(rest[:count], rest[count:], strict=True)]
    instance.modes = [[line[2:]] for line in lines[1 + size : 1 + 2 * size]]
    return instance


def mplib(text):
    words = iter(text.split())
    projects, resources = int(next(words)), int(next(words))
    instance, positions, arcs = Instance([int(next(words)) for _ in range(resources)]), {}, []
    for project in range(1, projects + 1):
        size, release, *_ = [int(next(words)) for _ in range(2 + resources)]
        for job in range(1, size + 1):
            position = positions[f"{project}:{job}"] = len(instance.modes)
            instance.modes.append([[int(next(words)) for _ in range(1 + resources)]])
            instance.releases[position] = release
            arcs += [(position, next(words)) for _ in range(int(next(words)))]
    instance.links = [(first, positions[name], None) for first, name in arcs]
    return instance


READERS = {".sm": psplib, ".mm": psplib, ".rcp": patterson, ".sch": progen_max, ".txt": mplib}


def read(path):
    return READERS[path.suffix.lower()](path.read_text())
