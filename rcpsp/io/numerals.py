"""Numbers as people and spreadsheets spell them, read exactly."""

import re
from fractions import Fraction
from typing import TypeAlias

from rcpsp.io.table.grid import Numeric
from rcpsp.io.vocabulary import narrow
from rcpsp.model.errors import InputError
from rcpsp.model.values import shown

Exact: TypeAlias = int | Fraction

_LONGEST = 60
_DECIMAL = re.compile(r"(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][-+]?[0-9]{1,3})?")
_GROUPED = re.compile(r"([1-9][0-9]{0,2}([,.'\u2019\s])[0-9]{3}(?:\2[0-9]{3})*)(?!\2)([.,][0-9]+)?")
_RATIO = re.compile(r"[0-9]+/0*[1-9][0-9]*")


def parse_number(text: str, *, decimal_point: bool = True) -> Exact:
    """A number that is not negative. `1,500` is ambiguous; so is `1.500` unless `decimal_point`."""
    if len(text) > _LONGEST:
        raise InputError(f"{shown(text)} is too long for a number")
    if text.isascii() and text.isdigit():
        return int(text)
    digits = narrow(text).removeprefix("+")
    if not isinstance(text, Numeric) and (grouped := _GROUPED.fullmatch(digits)):
        whole, separator, fraction = grouped.groups("")
        if fraction or whole.count(separator) > 1 or separator not in ".,":
            digits = whole.replace(separator, "") + fraction
        elif separator == "," or not decimal_point:
            decimal = whole.replace(",", ".")
            plain = decimal.rstrip("0").rstrip(".") if decimal.endswith("0") else f"{decimal}0"
            readings = f"{whole.replace(separator, '')} or {plain}"
            raise InputError(f"the number {shown(text)} is ambiguous: write {readings}")
    if _DECIMAL.fullmatch(digits) or _RATIO.fullmatch(digits):
        number = Fraction(digits.replace(",", "."))
        return number.numerator if number.denominator == 1 else number
    if digits.startswith(("-", "\u2212")) and is_number(digits[1:].strip()):
        raise InputError("it cannot be negative")
    raise InputError(f"{shown(str(text))} is not a number")


def parse_whole(text: str) -> int:
    """A whole number, which may be negative."""
    number = parse_number(text[1:] if text.startswith("-") else text)
    if not isinstance(number, int):
        raise InputError("it must be a whole number")
    return -number if text.startswith("-") else number


def is_number(text: str) -> bool:
    text = narrow(text)
    return len(text) <= _LONGEST and bool(_DECIMAL.fullmatch(text) or _GROUPED.fullmatch(text))
