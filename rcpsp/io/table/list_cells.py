"""Cells that hold several items, and the names in them."""

import re
from collections.abc import Iterable
from functools import cache

from rcpsp.io.table.grid import Verbatim, folded
from rcpsp.model.errors import InputError

QUOTED = r'"(?:[^"]|"")*+"'

_NOTHING = {"-", "--", "\u2013", "\u2014", "na", "n/a", "none", "null"}
_YES = {"yes", "y", "true", "1", "1.0", "x"}
_NO = {"no", "n", "false", "0", "0.0"}


def split(text: str, separators: str) -> list[str]:
    """The items between separators that are not inside quotation marks or square brackets."""
    return [item for match in _item(separators).findall(text) if (item := match.strip())]


def quoted(name: str, *, plain: bool) -> str:
    """A name as an item, in quotation marks unless it is `plain` and cannot be mistaken."""
    if plain and re.fullmatch(r"\w++(?:[ .&/]\w++)*+", name) and not is_nothing(name):
        return name
    return '"' + name.replace('"', '""') + '"'


def unquoted(item: str) -> str:
    if item.startswith('"') and re.fullmatch(QUOTED, item):
        return Verbatim(item[1:-1].replace('""', '"'))
    return item


def is_nothing(text: str) -> bool:
    return text.lower() in _NOTHING


def parse_flag(text: str) -> bool:
    if text.lower() not in _YES | _NO | _NOTHING:
        raise InputError("expected yes or no")
    return text.lower() in _YES


class Names:
    """Finds a name as it was typed or, failing that, in another letter case or spacing."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self._exact: dict[str, list[int]] = {}
        self._loose: dict[str, list[int]] = {}
        self._count = 0
        for name in names:
            self.add(name)

    def add(self, name: str) -> None:
        if name:
            self._exact.setdefault(name, []).append(self._count)
            self._loose.setdefault(_loose(name), []).append(self._count)
        self._count += 1

    def find(self, name: str) -> list[int]:
        """The positions that it may mean, in the order of `add`."""
        return self._exact.get(name) or self._loose.get(_loose(name), [])


def _loose(name: str) -> str:
    return name.lstrip("0") if name.isdigit() else folded(name)


@cache
def _item(separators: str) -> re.Pattern[str]:
    return re.compile(rf"(?:(?<!\w){QUOTED}|\[[^\[\]]*+\]|[^{separators}])++")
