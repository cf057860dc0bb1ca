"""Delimited text: CSV with commas or semicolons, and TSV."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import islice

from rcpsp.io.table.grid import (
    FORMULA_STARTS,
    Block,
    Sheet,
    check_extent,
    filled_rows,
    from_text,
    to_text,
)
from rcpsp.model.errors import InputError

_DELIMITERS = ",;\t|"
_DECLARATION = re.compile(r'\s*+"?sep=(.)"?[,;\t ]*\n', re.IGNORECASE)
_LONGEST_CELL = 131_072  # the csv module's limit, which is global, and so not ours to change
_SAMPLE_CHARACTERS = 65_536


def load(text: str, count_headings: Callable[[Sequence[str]], int]) -> Sheet:
    """The delimiter is the one that a `sep=` line declares, or that yields most known headings."""
    if declared := _DECLARATION.match(text):
        delimiter = declared[1]
        text = "\n" * declared[0].count("\n") + text[declared.end() :]
    else:
        sample = text[:_SAMPLE_CHARACTERS]
        delimiter = max(_DELIMITERS, key=lambda each: _score(sample, each, count_headings))
    if delimiter not in _DELIMITERS:
        raise InputError(f"line 1: the separator {delimiter!r} is not a comma, semicolon or tab")
    check_extent(text.count("\n"), text.count(delimiter))
    return Sheet(filled_rows(_records(text, delimiter)), delimiter=delimiter)


def dump(blocks: Mapping[str, Block], delimiter: str = ",") -> bytes:
    """The tables, one under another."""
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=delimiter)
    for position, block in enumerate(blocks.values()):
        if position:
            writer.writerow([])
        for row in block:
            writer.writerow(
                to_text(x, _LONGEST_CELL, FORMULA_STARTS) if isinstance(x, str) else x for x in row
            )
    text = stream.getvalue()
    return text.encode("ascii" if text.isascii() else "utf-8-sig")  # Excel needs the mark


def _score(sample: str, delimiter: str, count_headings: Callable[[Sequence[str]], int]) -> int:
    best = 0
    with suppress(InputError):
        for cells in islice(filter(any, _records(sample, delimiter)), 100):
            best = max(best, count_headings(cells))
    return best


def _records(text: str, delimiter: str) -> Iterator[list[str]]:
    lines = [f"{line}\n" for line in text.split("\n")] + ["\n"]
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=' "' in text)
    line = 0
    try:
        for cells in reader:
            if reader.line_num > line + 1:
                # A stray quote swallows the rows up to the next, which is then no cell's end.
                record = re.sub(r'" +', '"', "".join(lines[line : reader.line_num]))
                next(csv.reader([record], reader.dialect, strict=True))
            line = reader.line_num
            yield [from_text(cell) for cell in cells]
    except csv.Error:
        raise InputError(
            f"line {line + 1}: a quotation mark is not closed, "
            f"or a cell is longer than the limit of {_LONGEST_CELL:,} characters"
        ) from None
