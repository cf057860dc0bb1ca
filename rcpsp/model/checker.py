"""The independent checker: plain Python and exact arithmetic, sharing no code with the solvers."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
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
_Use: TypeAlias = tuple[str, _Exact, Pieces]  # an activity, its demand, and when it runs
_Ends: TypeAlias = Mapping[str, Mapping[str, int]]  # "S" or "F" -> activity -> time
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
    starts, finishes, modes = (
        dict(zip(schedule.ids, column.tolist(), strict=True))
        for column in (schedule.starts, schedule.finishes, schedule.modes)
    )
    ends, split = {"S": starts, "F": finishes}, schedule.pieces
    renewable = {resource.id for resource in project.resources if resource.renewable}
    uses: dict[str, list[_Use]] = defaultdict(list)
    found: list[Violation] = []

    for activity in project.activities:
        name = activity.id
        if name not in starts:
            found.append(_broken("missing", activity, "is missing from the schedule"))
            continue
        start, finish, mode = starts[name], finishes[name], modes.pop(name)
        found += _check_times(activity, start, finish, ends)
        if not 0 <= mode < (len(activity.modes) or 1):
            found.append(_broken("mode", activity, f"has no mode {mode}"))
            continue

        pieces, length = ((start, finish),), finish - start
        running: Pieces = split.get(name, pieces)
        if name in split:
            found += _check_pieces(activity, start, finish, running)
            length = sum(end - begin for begin, end in running)
        way = activity.modes[mode] if activity.modes else activity
        if length != way.duration:
            found += _check_duration(activity, way.duration, length)

        for resource, amount in way.demands.items():
            uses[resource].append((name, amount if type(amount) is int else exact(amount), running))
        for resource, amount in activity.work.items():
            periods = max(length, 1) if resource in renewable else 1
            uses[resource].append((name, Fraction(exact(amount), periods), running))

    found += (Violation("unknown", f"activity {name!r} is not in the project") for name in modes)
    for each in project.resources:
        found += (_check_capacity if each.renewable else _check_budget)(each, uses[each.id])
    return found


def _broken(kind: str, activity: Activity, fault: str) -> Violation:
    return Violation(kind, f"activity {activity.id!r} {fault}")


def _check_times(activity: Activity, start: int, finish: int, ends: _Ends) -> Iterator[Violation]:
    if start < activity.release:
        yield _broken("release", activity, f"starts at {start}, before time {activity.release}")
    if activity.deadline is not None and finish > activity.deadline:
        fault = f"finishes at {finish}, after its deadline {activity.deadline}"
        yield _broken("deadline", activity, fault)
    if activity.fixed_start is not None and start != activity.fixed_start:
        fault = f"starts at {start}, not at its fixed start {activity.fixed_start}"
        yield _broken("fixed_start", activity, fault)
    for link in activity.after:
        theirs = ends[link.kind[0]].get(link.id)
        ours = start if link.kind[1] == "S" else finish
        if theirs is not None and ours < theirs + link.lag:
            yield _broken(
                "link",
                activity,
                f"has its {_END_NAMES[link.kind[1]]} at {ours}, but its {link.kind} link "
                f"from {link.id!r} allows {theirs + link.lag} at the earliest",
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


def _check_budget(resource: Resource, uses: Iterable[_Use]) -> Iterator[Violation]:
    total = sum(amount for _, amount, _ in uses)
    if total > exact(resource.capacity):
        message = f"budget {resource.id!r} is overspent: {_text(total)} of {resource.capacity}"
        yield Violation("budget", message)


def _check_capacity(resource: Resource, uses: list[_Use]) -> Iterator[Violation]:
    # A window counts as a load of what it takes away, so one sweep covers both.
    usual = exact(resource.capacity)
    changes: dict[int, _Exact] = defaultdict(int)
    for window in resource.windows:
        changes[window.start] += usual - exact(window.capacity)
        changes[window.end] -= usual - exact(window.capacity)
    for _, amount, pieces in uses:
        for start, finish in pieces:
            if start < finish:
                changes[start] += amount
                changes[finish] -= amount

    load: _Exact = 0
    overloads: list[int] = []
    for time in sorted(changes):
        was_over = load > usual
        load += changes[time]
        if load > usual and not was_over:
            overloads.append(time)
    # Naming the activities costs a scan of them all, so only the first few overloads get it.
    for time in overloads[:20]:
        yield _overload(resource, uses, time)
    if rest := overloads[20:]:
        message = f"resource {resource.id!r} is over capacity {len(rest)} more times from {rest[0]}"
        yield Violation("capacity", message)


def _overload(resource: Resource, uses: list[_Use], time: int) -> Violation:
    windows = (window.capacity for window in resource.windows if window.start <= time < window.end)
    capacity: Amount = next(windows, resource.capacity)
    active = {
        name: amount
        for name, amount, pieces in uses
        if amount and any(start <= time < finish for start, finish in pieces)
    }
    names = ", ".join(map(repr, list(active)[:10])) + (", ..." if len(active) > 10 else "")
    return Violation(
        "capacity",
        f"resource {resource.id!r} is over capacity at time {time}: "
        f"{_text(sum(active.values()))} of {capacity} used by {names}",
    )


def _text(amount: _Exact) -> str:
    return str(amount if amount.denominator == 1 else float(amount))
