"""Writing Excel workbooks, through openpyxl."""

import io
import re
from collections.abc import Mapping
from typing import Any

from rcpsp._extras import require
from rcpsp.io.table.grid import Block, Value, check_writable, to_text

_WIDEST_COLUMN = 60
_TO_ESCAPE = re.compile(r"[\0-\x08\x0b-\x1f]|_(?=x[0-9a-fA-F]{4})")


def recognises(data: bytes) -> bool:
    """Whether it is in one of the two containers that all workbooks use."""
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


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


def _stored(value: Value) -> Value:
    if isinstance(value, float) and float(f"{value:.15g}") != value:
        return repr(value)
    if not isinstance(value, str):
        return value
    text = _TO_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", to_text(value, ".xlsx"))
    check_writable(text, ".xlsx")  # openpyxl cuts off what its escapes make too long
    return text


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
