"""Benchmark sets: a folder, or a zip or tar archive that is read in place."""

import io
import re
import tarfile
import zipfile
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path, PurePosixPath
from typing import TypeAlias

from rcpsp.io.faults import located
from rcpsp.io.file_sizes import MAX_ARCHIVE_BYTES, MAX_ARCHIVE_FILES
from rcpsp.io.files import PathLike, as_path, check_size, read_bytes, reported
from rcpsp.io.numerals import parse_number, parse_whole
from rcpsp.io.projects import SUFFIXES, TABLE_FORMATS
from rcpsp.io.table.headings import Vocabulary, load_table
from rcpsp.model import InputError, Status
from rcpsp.model.objective import as_reported

_Files: TypeAlias = dict[str, Callable[[], bytes]]  # how to read each, by its path in the set

_REFERENCE_FILE = "best_known.csv"
_REFERENCES = Vocabulary(
    instance="instance",
    lower_bound="lowerbound",
    best_known="bestknown",
    critical_path="criticalpath",
    status="status",
)
_TEXT = ".txt"  # as MPLIB names its projects
_NOTES = re.compile("read.?me|licen[cs]e|copying", re.IGNORECASE)
_ARCHIVE_SUFFIX = re.compile(r"\.(zip|tgz|tbz2?|txz|tar(\.(gz|bz2|xz))?)$", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Reference:
    """What is known of an instance: of its makespan, or of the objective that its set is for."""

    lower_bound: float | None = None
    best_known: float | None = None
    critical_path: int | None = None
    infeasible: bool = False


@dataclass(frozen=True, slots=True)
class InstanceSet:
    """Project files, named without their folders unless two would then have the same name."""

    name: str
    instances: tuple[str, ...]
    references: Mapping[str, Reference]
    _files: _Files = field(repr=False)

    def read(self, instance: str) -> bytes:
        if instance not in self._files:
            raise InputError(f"the set {self.name} has no instance {instance!r}")
        return self._files[instance]()


def open_set(path: PathLike) -> InstanceSet:
    """The projects in a folder or an archive, or a set of the one project at `path`."""
    source = as_path(path)
    with reported(source, "read"):
        source.stat()
        if source.is_dir():
            files = _folder_files(source)
        elif _ARCHIVE_SUFFIX.search(source.name):
            files = (_zip_files if source.suffix.lower() == ".zip" else _tar_files)(source)
        else:
            return _single(source)
    names = _instance_names(files)
    if not names:
        raise InputError(f"{source}: it holds no project file ({', '.join(SUFFIXES)})")
    return InstanceSet(
        _ARCHIVE_SUFFIX.sub("", source.resolve().name),
        tuple(sorted(names, key=_natural_order)),
        _references_of(names, files, source),
        {name: files[member] for name, member in names.items()},
    )


def read_references(path: PathLike) -> dict[str, Reference]:
    """By instance, from a table such as a set's `best_known.csv`."""
    return _parse_references(read_bytes(path), str(path))


def _parse_references(data: bytes, name: str) -> dict[str, Reference]:
    with located(name):
        table = load_table(data, name, _REFERENCES, "instance")
        instance = table.require("instance")
        bound, best, path, status = map(
            table.take, ("lower_bound", "best_known", "critical_path", "status")
        )
        if not (bound or best or path or status):
            raise InputError("it has no column lower_bound, best_known, critical_path or status")
        references = {}
        for row in table.rows:
            if instance(row) in references:
                table.fault(row, instance, "the instance is listed twice")
            references[str(instance(row))] = Reference(
                table.read(row, bound, _value),
                table.read(row, best, _value),
                table.read(row, path, parse_whole),
                table.read(row, status, str.lower) == Status.INFEASIBLE,
            )
        table.faults.raise_any()
        return references


def _value(text: str) -> float:
    return as_reported(parse_number(text))


def _single(source: Path) -> InstanceSet:
    beside = source.with_name(_REFERENCE_FILE)
    references = read_references(beside) if beside.is_file() else {}
    files: _Files = {source.name: partial(read_bytes, source)}
    return InstanceSet(source.stem, (source.name,), references, files)


def _is_wanted(member: str) -> bool:
    path = PurePosixPath(member)
    hidden = any(part.startswith((".", "~$", "__MACOSX")) for part in path.parts)
    is_text = path.suffix.lower() == _TEXT and not _NOTES.match(path.name)
    return (is_text or path.suffix.lower() in SUFFIXES) and not hidden


def _instance_names(members: Iterable[str]) -> dict[str, str]:
    """Each instance's member, by its name. Tables and text beside other projects are data."""
    paths = {m: PurePosixPath(m) for m in members if PurePosixPath(m).name != _REFERENCE_FILE}
    typed = {m: p for m, p in paths.items() if p.suffix.lower() != _TEXT}
    others = {m: p for m, p in typed.items() if SUFFIXES[p.suffix.lower()] not in TABLE_FORMATS}
    chosen = others or typed or paths
    counts = Counter(path.name for path in chosen.values())
    return {p.name if counts[p.name] == 1 else str(p): member for member, p in chosen.items()}


def _references_of(names: Mapping[str, str], files: _Files, source: Path) -> dict[str, Reference]:
    """Each instance's, from the nearest reference file in its folder or above it."""
    tables = {
        PurePosixPath(member).parent: _parse_references(read(), f"{source}/{member}")
        for member, read in files.items()
        if PurePosixPath(member).name == _REFERENCE_FILE
    }
    references = {}
    for name, member in names.items():
        path = PurePosixPath(member)
        table = next((tables[folder] for folder in path.parents if folder in tables), {})
        if reference := table.get(name) or table.get(path.name) or table.get(path.stem):
            references[name] = reference
    return references


def _natural_order(name: str) -> tuple[list[str], str]:
    return [
        part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", name.lower())
    ], name


def _folder_files(folder: Path) -> _Files:
    members = {path.relative_to(folder).as_posix(): path for path in folder.rglob("*")}
    return {m: partial(read_bytes, p) for m, p in members.items() if _is_wanted(m) and p.is_file()}


def _zip_files(source: Path) -> _Files:
    data = read_bytes(source)
    with _unpacking(source):
        archive = zipfile.ZipFile(io.BytesIO(data))
        _check_contents((entry.filename, entry.file_size) for entry in archive.infolist())

    def read(member: str) -> bytes:
        with _unpacking(source), archive.open(member) as stream:
            return stream.read(archive.getinfo(member).file_size + 1)

    return {member: partial(read, member) for member in archive.namelist() if _is_wanted(member)}


def _tar_files(source: Path) -> _Files:
    # A compressed tar file can only be read from its start, so its projects are kept in memory.
    with _unpacking(source), tarfile.open(source) as archive:
        _check_contents((entry.name, entry.size) for entry in archive)
        return {
            entry.name: partial(bytes, stream.read())
            for entry in archive
            if entry.isfile() and _is_wanted(entry.name) and (stream := archive.extractfile(entry))
        }


def _check_contents(entries: Iterable[tuple[str, int]]) -> None:
    total = 0
    for count, (member, size) in enumerate(entries, start=1):
        check_size(size, member)
        total += size
        if total > MAX_ARCHIVE_BYTES:
            raise InputError(f"it unpacks to more than the limit of {MAX_ARCHIVE_BYTES >> 20} MiB")
        if count > MAX_ARCHIVE_FILES:
            raise InputError(f"it holds more files than the limit of {MAX_ARCHIVE_FILES:,}")


@contextmanager
def _unpacking(source: Path) -> Iterator[None]:
    with located(str(source)):
        try:
            yield
        except InputError:
            raise
        except Exception as error:  # each compression has errors of its own
            cause = str(error).partition("\n")[0].rstrip(":")
            raise InputError(f"the archive is damaged or encrypted ({cause})") from None
