"""The files that `solve` writes."""

import warnings
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path

from rcpsp._extras import require
from rcpsp.cli.terminal import tell
from rcpsp.io import RESULT_SUFFIXES, write_result
from rcpsp.io.files import ensure_writable
from rcpsp.model import InputError, Result
from rcpsp.report.output import PICTURE_SUFFIXES, REPORT_SUFFIXES, require_matplotlib, write_view
from rcpsp.report.view import View

SUFFIXES = (*RESULT_SUFFIXES, *REPORT_SUFFIXES)


def ensure_possible(paths: Iterable[Path], inputs: Sequence[Path]) -> None:
    """Raise before the solve for all that would fail after it."""
    for path in paths:
        suffix = path.suffix.lower()
        if suffix not in SUFFIXES:
            raise InputError(f"{path}: an output's name must end in {', '.join(SUFFIXES)}")
        ensure_writable(path, inputs)
        if suffix in PICTURE_SUFFIXES:
            require_matplotlib()
        if suffix == ".xlsx":
            require("openpyxl", extra="excel", purpose="Writing a workbook")


def save(result: Result, view: View | None, path: Path, charts: Collection[str]) -> None:
    """`view` is None if there is no schedule."""
    suffix = path.suffix.lower()
    if suffix == ".json":
        write_result(result, path, calendar=view.scale.calendar if view else None)
    elif view is None:
        tell(f"note: {path} is not written, as there is no schedule")
    elif suffix in REPORT_SUFFIXES:
        _draw(view, path, charts)
    else:
        write_result(result, path, calendar=view.scale.calendar, extra_columns=_answers(view))


def _draw(view: View, path: Path, charts: Collection[str]) -> None:
    # Matplotlib warns once for every character that its fonts lack.
    with warnings.catch_warnings(record=True) as caught:
        warnings.filterwarnings("always", "Glyph .* missing")
        write_view(view, path, charts)
    if any("Glyph" in str(warning.message) for warning in caught):
        tell(f"note: {path}: the installed fonts lack some characters; an .html page shows them")


def _answers(view: View) -> dict[str, list[int | None]]:
    if not view.explanation:
        return {}
    tasks = view.usage.tasks.values()
    return {"Moved": [*map(view.moved, tasks)], "Slack": [*map(view.slack, tasks)]}
