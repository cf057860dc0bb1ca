"""Answers to a planner's first questions about a schedule."""

from dataclasses import dataclass, field

from rcpsp.model import InputError, Result
from rcpsp.model.values import shown
from rcpsp.report.bottleneck import bottleneck
from rcpsp.report.links import critical_path, unlimited_ends
from rcpsp.report.slack import slack
from rcpsp.report.usage import Usage


@dataclass(frozen=True, slots=True, kw_only=True)
class Explanation:
    """What limited resources did to a project. Times are in periods.

    Attributes:
        unlimited_makespan: The end if no resource or budget were ever short.
        delay: How much later the schedule ends than that.
        bottleneck: The resource that holds up the tasks without slack the longest; None if there
            is no delay, or no task is held up by a resource.
        moved: How much later each task starts than with unlimited resources; only those that do.
        slack: How far each task's start can slip, pushing others along, with the same end and
            every link, date and capacity kept.
        utilisation: The share of each resource's capacity that is used, from 0 to 1.
    """

    unlimited_makespan: int
    delay: int
    bottleneck: str | None
    moved: dict[str, int] = field(repr=False)
    slack: dict[str, int] = field(repr=False)
    utilisation: dict[str, float] = field(repr=False)

    @property
    def critical(self) -> tuple[str, ...]:
        """The ids of the tasks that have no slack."""
        return tuple(name for name, periods in self.slack.items() if periods == 0)


def explain(result: Result) -> Explanation:
    """Compare the schedule in `result` with what unlimited resources would allow."""
    return explain_usage(usage_of(result))


def usage_of(result: Result) -> Usage:
    if not isinstance(result, Result):
        raise InputError(f"expected the Result of rcpsp.solve, not {shown(result)}")
    if result.schedule is None:
        raise InputError(f"the result has no schedule: it is {result.status} ({result.reason})")
    return Usage(result.project, result.schedule)


def explain_usage(usage: Usage) -> Explanation:
    earliest = unlimited_ends(usage.project)
    unlimited = critical_path(earliest)
    slacks = slack(usage)
    shifts = {name: t.placement.start - earliest[name]["S"] for name, t in usage.tasks.items()}
    return Explanation(
        unlimited_makespan=unlimited,
        delay=usage.makespan - unlimited,
        bottleneck=bottleneck(usage, slacks) if usage.makespan > unlimited else None,
        moved={name: periods for name, periods in shifts.items() if periods},
        slack=slacks,
        utilisation={name: usage.utilisation(each) for name, each in usage.resources.items()},
    )
