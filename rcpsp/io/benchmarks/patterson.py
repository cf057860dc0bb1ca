"""Patterson's format (.rcp): whole numbers alone, in which line breaks mean nothing."""

import re
from bisect import bisect_right

from rcpsp.io.benchmarks.jobs import Job, from_project, to_project, whole_numbers
from rcpsp.io.faults import located
from rcpsp.model import InputError, Project, Resource


class _Numbers:
    """A file's numbers, taken in order, and the line that each stands on."""

    def __init__(self, text: str) -> None:
        self._values: list[int] = []
        self._line_ends: list[int] = []
        self._taken = 0
        for line, content in enumerate(text.rstrip().split("\n"), start=1):
            self._values += whole_numbers(content, line)
            self._line_ends.append(len(self._values))

    @property
    def left(self) -> int:
        return len(self._values) - self._taken

    @property
    def line(self) -> int:
        """The line of the next number, or the last line."""
        return min(bisect_right(self._line_ends, self._taken) + 1, len(self._line_ends))

    def take(self, count: int, what: str) -> list[int]:
        if count > self.left:
            raise InputError(f"line {self.line}: the file ends too soon, in {what}")
        self._taken += count
        return self._values[self._taken - count : self._taken]


def recognises(text: str) -> bool:
    return re.match(r"\s*+[-+.\d]++\s++[-+.\d]++(\s|$)", text) is not None


def parse(text: str) -> Project:
    numbers = _Numbers(text)
    job_count, resource_count = numbers.take(2, "the numbers of activities and resources")
    line, capacities = numbers.line, numbers.take(resource_count, "the capacities")
    with located(f"line {line}"):
        resources = [Resource(f"R{i}", capacity) for i, capacity in enumerate(capacities, start=1)]
    jobs = []
    for number in range(1, job_count + 1):
        line, what = numbers.line, f"activity {number} of {job_count}"
        *mode, successor_count = numbers.take(resource_count + 2, what)
        jobs.append(Job(numbers.take(successor_count, what), [mode], line))
    if numbers.left:
        raise InputError(
            f"line {numbers.line}: there are more numbers after the last of the {job_count} "
            "activities; a count of activities, resources or successors is wrong"
        )
    return to_project(jobs, resources)


def render(project: Project) -> bytes:
    jobs, resources = from_project(project, "Patterson", multi_mode=False)
    rows = [
        [len(jobs), len(resources)],
        [int(resource.capacity) for resource in resources],
        *([*job.modes[0], len(job.successors), *job.successors] for job in jobs),
    ]
    return "".join("\t".join(map(str, row)) + "\n" for row in rows).encode()
