"""Excel workbooks, through openpyxl."""

import datetime
import io
import re
import threading
import warnings
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import closing
from typing import Any

from rcpsp._extras import require
from rcpsp.io.files import check_size
from rcpsp.io.table.grid import (
    Block,
    Indented,
    Numeric,
    Sheet,
    Thousands,
    Value,
    as_cell,
    check_extent,
    filled_rows,
    to_text,
)
from rcpsp.model.errors import InputError

_LONGEST_CELL = 32_767
_WIDEST_COLUMN = 60
_MERGE = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')
_QUIET = threading.Lock()  # `catch_warnings` restores the filters properly only one at a time


def recognises(data: bytes) -> bool:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("it is an old (.xls) or password-protected workbook: save it as .xlsx")
    return data.startswith(b"PK\x03\x04")


def load(data: bytes) -> list[Sheet]:
    """The visible sheets, with each formula's saved value, or its text if it has none."""
    try:
        _check_package(data)
        with _QUIET, warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # of styles that it would drop
            return _read_sheets(data)
    except (InputError, ImportError, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever zipfile, zlib and the XML parser raise
        raise InputError(f"it is a damaged workbook ({str(error)[:200] or repr(error)})") from None


def dump(blocks: Mapping[str, Block]) -> bytes:
    """A sheet for each table, under its name."""
    require("openpyxl", extra="excel", purpose="Writing a workbook")
    from openpyxl import Workbook

    # A sheet that is begun must be finished, so whatever can be refused is refused first.
    tables = {name: [list(map(_stored, row)) for row in block] for name, block in blocks.items()}
    book = Workbook(write_only=True)
    for name, table in tables.items():
        _write_sheet(book.create_sheet(name), table)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def _check_package(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        if "[Content_Types].xml" not in package.namelist():
            raise InputError("it is a zip archive, but no Excel workbook (.xlsx)")
        check_size(sum(part.file_size for part in package.infolist()), "once unpacked")
    require("openpyxl", extra="excel", purpose="Reading a workbook")


def _read_sheets(data: bytes) -> list[Sheet]:
    from openpyxl import load_workbook

    def opened(data_only: bool) -> Any:
        return load_workbook(io.BytesIO(data), True, data_only=data_only, keep_links=False)

    sheets, cell_count = [], 0
    with closing(opened(data_only=False)) as typed, closing(opened(data_only=True)) as saved:
        for sheet, values in zip(typed.worksheets, saved.worksheets, strict=True):
            if sheet.sheet_state != "visible":
                continue
            with sheet._get_source() as source:  # read-only sheets have no public list of merges
                xml = source.read()
            check_extent(xml.count(b"<row"), cell_count + xml.count(b"<c "))
            rows = []
            for cells in _cells(sheet, values if re.search(rb"[<:]f[ >]", xml) else None):
                cell_count += len(cells)
                rows.append([_text(cell) for cell in cells])
                check_extent(len(rows), cell_count)
            _fill_merged(rows, xml, cell_count)
            sheets.append(Sheet(filled_rows(rows), name=sheet.title))
    return sheets


def _cells(sheet: Any, values: Any | None) -> Iterator[list[Any]]:
    sheet.reset_dimensions()  # some programs declare too small a size
    if values is None:
        yield from sheet.rows
        return
    values.reset_dimensions()
    for typed, saved in zip(sheet.rows, values.rows, strict=True):
        yield [
            formula if value.value is None and value.data_type != "str" else value
            for formula, value in zip(typed, saved, strict=True)
        ]


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, float):
        value = float(f"{value:.15g}")  # Excel's precision: a sum such as 0.1 + 0.2 shows as 0.3
    text = as_cell(value.replace("_x000D_\n", "\n") if isinstance(value, str) else value)
    if isinstance(text, Numeric) and abs(value) >= 1000 and "#,#" in cell.number_format:
        return Thousands(text)
    return (
        Indented(text) if type(text) is str and cell.has_style and cell.alignment.indent else text
    )


def _fill_merged(rows: list[list[str]], xml: bytes, cell_count: int) -> None:
    """A cell merged down over several rows belongs to each of them."""
    from openpyxl.utils import column_index_from_string

    for letters, top, bottom in _MERGE.findall(xml):
        column = column_index_from_string(letters.decode()) - 1
        covered = rows[int(top) - 1 : int(bottom)]
        cell_count += len(covered) * (column + 1)
        check_extent(0, cell_count)
        if covered and column < len(covered[0]):
            for cells in filter(any, covered[1:]):
                cells += [""] * (column + 1 - len(cells))
                cells[column] = covered[0][column]


def _stored(value: Value) -> Value:
    if isinstance(value, float) and float(f"{value:.15g}") != value:
        return repr(value)
    return to_text(value, _LONGEST_CELL) if isinstance(value, str) else value


def _write_sheet(sheet: Any, table: list[list[Any]]) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    for number, column in enumerate(zip(*table, strict=True), start=1):
        width = min(max(len(str(value or "")) for value in column) + 2, _WIDEST_COLUMN)
        sheet.column_dimensions[get_column_letter(number)].width = width
    sheet.freeze_panes = "A2"
    for row in table:
        cells = [WriteOnlyCell(sheet, value) for value in row]
        for cell, value in zip(cells, row, strict=True):
            if isinstance(value, str):
                cell.data_type = "s"  # never a formula or an error, whatever it looks like
            if row is table[0]:
                cell.font = Font(bold=True)
        sheet.append(cells)
