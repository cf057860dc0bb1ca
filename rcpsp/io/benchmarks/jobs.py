"""What the benchmark formats share: jobs numbered from 1, with successors and whole numbers."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field

from rcpsp.io.faults import located, note
from rcpsp.model import Activity, InputError, Link, Mode, Project, Resource
from rcpsp.model.values import Amount, shown

MODES = ("modes", "nonrenewable resources")
LAGS = ("SS, FF or SF links", "lags", "maximum lags", "release times", "deadlines", "fixed starts")
"""Features that some of the formats hold."""

_WHOLE = re.compile(r"\+?([0-9]{1,18})(?:[.,]0*)?")


@dataclass(slots=True)
class Job:
    """Each of `modes` is a duration and then a demand a resource. `line` is where it was read."""

    successors: list[int]
    modes: list[list[int]] = field(default_factory=list)
    line: int = 0


def whole_numbers(text: str, line: int) -> list[int]:
    """The numbers on one line of a file."""
    words = text.split()
    if text.isascii() and "".join(words).isdigit() and max(map(len, words)) <= 15:
        return list(map(int, words))
    with located(f"line {line}"):
        return [_whole_number(word) for word in words]


def _whole_number(word: str) -> int:
    if match := _WHOLE.fullmatch(word):
        return int(match[1])
    if word.isdigit():
        raise InputError(f"the number {shown(word)} is too large")
    if re.fullmatch(r"-[0-9.]+", word):
        raise InputError(f"a number cannot be negative, but one is {shown(word)}")
    raise InputError(f"expected a whole number, not {shown(word)}")


def to_project(jobs: Sequence[Job], resources: Sequence[Resource], release: int = 0) -> Project:
    """The project in which no job starts before `release`."""
    names = [resource.id for resource in resources]
    try:
        activities = [
            to_activity(str(number), job, after, names, 0 if after else release)
            for number, (job, after) in enumerate(zip(jobs, _links(jobs), strict=True), start=1)
        ]
        return Project(resources, activities)
    except InputError as error:
        if error.activity is None:
            raise
        line = jobs[int(error.activity) - 1].line
        raise InputError(f"line {line}: {error}", error.activity) from None


def _links(jobs: Sequence[Job]) -> list[list[Link]]:
    after: list[list[Link]] = [[] for _ in jobs]
    count = len(jobs)
    for number, job in enumerate(jobs, start=1):
        link = Link(str(number))  # one object for all its successors: links are most of a file
        for successor in job.successors:
            if not 1 <= successor <= count:
                fault = f"unknown successor {successor}; the activities are 1 to {count}"
                raise InputError(f"activity {link.id!r}: {fault}", link.id)
            after[successor - 1].append(link)
    return after


def to_activity(
    name: str, job: Job, after: list[Link], resources: Sequence[str], release: int = 0
) -> Activity:
    ways = [
        (duration, {r: amount for r, amount in zip(resources, demands, strict=True) if amount})
        for duration, *demands in job.modes
    ]
    if len(ways) == 1:
        return Activity(name, *ways[0], after=after, release=release)
    try:
        modes = [Mode(*way) for way in ways]
    except InputError as error:
        raise InputError(f"activity {name!r}: {error}", name) from None
    return Activity(name, modes=modes, after=after, release=release)


def from_project(
    project: Project, title: str, *, multi_mode: bool
) -> tuple[list[Job], list[Resource]]:
    """The jobs, and the resources in the order of their demands, for the format `title`."""
    resources = resources_to_write(project, title, MODES if multi_mode else ())
    jobs = {activity.id: Job([], mode_rows(activity, resources)) for activity in project.activities}
    numbered = list(jobs) == [str(number) for number in range(1, len(jobs) + 1)]
    for number, activity in enumerate(project.activities, start=1 if numbered else 2):
        for link in activity.after:
            jobs[link.id].successors.append(number)

    note_lost_labels(project, title, resources, None if numbered else 2)
    listed_jobs = list(jobs.values())
    return listed_jobs if numbered else _with_dummies(listed_jobs, len(resources)), resources


def resources_to_write(project: Project, title: str, held: Collection[str]) -> list[Resource]:
    """The renewable ones first. Refuses a project that has a feature other than those `held`."""
    examples: dict[str, str] = {}
    for feature, owner in _features(project):
        if feature not in held:
            examples.setdefault(feature, owner)
    if examples:
        listed = ", ".join(f"{feature} ({owner})" for feature, owner in examples.items())
        raise InputError(f"the {title} format cannot hold {listed}; write JSON, CSV or XLSX")
    return sorted(project.resources, key=lambda resource: not resource.renewable)


def resource_labels(resources: Sequence[Resource]) -> list[str]:
    """R1, R2, ... and then N1, N2, ..., for resources of which the renewable ones come first."""
    renewable = sum(resource.renewable for resource in resources)
    return [
        f"R{i + 1}" if i < renewable else f"N{i + 1 - renewable}" for i in range(len(resources))
    ]


def mode_rows(activity: Activity, resources: Sequence[Resource]) -> list[list[int]]:
    modes = activity.modes
    if isinstance(activity.duration, int):
        modes = (Mode(activity.duration, activity.demands),)
    return [[m.duration, *(int(m.demands.get(r.id, 0)) for r in resources)] for m in modes]


def _with_dummies(jobs: list[Job], resource_count: int) -> list[Job]:
    """Other programs expect one first and one last job. `jobs` are numbered from 2."""
    last, nothing = len(jobs) + 2, [[0] * (1 + resource_count)]
    followers = {successor for job in jobs for successor in job.successors}
    first = Job([number for number in range(2, last) if number not in followers], nothing)
    return [first, *(Job(job.successors or [last], job.modes) for job in jobs), Job([], nothing)]


def _features(project: Project) -> Iterator[tuple[str, str]]:
    for resource in project.resources:
        uses = {
            "capacity windows": bool(resource.windows),
            "decimal capacities": isinstance(resource.capacity, float),
            "nonrenewable resources": not resource.renewable,
            "timetables": resource.timetable is not None,
        }
        yield from ((feature, f"resource {resource.id!r}") for feature in uses if uses[feature])
    for activity in project.activities:
        amounts: list[Amount] = [*activity.demands.values()]
        amounts += (amount for mode in activity.modes for amount in mode.demands.values())
        uses = {
            "modes": len(activity.modes) > 1,
            "duration ranges": isinstance(activity.duration, tuple),
            "decimal demands": any(isinstance(amount, float) for amount in amounts),
            "SS, FF or SF links": any(link.kind != "FS" for link in activity.after),
            "lags": any(link.lag for link in activity.after),
            "maximum lags": any(link.max_lag is not None for link in activity.after),
            "timetables": any([activity.timetable, *(link.timetable for link in activity.after)]),
            "due dates": activity.due is not None,
            "weights": activity.weight != 1,
            "preemptive activities": activity.preemptive,
            "release times": activity.release > 0,
            "deadlines": activity.deadline is not None,
            "fixed starts": activity.fixed_start is not None,
        }
        yield from ((feature, f"activity {activity.id!r}") for feature in uses if uses[feature])


def note_lost_labels(
    project: Project, title: str, resources: Sequence[Resource], first_id: int | None
) -> None:
    """`first_id` is the new number of the first activity, or None if all keep their ids."""
    lost = {
        f"activity ids (they count from {first_id}, between a dummy start and a dummy end)": (
            first_id is not None
        ),
        "resource ids": [resource.id for resource in resources] != resource_labels(resources),
        "names and groups": any(a.name is not None or a.group for a in project.activities),
        f"that a day has {project.periods_per_day} periods": project.periods_per_day != 1,
    }
    if listed := ", ".join(label for label in lost if lost[label]):
        note(f"the {title} format has only numbers, so it leaves out {listed}")
