"""ProGen/max's format (.sch), for projects with minimum and maximum lags.

The first line counts the real jobs, and the renewable, nonrenewable and doubly constrained
resources. Jobs 0 and n + 1 are the project's start and end. Each job then has a line of arcs: its
number, its counts of modes and of successors, the successors, and the lags to each in brackets.
A line for each mode follows, and one of capacities.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

from rcpsp.io.benchmarks.arcs import Arcs
from rcpsp.io.benchmarks.jobs import (
    LAGS,
    MODES,
    Job,
    mode_rows,
    note_lost_labels,
    resources_to_write,
    to_activity,
    whole_numbers,
)
from rcpsp.io.benchmarks.lines import Lines
from rcpsp.io.faults import located
from rcpsp.model import Activity, InputError, Project, Resource
from rcpsp.model.limits import MAX_RESOURCES, MAX_TIME
from rcpsp.model.values import shown

_TITLE = "RCPSP/max"
_BRACKETS = re.compile(r"(?:\[[^][]*+\]\s*+)*+")
_LAG = re.compile(r"[-+]?[0-9]{1,13}")


def recognises(text: str) -> bool:
    return re.match(r"\s*+\d++([ \t]++\d++){1,3}\s*?\n\s*+0[ \t][ \t\d]*+\[", text) is not None


def parse(text: str) -> Project:
    lines = Lines(text)
    counts = lines.numbers("the counts of activities and resources", 4, 3, 2)
    real, renewable, budgets, doubly = [*counts, 0, 0][:4]
    if doubly:
        raise lines.error("doubly constrained resources are not supported")
    if renewable + budgets > MAX_RESOURCES:
        raise lines.error(f"there are more than {MAX_RESOURCES:,} resources")
    names = [f"R{k + 1}" for k in range(renewable)] + [f"N{k + 1}" for k in range(budgets)]
    rows = [_read_arcs(lines, number, real + 2) for number in range(real + 2)]
    jobs = [job for job, _, _ in rows]
    for number, (job, modes, _) in enumerate(rows):
        job.modes = [_read_mode(lines, number, mode, len(names)) for mode in range(1, modes + 1)]
    capacities = lines.numbers("the capacities", len(names)) if names else []
    with located(f"line {lines.number}"):
        resources = [
            Resource(name, capacity, name[0] == "R")
            for name, capacity in zip(names, capacities, strict=True)
        ]
    if lines:
        lines.take("")
        raise lines.error("there is more after the capacities; a count in the first line is wrong")
    return Project(resources, _to_activities(jobs, [lags for _, _, lags in rows], names))


def _read_arcs(lines: Lines, number: int, count: int) -> tuple[Job, int, list[list[int]]]:
    """The job without its modes, how many those are, and the lags to each successor."""
    front, bracket, rest = lines.take(f"the successors of activity {number}").partition("[")
    numbers = whole_numbers(front, lines.number)
    if len(numbers) < 3 or numbers[0] != number or not numbers[1]:
        raise lines.error(f"expected activity {number}, and its counts of modes and successors")
    if not _BRACKETS.fullmatch(bracket + rest):
        raise lines.error("the lags to each successor must stand in brackets, as in [3] [-2]")
    groups = [group.replace(",", " ").split() for group in re.findall(r"\[(.*?)\]", bracket + rest)]
    successors = numbers[3:]
    if not numbers[2] == len(successors) == len(groups):
        raise lines.error(
            f"activity {number} should have {numbers[2]} successors, "
            f"but lists {len(successors)}, and lags for {len(groups)}"
        )
    if max(successors, default=0) >= count:
        raise lines.error(
            f"unknown successor {max(successors)}; the activities are 0 to {count - 1}"
        )
    for word in (word for group in groups for word in group):
        if not _LAG.fullmatch(word) or abs(int(word)) > MAX_TIME:
            raise lines.error(f"a lag must be a whole number up to {MAX_TIME:,}, not {shown(word)}")
    lags = [list(map(int, group)) for group in groups]
    return Job(successors, line=lines.number), numbers[1], lags


def _read_mode(lines: Lines, number: int, mode: int, resources: int) -> list[int]:
    """Only a job's first mode need repeat the job's number."""
    what = f"mode {mode} of activity {number}"
    numbers = lines.numbers(
        what, *((resources + 3,) if mode == 1 else (resources + 2, resources + 3))
    )
    if numbers[: -resources - 1] not in ([number, mode], [mode]):
        raise lines.error(f"expected {what}")
    return numbers[-resources - 1 :]


def _to_activities(
    jobs: Sequence[Job], lags: Sequence[list[list[int]]], resources: Sequence[str]
) -> list[Activity]:
    arcs = Arcs([[mode[0] for mode in job.modes] for job in jobs])
    for tail, job in enumerate(jobs):
        for head, group in zip(job.successors, lags[tail], strict=True):
            try:
                arcs.add_by_modes(tail, head, group)
            except InputError as error:
                place = f"line {job.line}: the lags from activity {tail} to {head}"
                raise InputError(f"{place}: {error}", str(tail)) from None
    activities = []
    for number, (job, after) in enumerate(zip(jobs, arcs.links(), strict=True)):
        with located(f"line {job.line}"):
            activities.append(to_activity(str(number), job, after, resources))
    if arcs.enters(0):  # as a deadline does
        activities[0] = replace(activities[0], fixed_start=0)
    return activities


def render(project: Project) -> bytes:
    resources = resources_to_write(project, _TITLE, (*MODES, *LAGS))
    modes = [mode_rows(activity, resources) for activity in project.activities]
    numbered = _has_dummies(project)
    if not numbered:
        nothing = [[0] * (1 + len(resources))]
        modes = [nothing, *modes, nothing]
    note_lost_labels(project, _TITLE, resources, None if numbered else 1)
    arcs = _arcs_of(project, [[mode[0] for mode in rows] for rows in modes], numbered)

    renewable = sum(resource.renewable for resource in resources)
    lines: list[Sequence[object]] = [[len(modes) - 2, renewable, len(resources) - renewable, 0]]
    for number, rows in enumerate(modes):
        leaving = arcs.leaving(number)
        lags = (f"[{' '.join(map(str, group))}]" for _, group in leaving)
        lines.append([number, len(rows), len(leaving), *(head for head, _ in leaving), *lags])
    for number, rows in enumerate(modes):
        lines += ([number if k == 1 else "", k, *row] for k, row in enumerate(rows, start=1))
    lines.append([int(resource.capacity) for resource in resources])
    return "".join("\t".join(map(str, line)) + "\n" for line in lines).encode()


def _has_dummies(project: Project) -> bool:
    """Whether the activities are 0 to n + 1 already, and the first is the project's start."""
    activities = project.activities
    if len(activities) < 2 or any(a.id != str(number) for number, a in enumerate(activities)):
        return False
    start = activities[0]
    held_back = any(link.lag is not None for link in start.after) or any(
        link.id == "0" and link.max_lag is not None for a in activities for link in a.after
    )
    at_zero = start.fixed_start == 0 or not (held_back or start.fixed_start or _is_timed(project))
    return at_zero and not start.release and start.duration == activities[-1].duration == 0


def _is_timed(project: Project) -> bool:
    return any(
        a.release or a.deadline is not None or a.fixed_start is not None for a in project.activities
    )


def _arcs_of(project: Project, durations: list[list[int]], numbered: bool) -> Arcs:
    """Time limits become arcs from and to the start."""
    arcs, end = Arcs(durations), len(durations) - 1
    positions = {a.id: number for number, a in enumerate(project.activities, 0 if numbered else 1)}
    for activity in project.activities:
        job = positions[activity.id]
        for link in activity.after:
            arcs.add_link(link, positions[link.id], job)
        release = max(activity.release, activity.fixed_start or 0)
        if release or not numbered:
            arcs.add(0, job, "SS", release)
        for kind, limit in (("FS", activity.deadline), ("SS", activity.fixed_start)):
            if limit is not None and job:
                arcs.add(job, 0, kind, -limit)
        if not numbered:
            arcs.add(job, end, "FS", 0)
    if not project.activities:
        arcs.add(0, end, "SS", 0)
    return arcs
