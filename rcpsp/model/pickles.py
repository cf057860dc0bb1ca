"""Opening the pickles of earlier releases."""

from collections.abc import Callable, Sequence
from dataclasses import fields
from typing import Any, TypeVar

from rcpsp.model.values import assign

_Class = TypeVar("_Class", bound=type)


def gained(**defaults: object) -> Callable[[_Class], _Class]:
    """Name the fields that a frozen dataclass has gained since it was first released.

    Its pickle is the values of its fields in order, so a new field must come last. Where a pickle
    ends before it, it takes the default given here.
    """

    def restore(self: Any, state: Sequence[object]) -> None:
        saved = zip((field.name for field in fields(self)), state, strict=False)
        assign(self, **defaults | dict(saved))
        if hasattr(self, "__post_init__"):
            self.__post_init__()

    def decorate(kind: _Class) -> _Class:
        kind.__setstate__ = restore  # type: ignore[attr-defined]
        return kind

    return decorate
