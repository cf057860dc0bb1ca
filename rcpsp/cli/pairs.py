"""Options of the form NAME=VALUE."""

from collections.abc import Iterable

from rcpsp.model import InputError


def pairs(texts: Iterable[str] | None, option: str, example: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for text in texts or ():
        name, _, value = (part.strip() for part in text.rpartition("="))
        if not (name and value):
            raise InputError(f"{option} takes a name and a value, as in {example}, not {text!r}")
        if found.setdefault(name, value) != value:
            raise InputError(f"{option} gives {name!r} two values")
    return found
