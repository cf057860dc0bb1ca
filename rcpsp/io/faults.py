"""How readers and writers report: errors that name their place, and notes that stop nothing."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from rcpsp.model.errors import InputError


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
