"""The independent checker: exact arithmetic, sharing only `WorkingTime` with the solvers."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import TypeAlias

from rcpsp.model.activity import Activity, Link
from rcpsp.model.limits import NEVER
from rcpsp.model.loads import Loads, overloads
from rcpsp.model.project import Project, as_project
from rcpsp.model.resource import Resource, capacity_in
from rcpsp.model.schedule import Pieces, Schedule, as_schedule
from rcpsp.model.values import exact
from rcpsp.model.working_time import WorkingTime, WorkingTimes

_Ends: TypeAlias = Mapping[str, Mapping[str, int]]  # "S" or "F" -> activity -> time
_END_NAMES = {"S": "start", "F": "finish"}


@dataclass(frozen=True, slots=True)
class Violation:
    """One broken rule.

    `kind` is `missing`, `unknown`, `mode`, `duration`, `pieces`, `timetable`, `release`,
    `deadline`, `fixed_start`, `link`, `capacity` or `budget`.
    """

    kind: str
    message: str

    def __str__(self) -> str:
        return self.message


def check(project: Project, schedule: Schedule) -> list[Violation]:
    """Every rule of `project` that `schedule` breaks. An empty list means that it is valid."""
    project, schedule = as_project(project), as_schedule(schedule)
    ids, split = schedule.ids, schedule.pieces
    starts, finishes, modes = (
        dict(zip(ids, column.tolist(), strict=True))
        for column in (schedule.starts, schedule.finishes, schedule.modes)
    )
    ends = {"S": starts, "F": finishes}
    loads, times = Loads(project), WorkingTimes(project)
    found: list[Violation] = []

    for activity in project.activities:
        name = activity.id
        mode = modes.pop(name, None)
        if mode is None:
            found.append(_broken("missing", activity, "is missing from the schedule"))
            continue
        start, finish = starts[name], finishes[name]
        # Here and below, a quick test spares most activities a call.
        if (
            start < activity.release
            or activity.deadline is not None
            or activity.fixed_start is not None
        ):
            found += _check_times(activity, start, finish)
        for link in activity.after:
            if (
                link.lag != 0
                or link.max_lag is not None
                or link.kind != "FS"
                or start < finishes.get(link.id, start)
            ):
                found += _check_link(activity, link, ends, times)
        if mode and not 0 <= mode < len(activity.modes):
            found.append(_broken("mode", activity, f"has no mode {mode}"))
            continue

        pieces, length = split.get(name) or ((start, finish),), finish - start
        if name in split:
            found += _check_pieces(activity, start, finish, pieces)
            length = sum(end - begin for begin, end in pieces)
        if project.timetables:
            working = loads.working[name] = times.of_activity(activity, mode)
            found += _check_breaks(activity, pieces, working)
            length = sum(working.between(*piece) for piece in pieces)
        duration = (activity.modes[mode] if activity.modes else activity).duration
        if length != duration:
            found += _check_duration(activity, duration, length)
        loads.add(activity, mode, pieces, length)

    found += (Violation("unknown", f"activity {name!r} is not in the project") for name in modes)
    found += _check_resources(project.resources, loads)
    return found


def _broken(kind: str, activity: Activity, fault: str) -> Violation:
    return Violation(kind, f"activity {activity.id!r} {fault}")


def _check_times(activity: Activity, start: int, finish: int) -> Iterator[Violation]:
    if start < activity.release:
        yield _broken("release", activity, f"starts at {start}, before time {activity.release}")
    if activity.deadline is not None and finish > activity.deadline:
        fault = f"finishes at {finish}, after its deadline {activity.deadline}"
        yield _broken("deadline", activity, fault)
    if activity.fixed_start is not None and start != activity.fixed_start:
        fault = f"starts at {start}, not at its fixed start {activity.fixed_start}"
        yield _broken("fixed_start", activity, fault)


def _check_link(
    activity: Activity, link: Link, ends: _Ends, times: WorkingTimes
) -> Iterator[Violation]:
    theirs, ours = ends[link.kind[0]].get(link.id), ends[link.kind[1]][activity.id]
    if theirs is None:
        return
    working = times.of_link(link) if link.timetable else None
    distance = working.between(theirs, ours) if working else ours - theirs
    if link.lag is not None and (distance < link.lag or (link.lag == 0 and ours < theirs)):
        limit = theirs + link.lag
        if working and link.lag:
            limit = working.finish_of(working.before(theirs) + link.lag)
        allowed = "no time at all" if limit == NEVER else f"{limit} at the earliest"
    elif link.max_lag is not None and distance > link.max_lag:
        limit = theirs + link.max_lag
        if working:
            limit = working.start_after(working.before(theirs) + link.max_lag)
        allowed = f"{limit} at the latest"
    else:
        return
    yield _broken(
        "link",
        activity,
        f"has its {_END_NAMES[link.kind[1]]} at {ours}, but its "
        f"{link.kind} link from {link.id!r} allows {allowed}",
    )


def _check_breaks(activity: Activity, pieces: Pieces, working: WorkingTime) -> Iterator[Violation]:
    for start, finish in pieces:
        if start < finish and not working.works(start):
            yield _broken("timetable", activity, f"starts at {start}, when it does not work")
        elif start < finish and not working.works(finish - 1):
            yield _broken("timetable", activity, f"stops at {finish}, later than its work does")


def _check_pieces(
    activity: Activity, start: int, finish: int, pieces: Pieces
) -> Iterator[Violation]:
    if (pieces[0][0], pieces[-1][1]) != (start, finish):
        yield _broken("pieces", activity, f"has pieces that do not run from {start} to {finish}")
    gaps = [later[0] - earlier[1] for earlier, later in pairwise(pieces)]
    if any(end <= begin for begin, end in pieces) or any(gap < 0 for gap in gaps):
        yield _broken("pieces", activity, "has pieces that are empty, overlap or are out of order")
    if any(gaps) and not activity.preemptive:
        yield _broken("pieces", activity, "is split, but is not preemptive")


def _check_duration(
    activity: Activity, duration: int | tuple[int, int] | None, length: int
) -> Iterator[Violation]:
    if not isinstance(duration, tuple):
        yield _broken("duration", activity, f"runs for {length} periods, not {duration}")
    elif not duration[0] <= length <= duration[1]:
        fault = f"runs for {length} periods, not {duration[0]} to {duration[1]}"
        yield _broken("duration", activity, fault)


def _check_resources(resources: Sequence[Resource], loads: Loads) -> Iterator[Violation]:
    for resource, use in zip(resources, loads.by_resource(resources), strict=True):
        if not resource.renewable:
            if (total := use.total()) > exact(resource.capacity):
                fault = f"is overspent: {_text(total)} of {resource.capacity}"
                yield Violation("budget", f"budget {resource.id!r} {fault}")
            continue
        times = overloads(resource, use)
        # Naming the activities costs a scan of them all, so only the first few overloads get it.
        for time in times[:20]:
            yield _overload(resource, loads, time)
        if rest := times[20:]:
            fault = f"is over capacity {len(rest)} more times from {rest[0]}"
            yield Violation("capacity", f"resource {resource.id!r} {fault}")


def _overload(resource: Resource, loads: Loads, time: int) -> Violation:
    capacity, active = capacity_in(resource, time), loads.at(resource.id, time)
    names = ", ".join(map(repr, list(active)[:10])) + (", ..." if len(active) > 10 else "")
    return Violation(
        "capacity",
        f"resource {resource.id!r} is over capacity at time {time}: "
        f"{_text(sum(active.values()))} of {capacity} used by {names}",
    )


def _text(amount: int | Fraction) -> str:
    return str(amount if amount.denominator == 1 else float(amount))
