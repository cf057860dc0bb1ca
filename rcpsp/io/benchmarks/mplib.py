"""The MPLIB format (.rcmp, or .txt): several projects that share one pool of resources.

Activity 3 of project 2 has the id `2:3`, as in the file, and the group `Project 2`.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rcpsp.io.benchmarks.jobs import mode_rows, resources_to_write, whole_numbers
from rcpsp.io.benchmarks.lines import Lines
from rcpsp.io.faults import located, note
from rcpsp.model import Activity, InputError, Link, Project, Resource
from rcpsp.model.values import shown

_HEAD = re.compile(r"\s*+\d++[ \t\r]*+\n\s*+\d++[ \t\r]*+\n")
_SUCCESSOR = re.compile(r"0*([0-9]{1,9}):0*([0-9]{1,9})")


class _Row(NamedTuple):
    """`mode` is a duration and then the demands. `release` is that of the project."""

    line: int
    mode: list[int]
    successors: list[str]
    release: int


def recognises(text: str) -> bool:
    """Two counts on lines of their own, as Patterson's may be too, and a successor like `1:2`."""
    return bool(_HEAD.match(text) and re.search(r"\d:\d", text))


def parse(text: str) -> Project:
    lines = Lines(text)
    [project_count] = lines.numbers("the number of projects", 1)
    [resource_count] = lines.numbers("the number of resources", 1)
    capacities = lines.numbers("the capacities", resource_count) if resource_count else []
    with located(f"line {lines.number}"):
        resources = [Resource(f"R{i}", capacity) for i, capacity in enumerate(capacities, start=1)]
    rows: dict[str, _Row] = {}
    for project in range(1, project_count + 1):
        size, release = lines.numbers(f"the size and release time of project {project}", 2)
        if resources:
            lines.numbers(f"the resources that project {project} uses", resource_count)
        for number in range(1, size + 1):
            id = f"{project}:{number}"
            rows[id] = _read_row(lines, id, resource_count, release)
    if lines:
        lines.take("")
        raise lines.error("there is more after the last project")
    return Project(resources, list(_activities(rows, resources)))


def render(project: Project) -> bytes:
    """Each outermost group is a project, and the activities without one are another."""
    resources = resources_to_write(project, "MPLIB", ("release times",))
    parts: dict[tuple[str, ...], list[Activity]] = {}
    for activity in project.activities:
        parts.setdefault(activity.group[:1], []).append(activity)
    ids = {
        activity.id: f"{part}:{number}"
        for part, activities in enumerate(parts.values(), start=1)
        for number, activity in enumerate(activities, start=1)
    }
    successors: dict[str, list[str]] = {id: [] for id in ids}
    for activity in project.activities:
        for link in activity.after:
            successors[link.id].append(ids[activity.id])

    rows: list[Sequence[object]] = [[len(parts)], [len(resources)], [r.capacity for r in resources]]
    for activities in parts.values():
        modes = [mode_rows(activity, resources)[0] for activity in activities]
        used = [int(any(column)) for column in zip(*modes, strict=True)][1:]
        rows += [[], [len(activities), _release(activities)], used, []]
        for activity, mode in zip(activities, modes, strict=True):
            rows.append([*mode, len(successors[activity.id]), *successors[activity.id]])
    text = "".join("\t".join(map(str, row)) + "\n" for row in rows)
    if parse(text) != project:
        note("the MPLIB format has only numbers, so it leaves out ids, names and the day's length")
    return text.encode()


def _read_row(lines: Lines, id: str, resource_count: int, release: int) -> _Row:
    words, width = lines.take(f"activity {id}").split(), resource_count + 2
    *mode, count = whole_numbers(" ".join(words[:width]), lines.number)
    if len(words) != width + count:
        raise lines.error(
            f"activity {id} needs a duration, {resource_count} demands, "
            "a count of successors, and so many successors"
        )
    successors = []
    for word in words[width:]:
        if not (match := _SUCCESSOR.fullmatch(word)):
            raise lines.error(f"a successor is like 1:2, not {shown(word)}")
        successors.append(f"{match[1]}:{match[2]}")
    return _Row(lines.number, mode, successors, release)


def _activities(rows: dict[str, _Row], resources: Sequence[Resource]) -> Iterator[Activity]:
    after: dict[str, list[Link]] = {id: [] for id in rows}
    for id, (line, _, successors, _) in rows.items():
        link = Link(id)
        for successor in successors:
            if successor not in after:
                raise InputError(
                    f"line {line}: activity {id} has the unknown successor {successor}"
                )
            after[successor].append(link)
    for id, (line, (duration, *amounts), _, release) in rows.items():
        project = id.partition(":")[0]
        demands = {r.id: amount for r, amount in zip(resources, amounts, strict=True) if amount}
        if release and any(link.id.startswith(f"{project}:") for link in after[id]):
            release = 0
        with located(f"line {line}"):
            group = [f"Project {project}"]
            activity = Activity(
                id, duration, demands, after=after[id], release=release, group=group
            )
        yield activity


def _release(activities: Sequence[Activity]) -> int:
    """The one release time that the format has for a project."""
    release, ids = max(each.release for each in activities), {each.id for each in activities}
    for each in activities:
        if each.release < release and not any(link.id in ids for link in each.after):
            raise InputError(
                "the MPLIB format cannot hold different release times within a project "
                f"(activity {each.id!r}); write JSON, CSV or XLSX"
            )
    return release
