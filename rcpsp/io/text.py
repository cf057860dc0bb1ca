"""Bytes to text, once for every text format."""

import codecs
import re
from contextlib import suppress

from rcpsp.io.code_pages import likely_code_pages
from rcpsp.io.faults import listed, note
from rcpsp.model.errors import InputError

_MARKS = (  # UTF-32 first: its little-endian mark begins with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BINARY = "it is a binary file, not text"


def decode(data: bytes, name: str, encoding: str | None = None) -> str:
    """The text of the file `name`, with no byte-order mark and with `\\n` for every line end."""
    encoding = _marked_encoding(data) or encoding
    text = _decode_as(data, encoding) if encoding else _decode_unmarked(data, name)
    if "\0" in text:
        raise InputError(_BINARY)
    text = text.lstrip("\ufeff").rstrip("\x1a")  # DOS ends a file with Ctrl-Z
    if not text or text.isspace():
        raise InputError("the file is empty")
    return re.sub(r"\r\r?\n|\r", "\n", text) if "\r" in text else text


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Digits, separators and Latin letters have a zero byte in UTF-16, always on the same side.
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) > 8 * min(even, odd) + min(len(data), 4096) // 16:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeError as error:
        raise InputError(f"it is not valid {encoding} text: {error}") from None
    except (LookupError, TypeError, ValueError):
        raise InputError(f"unknown encoding {encoding!r}; try utf-8 or cp1252") from None


def _decode_unmarked(data: bytes, name: str) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        _refuse_damage(data, error.start)
    for code_page in likely_code_pages(data[:65536]):
        with suppress(UnicodeDecodeError):
            text = data.decode(code_page)
            sample = re.findall(r"[a-zA-Z]{0,12}[^\0-\x7f]\w{0,12}", text[:65536])[:3]
            note(
                f"{name}: it is not UTF-8, and was read as {re.sub('^cp', 'code page ', code_page)}"
                f"{f', which gives {listed(sample)}' if sample else ''}; "
                "if letters look wrong, save it as UTF-8, or give its encoding"
            )
            return text
    raise InputError("its encoding is not known: save it as UTF-8")


def _refuse_damage(data: bytes, first_bad: int) -> None:
    """Tell a file in a code page from one that is binary, or UTF-8 with a few bad bytes."""
    if re.search(rb"[\0-\x08\x0e-\x19]", data):
        raise InputError(_BINARY) from None
    text = data.decode(errors="replace")
    bad, not_ascii = text.count("\ufffd"), len(text) - len(text.encode("ascii", "ignore"))
    if not_ascii >= 3 * bad:
        line = data.count(b"\n", 0, first_bad) + 1
        raise InputError(f"line {line}: it is not UTF-8 like the rest; save it as UTF-8") from None
