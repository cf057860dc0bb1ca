"""Rows of text: the one form that CSV files, workbooks and data frames are all read into."""

import datetime
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from numbers import Integral, Real
from typing import NamedTuple, TypeAlias

from rcpsp.io.file_sizes import MAX_CELLS, MAX_ROWS
from rcpsp.model.errors import InputError
from rcpsp.model.values import shown

Value: TypeAlias = str | int | float | datetime.date | None
"""What is written to a cell."""

Block: TypeAlias = Sequence[Sequence[Value]]
"""A table to write, its headings first."""

FORMULA_STARTS = ("=", "+", "-", "@")
CONTROLS = re.compile("[\0-\x08\x0b-\x1f\ufffe\uffff]")
"""Characters that a workbook cannot hold."""

_INVISIBLE = "\ufeff\u200b\u200e\u200f"
_POINT_ZERO = re.compile(r"([0-9]+)[.,]0{1,2}")


class Numeric(str):
    """A cell that held a number, so that what was typed into it is no longer known."""

    __slots__ = ()


class Thousands(Numeric):
    """A number that is shown with a thousands separator, as it is after typing `1,200`."""

    __slots__ = ()


class Indented(str):
    """A cell that was indented, as planning tools do to the tasks under a summary row."""

    __slots__ = ()


class Verbatim(str):
    """A cell marked as text by a leading apostrophe, to be taken exactly as it stands."""

    __slots__ = ()


class Row(NamedTuple):
    number: int
    cells: Sequence[str]


@dataclass(frozen=True, slots=True)
class Sheet:
    """The rows that are not empty. Only a workbook's have a `name`; only text has a `delimiter`."""

    rows: Sequence[Row]
    name: str | None = None
    delimiter: str | None = None


def as_cell(value: object) -> str:
    """A value of any type as a cell's text, trimmed."""
    if isinstance(value, str):
        return from_text(value)
    if value is None or isinstance(value, bool):
        return "" if value is None else str(value)
    if isinstance(value, Integral):
        return Numeric(value if abs(int(value)) < 10**70 else shown(value))
    if isinstance(value, Real | Decimal):
        return Numeric(str(value).removesuffix(".0"))
    return str(value).removesuffix(" 00:00:00")


def from_text(text: str) -> str:
    if text.startswith("'") and needs_apostrophe(text[1:], FORMULA_STARTS):
        return Verbatim(text[1:])
    trimmed = _trimmed(text)
    return Indented(trimmed) if trimmed and text.startswith(("  ", "\xa0\xa0")) else trimmed


def needs_apostrophe(text: str, risky_starts: tuple[str, ...] = ()) -> bool:
    """Whether `text` must be marked to be read back unchanged, or not to be run as a formula."""
    bare = text.lstrip("'")
    if bare.startswith(risky_starts if bare == text else FORMULA_STARTS):
        return True
    return not bare or bare != _trimmed(bare) or _POINT_ZERO.fullmatch(bare) is not None


def to_text(text: str, longest: int, risky_starts: tuple[str, ...] = ()) -> str:
    """The inverse of `from_text`, for a format whose cells hold `longest` characters."""
    text = CONTROLS.sub(" ", text)
    if len(text) >= longest:
        raise InputError(f"a cell cannot hold the {len(text):,} characters of {shown(text)}")
    return f"'{text}" if needs_apostrophe(text, risky_starts) else text


def as_label(cell: str) -> str:
    """An id as it was before a spreadsheet turned `3` into `3.0`."""
    match = None if isinstance(cell, Verbatim) else _POINT_ZERO.fullmatch(cell)
    return match[1] if match else str(cell)


def folded(text: str) -> str:
    """What remains of a name without letter case, spacing, and the way accents are stored."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def filled_rows(rows: Iterable[Sequence[str]], first: int = 1) -> list[Row]:
    return [Row(number, cells) for number, cells in enumerate(rows, first) if any(cells)]


def check_extent(rows: int, cells: int) -> None:
    if rows > MAX_ROWS:
        raise InputError(f"it has more rows than the limit of {MAX_ROWS:,}")
    if cells > MAX_CELLS:
        raise InputError(f"it has more cells than the limit of {MAX_CELLS:,}")


def _trimmed(text: str) -> str:
    return text.strip().strip(_INVISIBLE).strip()
