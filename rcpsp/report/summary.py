"""A result in a few labelled lines, for the terminal and the page alike."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import TypeAlias

from rcpsp.model import Result, Status
from rcpsp.report.explanation import Explanation
from rcpsp.report.text import counted, label, number, printable, shortened
from rcpsp.report.view import MOST_EXPLAINED, View

Fact: TypeAlias = tuple[str, str]

_MOST_NAMED = 3


def outcome(result: Result) -> Iterator[Fact]:
    """What there is to say of any result, with a schedule or without."""
    if result.status is Status.FEASIBLE:
        bound = Fraction(result.lower_bound, result.project.periods_per_day)
        yield "Status", f"feasible; the lower bound is {number(bound)}"
    else:
        yield "Status", result.status.value
    if result.reason:
        yield "Reason", printable(result.reason)
    effort = f"{counted(result.schedules, 'schedule')} in {result.runtime:.3f} s"
    yield "Search", f"{effort} by {result.solver}, seed {result.seed}"


def summary(view: View) -> Iterator[Fact]:
    makespan, scale = view.usage.makespan, view.scale
    in_periods = f" ({counted(makespan, 'period')})" if scale.periods_per_day > 1 else ""
    yield "Makespan", scale.length(makespan) + in_periods
    if scale.calendar:
        yield "Dates", " to ".join(scale.ends(0, makespan))
    yield from outcome(view.result)
    if view.explanation:
        yield from _answers(view, view.explanation)
    else:
        yield "Slack", f"not worked out, nor the bottleneck, for more than {MOST_EXPLAINED:,} tasks"


def headline(view: View) -> str:
    makespan = view.usage.makespan
    dates = f", {' to '.join(view.scale.ends(0, makespan))}" if view.scale.calendar else ""
    return f"{view.scale.length(makespan)}{dates} ({view.result.status})"


def _answers(view: View, answers: Explanation) -> Iterator[Fact]:
    length, tasks = view.scale.length, view.usage.tasks
    if answers.delay:
        unlimited = view.scale.amount(answers.unlimited_makespan)
        yield "Delay", f"{length(answers.delay)} more than the {unlimited} with unlimited resources"
    else:
        yield "Delay", "none: unlimited resources would not end it sooner"
    yield "Bottleneck", _bottleneck(view, answers)

    def name(id: str) -> str:
        return shortened(label(tasks[id].activity), 40)

    furthest = sorted(answers.moved.items(), key=lambda entry: -entry[1])
    yield "Moved", _some([f"{name(id)} (+{view.scale.amount(by)})" for id, by in furthest], view)
    yield "No slack", _some([name(id) for id in answers.critical], view)


def _bottleneck(view: View, answers: Explanation) -> str:
    if not answers.savings:
        return "none found: no one resource alone holds up the end" if answers.delay else "none"
    (first, most), *others = list(answers.savings.items())[:_MOST_NAMED]
    rest = ", ".join(f"{shortened(name, 40)} {view.scale.amount(saved)}" for name, saved in others)
    text = f"{printable(first)}: enough of it would save at least {view.scale.length(most)}"
    return f"{text} (next: {rest})" if rest else text


def _some(names: Sequence[str], view: View) -> str:
    if not names:
        return "none"
    listed = ", ".join(names[:_MOST_NAMED]) + (", ..." if len(names) > _MOST_NAMED else "")
    return f"{len(names):,} of {counted(len(view.usage.tasks), 'task')}: {listed}"
