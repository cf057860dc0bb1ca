"""From a project to a table of tasks and a table of resources that read back equal."""

from collections.abc import Iterator, Mapping

from rcpsp.io.file_sizes import MAX_PERIODS_PER_DAY
from rcpsp.io.table.grid import CONTROLS, Block, Value
from rcpsp.io.table.list_cells import Names, quoted
from rcpsp.io.table.tasks import TOTAL
from rcpsp.model import Activity, InputError, Link, Project, Resource
from rcpsp.model.values import Amount, shown

_ALWAYS = ("ID", "Duration", "Predecessors")
_HEADINGS = (
    *("ID", "Name", "Group", "Mode", "Duration", "Predecessors", "Resources", "Resource Work"),
    *("Preemptive", "Release", "Deadline", "Fixed Start"),
)


def tables(project: Project) -> dict[str, Block]:
    """The tables by name. Times are in periods, and the duration's heading says how long one is."""
    _refuse_what_cannot_be_held(project)
    per_day = project.periods_per_day
    unit = "d" if per_day == 1 else ""
    labels = Names(label for a in project.activities for label in (a.id, a.name or ""))
    records = [r for activity in project.activities for r in _task_records(activity, labels, unit)]
    used = [h for h in _HEADINGS if h in _ALWAYS or any(r.get(h) is not None for r in records)]
    duration = "Duration" if per_day == 1 else f"Duration (1/{per_day} day)"
    tasks: list[list[Value]] = [
        [duration if heading == "Duration" else heading for heading in used]
    ]
    tasks += ([record.get(heading) for heading in used] for record in records)
    if not project.resources:
        return {"Tasks": tasks}
    resources = [_resource_row(resource, unit) for resource in project.resources]
    width = 4 if any(resource.windows for resource in project.resources) else 3
    headings: list[Value] = ["Resource", "Capacity", "Type", "Leave"]
    return {"Tasks": tasks, "Resources": [row[:width] for row in (headings, *resources)]}


def _task_records(activity: Activity, labels: Names, unit: str) -> Iterator[dict[str, Value]]:
    duration = activity.duration
    no_links = "-" if TOTAL.fullmatch(activity.id) else None  # so as not to pass for a totals row
    record: dict[str, Value] = {
        "ID": activity.id,
        "Name": activity.name,
        "Group": " > ".join(quoted(heading, plain=True) for heading in activity.group) or None,
        "Duration": f"{duration[0]}..{duration[1]}" if isinstance(duration, tuple) else duration,
        "Predecessors": "; ".join(_link(link, labels) for link in activity.after) or no_links,
        "Resources": _amounts(activity.demands),
        "Resource Work": _amounts(activity.work),
        "Preemptive": "yes" if activity.preemptive else None,
        "Release": _moment(activity.release or None, unit),
        "Deadline": _moment(activity.deadline, unit),
        "Fixed Start": _moment(activity.fixed_start, unit),
    }
    if not activity.modes:
        yield record
    for index, mode in enumerate(activity.modes):
        way = {"Mode": index, "Duration": mode.duration, "Resources": _amounts(mode.demands)}
        yield {**(record if index == 0 else {"ID": activity.id}), **way}


def _resource_row(resource: Resource, unit: str) -> list[Value]:
    leave = "; ".join(
        f"{_moment(window.start, unit)}..{_moment(window.end, unit)}"
        + (f" #{window.capacity}" if window.capacity else "")
        for window in resource.windows
    )
    kind = "renewable" if resource.renewable else "nonrenewable"
    return [resource.id, resource.capacity, kind, leave or None]


def _link(link: Link, labels: Names) -> str:
    if link.kind == "FS" and not link.lag:
        return quoted(link.id, plain="." not in link.id)
    rest = f"{'' if link.id.isdigit() else ' '}{link.kind}{f'{link.lag:+}' if link.lag else ''}"
    return quoted(link.id, plain=not labels.find(link.id + rest)) + rest


def _amounts(amounts: Mapping[str, Amount]) -> str | None:
    items = (
        f"{quoted(name, plain=name[0].isalpha())}[{amount}]" for name, amount in amounts.items()
    )
    return "; ".join(items) or None


def _moment(time: int | None, unit: str) -> Value:
    """A large bare number could be a date that lost its format, so it gets its unit."""
    return f"{time}{unit}" if time is not None and time >= 10_000 else time


def _refuse_what_cannot_be_held(project: Project) -> None:
    if project.periods_per_day > MAX_PERIODS_PER_DAY:
        raise InputError(f"a table cannot hold more than {MAX_PERIODS_PER_DAY:,} periods a day")
    texts = [resource.id for resource in project.resources]
    texts += (text for a in project.activities for text in (a.id, a.name or "", *a.group))
    for text in filter(CONTROLS.search, texts):
        raise InputError(f"a table cannot hold the control characters in {shown(text)}; write JSON")
