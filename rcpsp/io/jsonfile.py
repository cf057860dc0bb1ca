"""The JSON project file, and JSON text for results too."""

import json
import re
from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np

from rcpsp.io.file_sizes import MAX_JSON_DEPTH
from rcpsp.model import InputError, Project
from rcpsp.model.values import shown

_ALL_BUT_BRACKETS = re.compile(r'(?:"(?:[^"\\]++|\\.)*+"?|[^"\[\]{}]++)++')


def recognises(text: str) -> bool:
    return re.match(r'\s*(\{|\[\s*[\[\]{"\d])', text) is not None


def parse(text: str) -> Project:
    data = load(text)
    if isinstance(data, dict) and "status" in data and "makespan" in data:
        raise InputError("it holds the result of a solve, not a project")
    return Project.from_dict(data)


def render(project: Project) -> bytes:
    return dump(project.to_dict())


def load(text: str) -> Any:
    brackets = np.frombuffer(_ALL_BUT_BRACKETS.sub("", text).encode(), np.uint8)
    steps = np.where(np.isin(brackets, list(b"[{")), np.int8(1), np.int8(-1))
    if steps.cumsum(dtype=np.int8).max(initial=0) > MAX_JSON_DEPTH:
        raise InputError(f"the JSON is nested deeper than the limit of {MAX_JSON_DEPTH} levels")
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


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    if len(record) < len(pairs):
        ((key, _),) = Counter(key for key, _ in pairs).most_common(1)
        owner = f"the entry {shown(record['id'])}" if "id" in record else "an object"
        raise InputError(f"{owner} has the field {shown(key)} twice")
    return record
