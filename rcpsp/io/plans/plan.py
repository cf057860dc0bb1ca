"""A planning tool's plan: its project to solve, and the way back into its file."""

import datetime
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

from rcpsp.io.faults import located
from rcpsp.io.files import PathLike, as_path, write_atomically
from rcpsp.io.plans.calendars import DAY, as_datetime, as_time
from rcpsp.io.plans.changes import changes_of
from rcpsp.io.plans.fields import Notes
from rcpsp.io.plans.modelling.model import Model
from rcpsp.io.plans.neutral import Kind
from rcpsp.io.plans.overloads import overloads
from rcpsp.io.plans.patching import Change, PlanFile
from rcpsp.io.plans.settling import settled
from rcpsp.model import InputError, Project, Result, Schedule, Violation, check
from rcpsp.model.limits import MAX_HORIZON
from rcpsp.model.objective import value_of
from rcpsp.model.values import as_whole, shown


class Plan:
    """What `read_plan` returns.

    The periods of `project` are clock time from `origin`, nights and weekends included. Where a
    method takes a `Result`, it uses `settle(result)`; a `Schedule` is taken as it is.

    Attributes:
        project: The work that remains.
        baseline: The file's own dates as a schedule of `project`. It may break rules.
        tasks: The name of each activity's project. Activities that are not here are helpers,
            which stand for a part or an end of a task.
        start: The earliest time at which any remaining work could start.
        suffix: That of the files that `write` makes.
    """

    def __init__(self, file: PlanFile, content: bytes, model: Model) -> None:
        self._file, self._content, self._model = file, content, model
        self._last_settled: tuple[Result, Result] | None = None
        self._last_changes: tuple[Schedule, list[Change]] | None = None
        self.project: Project = model.project
        self.baseline: Schedule = model.baseline
        self.tasks: Mapping[str, str] = {job.id: job.task.project for job in model.jobs if job.task}
        self.origin, self.start = as_datetime(model.origin), as_datetime(model.start)
        self.period = datetime.timedelta(seconds=model.period)
        self.suffix = file.suffix

    def __repr__(self) -> str:
        return f"<Plan: {len(self.tasks)} tasks to do, finish {self.finish():%Y-%m-%d %H:%M}>"

    def time(self, period: int) -> datetime.datetime:
        """When a period starts, which is when the one before it ends."""
        return as_datetime(self._model.time(as_whole(period, "period", -MAX_HORIZON, MAX_HORIZON)))

    def period_at(self, time: datetime.date) -> int:
        """The whole periods until a time, or until the end of a date."""
        if not isinstance(time, datetime.date):
            raise InputError(f"expected a date or a datetime, not {shown(time)}")
        seconds = as_time(time) if isinstance(time, datetime.datetime) else time.toordinal() * DAY
        return (seconds - self._model.origin) // self._model.period

    def working_days(self, start: datetime.datetime, end: datetime.datetime) -> float:
        """The time between two others, in the usual days of the project's calendar."""
        for time in (start, end):
            if not isinstance(time, datetime.datetime):
                raise InputError(f"expected a datetime, not {shown(time)}")
        calendar = next(iter(self._model.network.projects.values())).calendar
        days = [sum(b - a for a, b in hours) for hours in calendar.week if hours]
        return calendar.between(as_time(start), as_time(end)) / max(
            days, default=DAY, key=days.count
        )

    def finish(self, result: Result | Schedule | None = None) -> datetime.datetime:
        """The end of the last task; by default, on the file's own dates."""
        return as_datetime(
            max(self._finishes([] if result is None else self._changes(result)).values())
        )

    def moved(self, result: Result | Schedule) -> tuple[str, ...]:
        """The ids of the tasks whose dates are not the file's."""
        return tuple(x.task.id for x in self._changes(result) if x.moved and x.task.is_work)

    def check(self) -> list[Violation]:
        """The links and constraints that the file's own dates break, and its overloads."""
        return [*self._model.breaches, *(x for each in self._overloads.values() for x in each)]

    @property
    def overloaded(self) -> tuple[str, ...]:
        """The resources that the file's own dates overload."""
        return tuple(self._overloads)

    def settle(self, result: Result) -> Result:
        """The result with a schedule that is no worse, and leaves more tasks where they were."""
        if self._last_settled and any(result is each for each in self._last_settled):
            return self._last_settled[1]
        if not isinstance(result, Result):
            raise InputError(f"expected a Result, not {shown(result)}")
        found, project, steady = self._schedule(result.schedule), result.project, result
        late = {at for at, job in enumerate(self._model.jobs) if job.task and job.task.late}
        schedule = settled(project, found, self.baseline, late)
        before, after = (value_of(result.objective, project, each) for each in (found, schedule))
        if after <= before and not check(project, schedule):  # flow and peaks can get worse
            steady = replace(result, schedule=schedule)
        self._last_settled = result, steady
        return steady

    def write(self, result: Result | Schedule, path: PathLike) -> None:
        """Save the file that was read, with new dates and the pins that keep them."""
        target = as_path(path)
        notes = Notes(str(target))
        with located(str(target)):
            self._check_suffix(target.suffix)
            content = self._content
            if changes := self._changes(result):
                content = self._file.patched(changes, self._finishes(changes), notes)
        write_atomically(target, content)
        notes.warn()

    def _check_suffix(self, suffix: str) -> None:
        if suffix.lower() not in (self.suffix, ""):
            raise InputError(f"this plan is written as {self.suffix}, not as {suffix}")

    @cached_property
    def _overloads(self) -> dict[str, list[Violation]]:
        return overloads(self._model.network)

    def _schedule(self, schedule: object) -> Schedule:
        """A schedule of this plan, in the order of its activities."""
        if schedule is None:
            raise InputError("the result has no schedule; rcpsp.level eases what cannot be kept")
        if not isinstance(schedule, Schedule):
            raise InputError(f"expected a Result or a Schedule, not {shown(schedule)}")
        ids = self.baseline.ids
        if set(schedule.ids) != set(ids):
            raise InputError("the schedule is not of this plan's project: their activities differ")
        if schedule.pieces:
            raise InputError(
                "the schedule splits activities, and a plan's tasks are not split anew"
            )
        if schedule.ids == ids:
            return schedule
        return Schedule(
            ids, [schedule[id].start for id in ids], [schedule[id].finish for id in ids]
        )

    def _changes(self, result: Result | Schedule) -> list[Change]:
        given = self.settle(result).schedule if isinstance(result, Result) else result
        if not self._last_changes or self._last_changes[0] is not given:
            schedule = self._schedule(given)
            self._last_changes = schedule, changes_of(self._model, schedule)
        return self._last_changes[1]

    def _finishes(self, changes: list[Change]) -> dict[str, int]:
        """By project."""
        network = self._model.network
        changed = {change.task: change.dates.new[1] for change in changes}
        found: dict[str, int] = {}
        for task in network.tasks:
            if task.kind not in (Kind.SUMMARY, Kind.EXTERNAL):
                finish = changed.get(task, task.finish)
                found[task.project] = max(found.get(task.project, 0), finish)
        return found or {name: each.start for name, each in network.projects.items()}
