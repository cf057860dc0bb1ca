"""The independent checker: plain Python and exact arithmetic, sharing no code with the solvers."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import TypeAlias

from rcpsp.model.activity import Activity
from rcpsp.model.project import Project, as_project
from rcpsp.model.resource import Resource
from rcpsp.model.schedule import Pieces, Schedule, as_schedule
from rcpsp.model.values import Amount, exact

_Exact: TypeAlias = int | Fraction
_Ends: TypeAlias = Mapping[str, Mapping[str, int]]  # "S" or "F" -> activity -> time
_Demands: TypeAlias = Mapping[str, Amount | Fraction]
_Run: TypeAlias = tuple[str, _Demands, Pieces]  # an activity, what it uses, and when
_END_NAMES = {"S": "start", "F": "finish"}


@dataclass(frozen=True, slots=True)
class Violation:
    """One broken rule.

    `kind` is `missing`, `unknown`, `mode`, `duration`, `pieces`, `release`, `deadline`,
    `fixed_start`, `link`, `capacity` or `budget`.
    """

    kind: str
    message: str

    def __str__(self) -> str:
        return self.message


def check(project: Project, schedule: Schedule) -> list[Violation]:
    """Every rule of `project` that `schedule` breaks. An empty list means that it is valid."""
    project, schedule = as_project(project), as_schedule(schedule)
    ids = schedule.ids
    starts, finishes, modes = (
        dict(zip(ids, column.tolist(), strict=True))
        for column in (schedule.starts, schedule.finishes, schedule.modes)
    )
    renewable = {resource.id for resource in project.resources if resource.renewable}
    split = schedule.pieces
    runs: list[_Run] = []
    found: list[Violation] = []

    for activity in project.activities:
        name = activity.id
        mode = modes.pop(name, None)
        if mode is None:
            found.append(_broken("missing", activity, "is missing from the schedule"))
            continue
        start, finish = starts[name], finishes[name]
        if (
            start < activity.release
            or activity.deadline is not None
            or activity.fixed_start is not None
        ):
            found += _check_times(activity, start, finish)
        if mode and not 0 <= mode < len(activity.modes):
            found.append(_broken("mode", activity, f"has no mode {mode}"))
            continue

        pieces: Pieces = ((start, finish),)
        length = finish - start
        if name in split:
            pieces = split[name]
            found += _check_pieces(activity, start, finish, pieces)
            length = sum(end - begin for begin, end in pieces)
        way = activity.modes[mode] if activity.modes else activity
        if length != way.duration:
            found += _check_duration(activity, way.duration, length)
        runs.append((name, way.demands, pieces))
        if activity.work:
            spread = {
                resource: Fraction(exact(work), max(length, 1) if resource in renewable else 1)
                for resource, work in activity.work.items()
            }
            runs.append((name, spread, pieces))

    found += (Violation("unknown", f"activity {name!r} is not in the project") for name in modes)
    found += _check_links(project.activities, {"S": starts, "F": finishes})
    found += _check_resources(project.resources, runs)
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


def _check_links(activities: Iterable[Activity], ends: _Ends) -> Iterator[Violation]:
    sides = {a + b: (ends[a], ends[b]) for a in "SF" for b in "SF"}
    for activity in activities:
        if activity.id not in ends["S"]:
            continue
        for link in activity.after:
            theirs, ours = sides[link.kind]
            time = theirs.get(link.id)
            if time is not None and ours[activity.id] < time + link.lag:
                yield _broken(
                    "link",
                    activity,
                    f"has its {_END_NAMES[link.kind[1]]} at {ours[activity.id]}, but its "
                    f"{link.kind} link from {link.id!r} allows {time + link.lag} at the earliest",
                )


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


def _check_resources(resources: Sequence[Resource], runs: list[_Run]) -> Iterator[Violation]:
    spent: dict[str, _Exact] = {each.id: 0 for each in resources if not each.renewable}
    changes: dict[str, dict[int, _Exact]] = {each.id: {} for each in resources}
    for _, demands, pieces in runs:
        for name, demand in demands.items():
            amount = demand if type(demand) is int else _exact(demand)
            if name in spent:
                spent[name] += amount
                continue
            own = changes[name]
            for start, finish in pieces:
                if start < finish:
                    own[start] = own.get(start, 0) + amount
                    own[finish] = own.get(finish, 0) - amount

    for resource in resources:
        if resource.renewable:
            yield from _check_capacity(resource, changes[resource.id], runs)
        elif (total := spent[resource.id]) > exact(resource.capacity):
            message = f"budget {resource.id!r} is overspent: {_text(total)} of {resource.capacity}"
            yield Violation("budget", message)


def _exact(demand: Amount | Fraction) -> _Exact:
    return demand if isinstance(demand, Fraction) else exact(demand)


def _check_capacity(
    resource: Resource, changes: dict[int, _Exact], runs: list[_Run]
) -> Iterator[Violation]:
    # A window counts as a load of what it takes away, so one sweep covers both.
    usual = exact(resource.capacity)
    for window in resource.windows:
        taken = usual - exact(window.capacity)
        changes[window.start] = changes.get(window.start, 0) + taken
        changes[window.end] = changes.get(window.end, 0) - taken

    load: _Exact = 0
    overloads: list[int] = []
    for time in sorted(changes):
        before, load = load, load + changes[time]
        if load > usual >= before:
            overloads.append(time)
    # Naming the activities costs a scan of them all, so only the first few overloads get it.
    for time in overloads[:20]:
        yield _overload(resource, runs, time)
    if rest := overloads[20:]:
        message = f"resource {resource.id!r} is over capacity {len(rest)} more times from {rest[0]}"
        yield Violation("capacity", message)


def _overload(resource: Resource, runs: list[_Run], time: int) -> Violation:
    windows = (window.capacity for window in resource.windows if window.start <= time < window.end)
    capacity: Amount = next(windows, resource.capacity)
    active = {
        name: _exact(demands[resource.id])
        for name, demands, pieces in runs
        if demands.get(resource.id) and any(start <= time < finish for start, finish in pieces)
    }
    names = ", ".join(map(repr, list(active)[:10])) + (", ..." if len(active) > 10 else "")
    return Violation(
        "capacity",
        f"resource {resource.id!r} is over capacity at time {time}: "
        f"{_text(sum(active.values()))} of {capacity} used by {names}",
    )


def _text(amount: _Exact) -> str:
    return str(amount if amount.denominator == 1 else float(amount))
