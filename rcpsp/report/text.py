"""A user's text and numbers, made fit to show."""

import unicodedata
from collections.abc import Iterable
from fractions import Fraction
from itertools import islice

from rcpsp.model import Activity

_REORDERING = {"LRE", "RLE", "LRO", "RLO", "LRI", "RLI", "FSI", "PDF", "PDI"}


def printable(text: str) -> str:
    """`text` on one line, with what would steer a terminal or break a file shown as an escape."""
    return text if text.isprintable() else "".join(map(_printable, text))


def shortened(text: str, length: int) -> str:
    text = printable(text)
    return text if len(text) <= length else text[: length - 1] + "…"


def label(activity: Activity) -> str:
    if activity.name and activity.name != activity.id:
        return f"{activity.id} {activity.name}"
    return activity.id


def number(value: float | Fraction) -> str:
    """At most two decimals, or three digits of a value that two decimals would hide."""
    if 0 < abs(float(value)) < 0.1:
        return f"{float(value):.3g}"
    if isinstance(value, int):
        return f"{value:,}"
    return f"{float(value):,.2f}".rstrip("0").rstrip(".")


def counted(value: float | Fraction, unit: str) -> str:
    text = number(value)
    return f"{text} {unit}{'' if text == '1' else 's'}"


def signed(value: float) -> str:
    """Nothing for zero."""
    return f"{'+' * (value > 0)}{number(value)}" if value else ""


def some(names: Iterable[str], most: int = 3) -> str:
    first = list(islice(names, most + 1))
    return ", ".join(first[:most] + ["..."] * (len(first) > most))


def _printable(character: str) -> str:
    if character in "\t\n\r":
        return " "
    if (
        unicodedata.category(character) in ("Cc", "Cs", "Zl", "Zp")
        or unicodedata.bidirectional(character) in _REORDERING
        or character in "\ufffe\uffff"
    ):
        return character.encode("unicode_escape").decode()
    return character
