"""The project: what there is to schedule."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from rcpsp.model.activity import Activity
from rcpsp.model.calendar import Calendar
from rcpsp.model.errors import InputError
from rcpsp.model.limits import MAX_ACTIVITIES, MAX_RESOURCES
from rcpsp.model.network import topological_order
from rcpsp.model.pickles import gained
from rcpsp.model.records import project_fields, project_record
from rcpsp.model.resource import Resource
from rcpsp.model.sizes import check_count
from rcpsp.model.timetable import Timetable
from rcpsp.model.values import AmountsLike, Number, as_tuple_of, as_whole, assign, shown


@gained(timetables=())
@dataclass(frozen=True, slots=True, init=False, repr=False)
class Project:
    """Resources, activities and timetables, checked against each other.

    It cannot change once built. `periods_per_day` only turns periods into dates; solvers do not
    read it.
    """

    resources: tuple[Resource, ...]
    activities: tuple[Activity, ...]
    periods_per_day: int
    timetables: tuple[Timetable, ...]

    def __init__(
        self,
        resources: Iterable[Resource] = (),
        activities: Iterable[Activity] = (),
        *,
        periods_per_day: int = 1,
        timetables: Iterable[Timetable] = (),
    ) -> None:
        assign(
            self,
            resources=as_tuple_of(Resource, resources, "resources"),
            activities=as_tuple_of(Activity, activities, "activities"),
            periods_per_day=as_whole(periods_per_day, "periods_per_day", least=1),
            timetables=as_tuple_of(Timetable, timetables, "timetables"),
        )
        resource_ids = _positions(self.resources, "resource", MAX_RESOURCES)
        topological_order(self.activities, _positions(self.activities, "activity", MAX_ACTIVITIES))
        for activity in self.activities:
            for amounts in (activity.demands, activity.work, *(m.demands for m in activity.modes)):
                for resource in amounts:
                    if resource not in resource_ids:
                        message = f"activity {activity.id!r}: unknown resource {resource!r}"
                        raise InputError(message, activity.id)
        self._check_timetables()

    def _check_timetables(self) -> None:
        known = {None, *_positions(self.timetables, "timetable", MAX_RESOURCES)}
        for resource in self.resources:
            if resource.timetable not in known:
                raise InputError(f"resource {resource.id!r}: {_unknown(resource.timetable)}")
        for activity in self.activities:
            for timetable in (activity.timetable, *[link.timetable for link in activity.after]):
                if timetable not in known:
                    message = f"activity {activity.id!r}: {_unknown(timetable)}"
                    raise InputError(message, activity.id)

    def __repr__(self) -> str:
        return f"<Project: {len(self.activities)} activities, {len(self.resources)} resources>"

    def with_preemption(self) -> "Project":
        """A copy in which every activity may be split."""
        return replace(self, activities=tuple(replace(a, preemptive=True) for a in self.activities))

    def to_dict(self) -> dict[str, Any]:
        """The content of the JSON project file, with defaults left out."""
        return project_record(
            self.resources, self.activities, self.periods_per_day, self.timetables
        )

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Project":
        """The inverse of `to_dict`."""
        return cls(**project_fields(data))

    @classmethod
    def from_table(
        cls,
        table: object,
        *,
        capacities: AmountsLike | None = None,
        hours_per_day: float = 8,
        days_per_week: float = 5,
        calendar: Calendar | None = None,
        columns: Mapping[str, str] | None = None,
        default_capacity: Number | None = None,
    ) -> "Project":
        """The project in a pandas or Polars data frame, a dict of columns or a list of dicts.

        The columns and the options are those of a table that `rcpsp.read` opens.
        """
        # An import against the grain, made late so that the model loads without the readers.
        from rcpsp.io.table.frames import read_frame

        return read_frame(
            table,
            capacities=capacities,
            hours_per_day=hours_per_day,
            days_per_week=days_per_week,
            calendar=calendar,
            columns=columns,
            default_capacity=default_capacity,
        )


def as_project(value: object) -> Project:
    if not isinstance(value, Project):
        raise InputError(f"expected a Project, not {shown(value)}; rcpsp.read opens a file")
    return value


def _unknown(timetable: str | None) -> str:
    return f"unknown timetable {timetable!r}; list it in the project's timetables"


def _positions(
    items: Sequence[Resource | Activity | Timetable], what: str, limit: int
) -> dict[str, int]:
    check_count(len(items), what, limit)
    positions: dict[str, int] = {}
    for position, item in enumerate(items):
        if positions.setdefault(item.id, position) != position:
            culprit = item.id if isinstance(item, Activity) else None
            raise InputError(f"duplicate {what} id {item.id!r}", culprit)
    return positions
