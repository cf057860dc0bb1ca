"""How readers and writers report: errors that name their place, and notes that stop nothing."""

import re
import shlex
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from rcpsp.model.errors import InputError
from rcpsp.model.values import shown

_MOST_FAULTS = 20


class InputWarning(UserWarning):
    """Input was used, but something in it was left out or had to be assumed."""


def note(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=2)


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` in front of the message of any InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}", error.activity) from None


def listed(names: Sequence[str], most: int = 12) -> str:
    """Names for a message, cut short if there are many."""
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(map(shown, names[:most])) + rest


def option(name: str, value: object) -> str:
    """An option of the command, quoted so that it can be pasted into any usual shell."""
    text = str(value)
    if re.fullmatch(r"[\w.=+@/-]+", text):
        return f"--{name} {text}"
    return f"--{name} " + (shlex.quote(text) if re.search(r'["$`\\!]', text) else f'"{text}"')


class Faults:
    """The faults of one file, gathered so that a user can mend them all in one go."""

    def __init__(self) -> None:
        self._messages: list[str] = []

    def add(self, message: str) -> None:
        if message in self._messages:
            return
        if len(self._messages) == _MOST_FAULTS:
            raise self._error(f"the first {_MOST_FAULTS}")
        self._messages.append(message)

    def __bool__(self) -> bool:
        return bool(self._messages)

    def raise_any(self) -> None:
        if len(self._messages) == 1:
            raise InputError(self._messages[0])
        if self._messages:
            raise self._error(str(len(self._messages)))

    def _error(self, count: str) -> InputError:
        return InputError("\n  ".join([f"{count} faults:", *self._messages]))
