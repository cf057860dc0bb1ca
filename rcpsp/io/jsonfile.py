"""The JSON project file, and JSON text for results too."""

import json
import re
from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np

from rcpsp.io.faults import located
from rcpsp.io.file_sizes import MAX_JSON_DEPTH
from rcpsp.model import InputError, Project
from rcpsp.model.limits import MAX_ACTIVITIES, MAX_MODES, MAX_RESOURCES
from rcpsp.model.sizes import check_cells, check_count
from rcpsp.model.values import shown

_ALL_BUT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))
_ENTRY_DEPTH = 3
"""That of an activity: in a list, in the outermost object."""


def recognises(text: str) -> bool:
    return re.match(r'\s*(\{|\[\s*[\[\]{"\d])', text) is not None


def parse(text: str) -> Project:
    data = load(text)
    if isinstance(data, dict) and "status" in data and "makespan" in data:
        raise InputError("it holds the result of a solve, not a project")
    if isinstance(data, dict):
        _check_sizes(data)
    return Project.from_dict(data)


def render(project: Project) -> bytes:
    return dump(project.to_dict())


def load(text: str) -> Any:
    _check_structure(text)
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        cause = error.msg.removesuffix(" at") if text[error.pos :].strip() else "it ends too soon"
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: it is not valid JSON: {cause}") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("it holds a number with thousands of digits") from None


def dump(record: Mapping[str, Any]) -> bytes:
    """JSON with one line for each item of a list, which people can read, edit and compare."""
    encode = json.JSONEncoder(ensure_ascii=False).encode
    fields = []
    for key, value in record.items():
        if isinstance(value, list) and value:
            items = ",\n".join(f"    {encode(item)}" for item in value)
            fields.append(f"  {encode(key)}: [\n{items}\n  ]")
        else:
            fields.append(f"  {encode(key)}: {encode(value)}")
    return ("{\n" + ",\n".join(fields) + "\n}\n").encode()


def _check_structure(text: str) -> None:
    """Refuse deep nesting, and a list with more entries than there may be activities, unparsed."""
    unescaped = text.encode(errors="replace").replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = unescaped.translate(None, _ALL_BUT_STRUCTURE).replace(b'""', b"")
    codes = np.frombuffer(marks, np.uint8)
    is_quote = codes == ord('"')
    brackets = codes[~(is_quote | np.logical_xor.accumulate(is_quote))]
    opens = (brackets == ord("[")) | (brackets == ord("{"))
    depths = np.where(opens, np.int8(1), np.int8(-1)).cumsum(dtype=np.int8)[opens]
    if depths.max(initial=0) > MAX_JSON_DEPTH:
        raise InputError(f"the JSON is nested deeper than the limit of {MAX_JSON_DEPTH} levels")
    if np.count_nonzero(depths == _ENTRY_DEPTH) > MAX_ACTIVITIES:
        outer = depths[depths <= _ENTRY_DEPTH]
        lists = np.flatnonzero(outer < _ENTRY_DEPTH)
        longest = int(np.diff(lists, append=len(outer)).max()) - 1
        check_count(longest, "activity or resource", MAX_ACTIVITIES)


def _check_sizes(record: Mapping[str, Any]) -> None:
    """Refuse a project that is too large, before any of it is built."""
    resources, activities = _listed(record, "resources"), _listed(record, "activities")
    check_count(len(resources), "resource", MAX_RESOURCES)
    check_count(len(_listed(record, "timetables")), "timetable", MAX_RESOURCES)
    modes = [len(_listed(activity, "modes")) or 1 for activity in activities]
    if (most := max(modes, default=0)) > MAX_MODES:
        with located(f"activity {shown(activities[modes.index(most)].get('id'))}"):
            check_count(most, "mode", MAX_MODES)
    check_cells(sum(modes), len(resources))


def _listed(record: object, field: str) -> list[Any]:
    """A field's list. A record of the wrong shape has none: building it says what is wrong."""
    items = record.get(field) if isinstance(record, dict) else None
    return items if isinstance(items, list) else []


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    if len(record) < len(pairs):
        ((key, _),) = Counter(key for key, _ in pairs).most_common(1)
        owner = f"the entry {shown(record['id'])}" if "id" in record else "an object"
        raise InputError(f"{owner} has the field {shown(key)} twice")
    return record
