"""Reading and writing a project in whichever format."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from rcpsp.io import jsonfile, patterson, psplib
from rcpsp.io.faults import located
from rcpsp.io.files import PathLike, as_path, read_bytes, write_atomically
from rcpsp.io.text import decode
from rcpsp.model import Calendar, InputError, Project
from rcpsp.model.project import as_project
from rcpsp.model.values import Amount, AmountsLike, as_amounts, shown

_PARSERS: dict[str, Callable[[str], Project]] = {
    "json": jsonfile.parse,
    "psplib": psplib.parse,
    "mmlib": psplib.parse,
    "patterson": patterson.parse,
}
_RENDERERS: dict[str, Callable[[Project], bytes]] = {
    "json": jsonfile.render,
    "psplib": psplib.render,
    "mmlib": psplib.render_mmlib,
    "patterson": patterson.render,
}
SUFFIXES = {
    ".json": "json",
    ".sm": "psplib",
    ".mm": "psplib",
    ".rcp": "patterson",
    ".csv": "csv",
    ".tsv": "tsv",
    ".xlsx": "xlsx",
}
"""The format that each suffix stands for."""

TABLE_FORMATS = ("csv", "tsv", "xlsx")


def read(
    path: PathLike,
    *,
    format: str | None = None,
    capacities: AmountsLike | None = None,
    hours_per_day: float = 8,
    days_per_week: float = 5,
    calendar: Calendar | None = None,
    encoding: str | None = None,
) -> Project:
    """The project in a file.

    Args:
        format: `psplib`, `mmlib`, `patterson`, `json`, `csv`, `tsv` or `xlsx`. By default the
            content decides.
        capacities: By resource id. They replace the file's, and supply those that a table lacks.
        hours_per_day: What `1d` means in a table, in hours.
        days_per_week: What `1 wk` means in a table, in days.
        calendar: Turns a table's dates (deadlines, leave and so on) into periods.
        encoding: That of a text file with no byte-order mark, if it is not UTF-8.
    """
    return parse(
        read_bytes(path),
        str(as_path(path)),
        format=format,
        capacities=capacities,
        hours_per_day=hours_per_day,
        days_per_week=days_per_week,
        calendar=calendar,
        encoding=encoding,
    )


def parse(
    data: bytes,
    name: str,
    *,
    format: str | None = None,
    capacities: AmountsLike | None = None,
    hours_per_day: float = 8,
    days_per_week: float = 5,
    calendar: Calendar | None = None,
    encoding: str | None = None,
) -> Project:
    """As `read`, for the content of a file. Messages call it `name`."""
    overrides = as_amounts(capacities, "capacity")
    with located(name):
        text = decode(data, name, encoding)
        chosen = _detect(text) if format is None else _as_format(format)
        return _with_capacities(_PARSERS[chosen](text), overrides)


def write(project: Project, path: PathLike, *, format: str | None = None) -> None:
    """Save a project, in the format that the suffix of `path` stands for unless one is given.

    A project with a feature that the format cannot hold is refused, and nothing is written.
    """
    target = as_path(path)
    with located(str(target)):
        if format is None and target.suffix.lower() not in SUFFIXES:
            raise InputError(f"its suffix names no project format; use {', '.join(SUFFIXES)}")
        data = _RENDERERS[_as_format(format or target.suffix)](as_project(project))
    write_atomically(target, data)


def _as_format(value: object) -> str:
    name = str(value).lower().lstrip(".")
    name = SUFFIXES.get(f".{name}", name)
    if name not in _RENDERERS:
        raise InputError(f"unknown format {shown(value)}; choose from {', '.join(_RENDERERS)}")
    return name


def _detect(text: str) -> str:
    if jsonfile.recognises(text):
        return "json"
    if patterson.recognises(text):
        return "patterson"
    if psplib.recognises(text):
        return "psplib"
    raise InputError("it is not a PSPLIB, Patterson or JSON project")


def _with_capacities(project: Project, capacities: Mapping[str, Amount]) -> Project:
    if not capacities:
        return project
    known = [resource.id for resource in project.resources]
    if unknown := [name for name in capacities if name not in known]:
        raise InputError(f"a capacity is given for the unknown resource {unknown[0]!r}")
    resources = [replace(r, capacity=capacities.get(r.id, r.capacity)) for r in project.resources]
    return replace(project, resources=tuple(resources))
