"""The results file of a benchmark: a line of JSON for each run, added as the run ends."""

import json
from collections.abc import Mapping
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any, TypeVar, get_type_hints

from rcpsp.batch.runs import Outcome, Run, Settings
from rcpsp.io.files import reported
from rcpsp.model import InputError
from rcpsp.model.records import check_format
from rcpsp.model.values import shown

FORMAT = 1
_OPENING = b'{"format": %d, "set": ' % FORMAT
_LONGEST_LINE = 2**20
_FIELDS = get_type_hints(Run) | get_type_hints(Outcome)
_Part = TypeVar("_Part", Run, Outcome)


class Journal:
    """The runs in a file, which must all have been made with `settings`."""

    def __init__(self, path: Path, settings: Settings) -> None:
        self.path = path
        self._settings = settings.to_dict()
        self._defaults = {each.name: each.default for each in fields(settings.solver)}

    def resume(self) -> dict[Run, Outcome]:
        """The runs so far. A last line that was cut short is removed, once the rest has passed."""
        if not self.path.is_file():
            return {}
        found: dict[Run, Outcome] = {}
        with reported(self.path, "read"), self.path.open("r+b") as stream:
            for number, line in enumerate(iter(lambda: stream.readline(_LONGEST_LINE), b""), 1):
                if _is_torn(line):
                    stream.truncate(stream.tell() - len(line))
                    break
                if line.strip():
                    record = self._record(line, number)
                    found[_part(Run, record)] = _part(Outcome, record)
                if not line.endswith(b"\n"):
                    stream.write(b"\n")
        return found

    def add(self, run: Run, outcome: Outcome) -> None:
        record = {"format": FORMAT, **asdict(run), **asdict(outcome), **self._settings}
        with reported(self.path, "written"), self.path.open("ab") as stream:
            stream.write(json.dumps(record).encode() + b"\n")

    def _record(self, line: bytes, number: int) -> Mapping[str, Any]:
        try:
            record = _parsed(line)
            if record is None:
                raise InputError("this is not a benchmark result")
            check_format(record, "benchmark file", FORMAT)
            record = _with_makespan_as_value(record)
            for name, kind in _FIELDS.items():
                if not isinstance(record.get(name, ...), kind):
                    raise InputError(f"this is not a benchmark result: it has no valid {name}")
            self._compare(record)
        except InputError as error:
            raise InputError(f"{self.path}, line {number}: {error}") from None
        return record

    def _compare(self, record: Mapping[str, Any]) -> None:
        pairs = {name: (record.get(name), value) for name, value in self._settings.items()}
        if self._settings["time_limit"] is None:  # then any number of workers gives one answer
            del pairs["workers"]
        theirs, ours = pairs["parameters"]
        if isinstance(theirs, dict):  # name the ones that differ, unless the solver does
            del pairs["parameters"]
            if record.get("solver") == self._settings["solver"]:
                theirs = self._defaults | theirs  # for those that the solver has gained since
                pairs |= {name: (theirs.get(name), ours.get(name)) for name in theirs | ours}
        if differences := [
            f"{name} was {shown(before)} and is now {shown(now)}"
            for name, (before, now) in pairs.items()
            if before != now
        ]:
            raise InputError(
                f"this result has other settings ({'; '.join(differences)}). "
                "Repeat those settings to resume, or name another results file"
            )


def _with_makespan_as_value(record: dict[str, Any]) -> dict[str, Any]:
    """A line that names no objective is about the makespan."""
    values = {"value": record.get("makespan"), "value_bound": record.get("lower_bound")}
    return {"objective": {"makespan": 1}, **values, **record}


def _is_torn(line: bytes) -> bool:
    """Whether it is the unfinished start of a line of ours, and not some other file's content."""
    start = line.rstrip(b"\0")[: len(_OPENING)]  # a power cut can leave zeros
    unfinished = not line.endswith(b"\n") and len(line) < _LONGEST_LINE
    return unfinished and _OPENING.startswith(start) and _parsed(line) is None


def _parsed(line: bytes) -> dict[str, Any] | None:
    try:
        record = json.loads(line)
    except (ValueError, RecursionError):
        return None
    return record if isinstance(record, dict) else None


def _part(kind: type[_Part], record: Mapping[str, Any]) -> _Part:
    return kind(**{field.name: record[field.name] for field in fields(kind)})
