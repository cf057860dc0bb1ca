"""A project's parts as plain dicts and lists, and back: the JSON project format."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import fields
from difflib import get_close_matches
from typing import Any

from rcpsp.model.activity import Activity, Link, Mode
from rcpsp.model.errors import InputError
from rcpsp.model.resource import Resource, Window
from rcpsp.model.timetable import Timetable
from rcpsp.model.values import as_items, as_whole, shown

FORMAT = 1
"""The version of the project and result formats that this release writes."""

_DEFAULTS: dict[str, object] = {
    "renewable": True,
    "preemptive": False,
    "release": 0,
    "kind": "FS",
    "lag": 0,
    "weight": 1,
}
_REQUIRED: dict[type, tuple[str, ...]] = {
    Window: ("start", "end", "capacity"),
    Resource: ("id", "capacity"),
    Mode: ("duration",),
    Link: ("id",),
    Activity: ("id",),
    Timetable: ("id",),
}
_FIELDS = {kind: tuple(field.name for field in fields(kind)) for kind in _REQUIRED}
_NESTED: dict[str, type] = {"windows": Window, "modes": Mode, "after": Link}


def project_record(
    resources: Iterable[Resource],
    activities: Iterable[Activity],
    periods_per_day: int,
    timetables: Collection[Timetable],
) -> dict[str, Any]:
    return {
        "format": FORMAT,
        **({"periods_per_day": periods_per_day} if periods_per_day != 1 else {}),
        **({"timetables": [_plain(each) for each in timetables]} if timetables else {}),
        "resources": [_plain(resource) for resource in resources],
        "activities": [_plain(activity) for activity in activities],
    }


def project_fields(data: object) -> dict[str, Any]:
    """The arguments of `Project` that a record holds."""
    check_format(data, "project")
    known = ("format", "periods_per_day", "timetables", "resources", "activities")
    record = as_record(data, "the project", required=("activities",), known=known)
    return {
        "resources": _build_all(Resource, record.get("resources", ()), "resources"),
        "activities": _build_all(Activity, record["activities"], "activities"),
        "periods_per_day": record.get("periods_per_day", 1),
        "timetables": _build_all(Timetable, record.get("timetables", ()), "timetables"),
    }


def check_format(data: object, what: str, newest: int = FORMAT) -> None:
    """Refuse a record that a later release wrote. One without a version is format 1."""
    version = as_whole(as_record(data, f"the {what}").get("format", 1), "format", least=1)
    if version > newest:
        raise InputError(
            f"this {what} has format {version}, but this release reads up to format {newest}: "
            "upgrade rcpsp"
        )


def as_record(
    data: object, what: str, required: Iterable[str] = (), known: Collection[str] | None = None
) -> Mapping[str, Any]:
    """`data` as a mapping that has the required fields and, if `known` is given, no others."""
    if not isinstance(data, Mapping):
        raise InputError(f"{what} must be an object with named fields, not {shown(data)}")
    for name in data:
        if known is not None and name not in known:
            close = get_close_matches(str(name), known, n=1)
            hint = f"did you mean {close[0]!r}?" if close else f"it may have {', '.join(known)}"
            raise InputError(f"{what} has an unknown field {shown(name)}; {hint}")
    for name in required:
        if name not in data:
            raise InputError(f"{what} has no {name!r}")
    return data


def _plain(value: object) -> Any:
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    if isinstance(value, dict):
        return dict(value)
    if type(value) not in _FIELDS:
        return value
    record = {
        name: _plain(item)
        for name in _FIELDS[type(value)]
        if (item := getattr(value, name)) not in (_DEFAULTS.get(name), (), {})
    }
    if isinstance(value, Link):
        return value.id if len(record) == 1 else {"id": value.id, "kind": value.kind, **record}
    if isinstance(value, Timetable) and value.work == ():
        record["work"] = []  # left out, it would be every period
    return record


def _build_all(kind: type, items: object, what: str) -> list[Any]:
    return [
        _build(kind, item, f"entry {number} of {what}")
        for number, item in enumerate(as_items(items, what), start=1)
    ]


def _build(kind: type, data: object, what: str) -> object:
    constructor: Callable[..., object] = kind
    if kind is Link and not isinstance(data, Mapping):
        return constructor(data)
    if kind in (Activity, Resource, Timetable) and isinstance(data, Mapping) and "id" in data:
        what = f"{kind.__name__.lower()} {shown(data['id'])}"
    record = dict(as_record(data, what, _REQUIRED[kind], _FIELDS[kind]))
    try:
        for name in record.keys() & _NESTED:
            record[name] = _build_all(_NESTED[name], record[name], name)
    except InputError as error:
        raise InputError(f"{what}: {error}") from None
    return constructor(**record)
