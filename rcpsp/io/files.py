"""Bytes from and to the disk: reads that are bounded, and writes that are all or nothing."""

import os
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import IO, TypeAlias

from rcpsp.io.file_sizes import MAX_FILE_BYTES
from rcpsp.model.errors import InputError
from rcpsp.model.values import shown

PathLike: TypeAlias = str | os.PathLike[str]

_CHUNK_BYTES = 2**20


class FileAccessError(InputError):
    """The operating system refused to read or write a file."""


def as_path(value: object) -> Path:
    with suppress(TypeError, UnicodeError):
        if isinstance(value, str | os.PathLike) and b"\0" not in os.fsencode(value):
            return Path(os.fsdecode(value))
    raise InputError(f"expected the path of a file, not {shown(value)}")


def read_bytes(path: PathLike) -> bytes:
    """The content of a file or a pipe."""
    source = as_path(path)
    with reported(source, "read"):
        check_size(source.stat().st_size, str(source))
        with source.open("rb") as stream:
            return read_stream(stream, str(source))


def read_stream(stream: IO[bytes], name: str) -> bytes:
    content = bytearray()
    while chunk := stream.read(_CHUNK_BYTES):
        content += chunk
        check_size(len(content), name)
    return bytes(content)


def check_size(size: int, name: str) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"{name}: it is larger than the limit of {MAX_FILE_BYTES // 2**20} MiB")


def write_atomically(path: PathLike, data: bytes) -> None:
    """Replace the file at `path` with `data`. If that fails, the old file is left whole."""
    target = as_path(path)
    with reported(target, "written"):
        _check_target(target)
        if _is_stream(target):
            target.write_bytes(data)
            return
        real = Path(os.path.realpath(target))  # a link stays a link
        with _scratch_beside(real) as scratch:
            with scratch.open("wb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            if real.exists():
                shutil.copymode(real, scratch)
            os.replace(scratch, real)


def write_elsewhere(path: PathLike, write: Callable[[Path], object]) -> Path:
    """For a `path` that could not be written: `write` a new file instead, and return its path.

    That is `plan-2.xlsx` beside `plan.xlsx`, or failing that, a file in a new temporary folder.
    """
    target = as_path(path)
    names = (target.with_stem(f"{target.stem}-{number}") for number in count(2))
    spare = next(name for name in names if not os.path.lexists(name))
    with suppress(FileAccessError):
        write(spare)
        return spare
    with reported(target, "written"):
        spare = Path(tempfile.mkdtemp(prefix="rcpsp-"), target.name)
    write(spare)
    return spare


def ensure_writable(path: PathLike, inputs: Iterable[PathLike] = ()) -> None:
    """Raise now if writing to `path` later would fail, or would overwrite one of `inputs`."""
    target = as_path(path)
    with reported(target, "written"):
        _check_target(target)
        if target.exists() and any(os.path.exists(x) and target.samefile(x) for x in inputs):
            raise InputError(f"{target}: it is an input file; choose another name for the output")
        if not _is_stream(target):
            with _scratch_beside(Path(os.path.realpath(target))):
                pass


@contextmanager
def reported(path: Path, action: str) -> Iterator[None]:
    """Turn the operating system's refusal into a FileAccessError."""
    try:
        yield
    except OSError as error:
        cause = error.strerror or str(error)
        if isinstance(error, PermissionError) and sys.platform == "win32":
            cause += "; if it is open in another program, such as Excel, close it"
        raise FileAccessError(f"{path}: it cannot be {action}: {cause}") from None


def _check_target(target: Path) -> None:
    if target.is_dir():
        raise OSError("it is a folder")
    if not target.parent.is_dir():
        raise OSError(f"there is no folder {target.parent}")
    if target.exists() and not os.access(target, os.W_OK):
        raise OSError("it is read-only")


def _is_stream(target: Path) -> bool:
    """Whether it is a device or a pipe, which must be written to and not replaced."""
    return target.exists() and not target.is_file()


@contextmanager
def _scratch_beside(target: Path) -> Iterator[Path]:
    # Not `tempfile`, whose files only their owner may read.
    scratch = target.with_name(f".rcpsp-{os.urandom(8).hex()}.tmp")
    scratch.touch(exist_ok=False)
    try:
        yield scratch
    finally:
        scratch.unlink(missing_ok=True)
