"""The PSPLIB format (.sm, .mm), and its MMLIB dialect, which has a shorter header."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from rcpsp.io.benchmarks.jobs import Job, from_project, resource_labels, to_project, whole_numbers
from rcpsp.io.faults import located
from rcpsp.model import InputError, Project, Resource
from rcpsp.model.network import topological_order

_INFORMATION = "PROJECT INFORMATION"
_PRECEDENCE = "PRECEDENCE RELATIONS"
_REQUESTS = "REQUESTS/DURATIONS"
_AVAILABILITIES = "RESOURCE AVAILABILITIES"
_TITLES = {
    title.replace(" ", ""): title
    for title in (_INFORMATION, _PRECEDENCE, _REQUESTS, _AVAILABILITIES)
}
_SIGNATURE = re.compile(
    r"^[^\S\n]*+(precedence\s*relations\s*:?\s*$|jobs\s*\(incl\.\s*super|file with basedata\s*:)",
    re.IGNORECASE | re.MULTILINE,
)
_COUNT = re.compile(r"[-\s]*+(projects|jobs|renewable|nonrenewable|doubly)\b[^:]*:\s*(\S+)", re.I)
_ROW = re.compile(r"\s*+[-+]?\d")
_RULE = "*" * 72


@dataclass(slots=True)
class _Section:
    """The line of a title, and the lines of words and of numbers under it."""

    line: int
    words: list[tuple[int, str]] = field(default_factory=list)
    rows: list[tuple[int, list[int]]] = field(default_factory=list)


def recognises(text: str) -> bool:
    return _SIGNATURE.search(text, 0, 65536) is not None


def parse(text: str) -> Project:
    header, sections = _split(text)
    counts = _read_counts(header)
    resources = _read_resources(sections[_AVAILABILITIES], counts)
    jobs, mode_counts = _read_precedence(sections[_PRECEDENCE], counts["jobs"])
    _check_columns(sections[_REQUESTS], resources)
    _read_modes(sections[_REQUESTS], jobs, mode_counts, len(resources))
    return to_project(jobs, resources, _read_release(sections.get(_INFORMATION)))


def _split(text: str) -> tuple[_Section, dict[str, _Section]]:
    header = current = _Section(1)
    sections: dict[str, _Section] = {}
    lines = text.split("\n")
    for line, content in enumerate(lines, start=1):
        if current is not header and _ROW.match(content):
            current.rows.append((line, whole_numbers(content, line)))
        elif title := _TITLES.get("".join(content.upper().split()).rstrip(":")):
            if title in sections:
                raise InputError(f"line {line}: a second {title} section; a file holds one project")
            current = sections[title] = _Section(line)
        else:
            current.words.append((line, content))
    for title in (_PRECEDENCE, _REQUESTS, _AVAILABILITIES):
        if title not in sections:
            raise InputError(f"line {len(lines)}: the file ends with no {title} section")
    if _ROW.match(lines[-1]):  # what is left of its last number would pass for a capacity
        raise InputError(f"line {len(lines)}: the file ends too soon, before its line of asterisks")
    return header, sections


def _read_counts(header: _Section) -> dict[str, int]:
    counts = {}
    for line, content in header.words:
        if match := _COUNT.match(content):
            name, (count,) = match[1].lower(), whole_numbers(match[2], line)
            if name == "projects" and count != 1:
                raise InputError(f"line {line}: it holds {count} projects; only one can be read")
            if name == "doubly" and count:
                raise InputError(f"line {line}: doubly constrained resources are not supported")
            counts[name] = count
    for name in ("jobs", "renewable"):
        if name not in counts:
            raise InputError(f"the header has no line with the {name!r} count")
    return counts


def _read_release(information: _Section | None) -> int:
    if information is None or not information.rows:
        return 0
    line, row = information.rows[0]
    if len(row) < 3:
        raise InputError(f"line {line}: expected the project's number, jobs and release date")
    return row[2]


def _read_resources(section: _Section, counts: dict[str, int]) -> list[Resource]:
    capacities = [capacity for _, row in section.rows for capacity in row]
    renewable = counts["renewable"]
    expected = renewable + counts.get("nonrenewable", 0)
    with located(f"line {section.rows[0][0] if section.rows else section.line}"):
        if len(capacities) != expected:
            raise InputError(f"expected {expected} capacities, but found {len(capacities)}")
        resources = [
            *(Resource(f"R{i}", amount) for i, amount in enumerate(capacities[:renewable], 1)),
            *(Resource(f"N{i}", c, False) for i, c in enumerate(capacities[renewable:], 1)),
        ]
    _check_columns(section, resources)
    return resources


def _check_columns(section: _Section, resources: Sequence[Resource]) -> None:
    expected = [resource.id for resource in resources]
    for line, content in section.words[:3]:
        found = ["".join(pair) for pair in re.findall(r"\b([RN])\s*(\d+)", content.upper())]
        if found and found != expected:
            raise InputError(f"line {line}: expected the resource columns {' '.join(expected)}")


def _read_precedence(section: _Section, job_count: int) -> tuple[list[Job], list[int]]:
    jobs, mode_counts = [], []
    for number, (line, row) in enumerate(section.rows, start=1):
        if row[0] != number:
            repeated = " again (a duplicate id)" if 0 < row[0] < number else ""
            raise InputError(f"line {line}: expected activity {number}, not {row[0]}{repeated}")
        if len(row) < 3 or row[1] == 0:
            raise InputError(f"line {line}: activity {number} needs a mode and a successor count")
        if row[2] != len(row) - 3:
            fault = f"should have {row[2]} successors, but lists {len(row) - 3}"
            raise InputError(f"line {line}: activity {number} {fault}")
        jobs.append(Job(row[3:], line=line))
        mode_counts.append(row[1])
    if len(jobs) != job_count:
        fault = f"{_PRECEDENCE} lists {len(jobs)} activities, but the header says {job_count}"
        raise InputError(f"line {section.line}: {fault}")
    return jobs, mode_counts


def _read_modes(
    section: _Section, jobs: Sequence[Job], mode_counts: Sequence[int], resource_count: int
) -> None:
    rows, width = iter(section.rows), 1 + resource_count
    line = section.line
    for number, (job, mode_count) in enumerate(zip(jobs, mode_counts, strict=True), start=1):
        for mode in range(1, mode_count + 1):
            line, row = next(rows, (line + 1, []))
            # Only a job's first mode has to repeat its number.
            if row[:-width] != [number, mode] and (mode == 1 or row[:-width] != [mode]):
                raise InputError(
                    f"line {line}: expected activity {number}, mode {mode}, "
                    f"with a duration and {resource_count} demands"
                )
            job.modes.append(row[-width:])
    for line, _ in rows:
        raise InputError(f"line {line}: a mode too many for the {len(jobs)} activities")


def render(project: Project) -> bytes:
    jobs, resources = from_project(project, "PSPLIB", multi_mode=True)
    horizon = sum(max(mode[0] for mode in job.modes) for job in jobs)
    critical_path = _critical_path(project)
    lines = [
        _RULE,
        "file with basedata            : none",
        "initial value random generator: 0",
        _RULE,
        "projects                      :  1",
        f"jobs (incl. supersource/sink ):  {len(jobs)}",
        f"horizon                       :  {horizon}",
        *_resource_counts(resources, "  "),
        f"{_INFORMATION}:",
        "pronr.  #jobs rel.date duedate tardcost  MPM-Time",
        _aligned([1, max(len(jobs) - 2, 0), 0, critical_path, 0, critical_path]),
        _RULE,
        *_job_sections(jobs, resources, f"{_REQUESTS}:", "RESOURCEAVAILABILITIES:"),
    ]
    return "\n".join([*lines, ""]).encode()


def render_mmlib(project: Project) -> bytes:
    jobs, resources = from_project(project, "MMLIB", multi_mode=True)
    lines = [
        f"jobs  (incl. supersource/sink ):\t{len(jobs)}",
        *_resource_counts(resources, ""),
        *_job_sections(jobs, resources, _REQUESTS, f" {_AVAILABILITIES} "),
    ]
    return "\n".join([*lines, ""]).encode()


def _resource_counts(resources: Sequence[Resource], indent: str) -> Iterator[str]:
    renewable = sum(resource.renewable for resource in resources)
    yield "RESOURCES"
    yield f"{indent}- renewable                 :  {renewable}   R"
    yield f"{indent}- nonrenewable              :  {len(resources) - renewable}   N"
    yield f"{indent}- doubly constrained        :  0   D"
    yield _RULE


def _job_sections(
    jobs: Sequence[Job], resources: Sequence[Resource], requests: str, availabilities: str
) -> Iterator[str]:
    columns = _aligned(f"{label[0]} {label[1:]}" for label in resource_labels(resources))
    yield from (f"{_PRECEDENCE}:", "jobnr.    #modes  #successors   successors")
    for number, job in enumerate(jobs, start=1):
        yield _aligned([number, len(job.modes), len(job.successors), *job.successors])
    yield from (_RULE, requests, f"jobnr. mode duration{columns}", "-" * 72)
    for number, job in enumerate(jobs, start=1):
        for mode, row in enumerate(job.modes, start=1):
            yield _aligned([number if mode == 1 else "", mode, *row])
    yield from (_RULE, availabilities, columns, _aligned(r.capacity for r in resources), _RULE)


def _aligned(values: Iterable[object]) -> str:
    return "".join(f" {value!s:>5}" for value in values)


def _critical_path(project: Project) -> int:
    activities = project.activities
    finishes: dict[str, int] = {}
    for position in topological_order(activities, {a.id: i for i, a in enumerate(activities)}):
        activity = activities[position]
        duration = activity.duration
        if not isinstance(duration, int):
            duration = min(mode.duration for mode in activity.modes)
        finishes[activity.id] = duration + max((finishes[x.id] for x in activity.after), default=0)
    return max(finishes.values(), default=0)
