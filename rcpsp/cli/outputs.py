"""The files that `solve` and `tradeoff` write."""

import warnings
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from pathlib import Path

from rcpsp._extras import require
from rcpsp.cli.terminal import tell
from rcpsp.io import jsonfile
from rcpsp.io.files import FileAccessError, ensure_writable, write_atomically, write_elsewhere
from rcpsp.model import InputError
from rcpsp.report.output import PICTURE_SUFFIXES, REPORT_SUFFIXES, require_matplotlib


def ensure_possible(
    paths: Iterable[Path], suffixes: Collection[str], inputs: Iterable[Path | None]
) -> None:
    """Raise before the solve for all that would fail after it."""
    inputs = list(inputs)
    for path in paths:
        suffix = path.suffix.lower()
        if suffix not in suffixes:
            raise InputError(f"{path}: an output's name must end in {', '.join(suffixes)}")
        ensure_writable(path, filter(None, inputs))
        if suffix in PICTURE_SUFFIXES:
            require_matplotlib()
        if suffix == ".xlsx":
            require("openpyxl", extra="excel", purpose="Writing a workbook")


def save_all(
    paths: Sequence[Path], write: Callable[[Path], None], record: Callable[[], Mapping[str, object]]
) -> bool:
    """Write each file, whatever becomes of the others, and say whether all went where asked.

    One that cannot be written gets another name. For one that cannot be made, `record` is saved.
    """
    # Drawings are the slowest to make, and the only files that cannot be read back.
    ordered = sorted(paths, key=lambda path: path.suffix.lower() in REPORT_SUFFIXES)
    saved = [_save(path, write, record) for path in ordered]
    return all(saved)


def note_unwritten(path: Path) -> None:
    tell(f"note: {path} is not written, as there is no schedule")


def write_json(path: Path, record: Mapping[str, object]) -> None:
    write_atomically(path, jsonfile.dump(record))


def _save(
    path: Path, write: Callable[[Path], None], record: Callable[[], Mapping[str, object]]
) -> bool:
    try:
        _write_noting_glyphs(path, write)
    except InputError as error:
        if not isinstance(error, FileAccessError):
            path, write = path.with_suffix(".json"), lambda spare: write_json(spare, record())
        try:
            tell(f"error: {error}; it is saved as {write_elsewhere(path, write)} instead")
        except InputError:
            tell(f"error: {error}")
        return False
    return True


def _write_noting_glyphs(path: Path, write: Callable[[Path], None]) -> None:
    if path.suffix.lower() not in PICTURE_SUFFIXES:
        write(path)
        return
    # Matplotlib warns once for every character that its fonts lack.
    with warnings.catch_warnings(record=True) as caught:
        warnings.filterwarnings("always", "Glyph .* missing")
        write(path)
    if any("Glyph" in str(warning.message) for warning in caught):
        tell(f"note: {path}: the installed fonts lack some characters; an .html page shows them")
