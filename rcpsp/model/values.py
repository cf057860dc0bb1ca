"""Checks that turn a caller's ids, times and amounts into their one stored form."""

import math
import reprlib
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from numbers import Integral, Real
from typing import Any, NoReturn, TypeAlias, TypeGuard, TypeVar

import numpy as np

from rcpsp.model.errors import InputError
from rcpsp.model.limits import MAX_AMOUNT, MAX_TIME

Id: TypeAlias = str | int
Number: TypeAlias = int | float | Decimal | Fraction
Amount: TypeAlias = int | float
"""A stored quantity. A float stands for the decimal that it prints as: 0.1 is one tenth."""

AmountsLike: TypeAlias = Mapping[Any, Number]
T = TypeVar("T")


class Amounts(dict[str, Amount]):
    """Amounts by resource id: a dict that cannot change, and so can be hashed."""

    __slots__ = ()

    def _refuse(self, *args: object, **kwargs: object) -> NoReturn:
        raise TypeError("a project cannot be changed; build another with dataclasses.replace")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[type["Amounts"], tuple[dict[str, Amount]]]:
        return Amounts, (dict(self),)


NO_AMOUNTS = Amounts()


def shown(value: object) -> str:
    """A value as it appears in a message, cut short if it is long."""
    if isinstance(value, int) and value.bit_length() > 256:
        return "a number of more than 70 digits"
    try:
        return reprlib.repr(value)
    except ValueError:  # it holds a number that is too long to print
        return f"a {type(value).__name__}"


def assign(instance: object, **fields: object) -> None:
    """Set the fields of a frozen dataclass from its own `__init__`."""
    for name, value in fields.items():
        object.__setattr__(instance, name, value)


def as_text(value: object, what: str) -> str:
    if not isinstance(value, str):
        raise InputError(f"{what} must be text, not {shown(value)}")
    if not value.isascii():
        try:
            value.encode()
        except UnicodeEncodeError:
            raise InputError(f"{what} is not valid Unicode: {shown(value)}") from None
    return str(value)


def as_id(value: object, what: str) -> str:
    if isinstance(value, str) and value.strip():
        return as_text(value, what)
    if is_real(value) and isinstance(value, Integral) and abs(int(value)) < 10**70:
        return str(int(value))
    raise InputError(f"{what} must be a non-empty string or an integer, not {shown(value)}")


def as_flag(value: object, what: str) -> bool:
    if isinstance(value, bool | np.bool_):
        return bool(value)
    raise InputError(f"{what} must be true or false, not {shown(value)}")


def is_real(value: object) -> TypeGuard[float]:
    """NumPy counts a `timedelta64` as an integer, whatever its unit."""
    return isinstance(value, Real) and not isinstance(value, bool | np.timedelta64)


def as_whole(value: object, what: str, least: int = 0, most: int = MAX_TIME) -> int:
    """A whole number in `[least, most]`; by default, a time in periods."""
    if type(value) is int and least <= value <= most:
        return value
    number = _as_number(value, what, least, most)
    if number != int(number):
        raise InputError(f"{what} must be a whole number, not {value}")
    return int(number)


def as_amount(value: object, what: str) -> Amount:
    if type(value) is int and 0 <= value <= MAX_AMOUNT:
        return value
    number = _as_number(value, what, 0, MAX_AMOUNT)
    if number == int(number):
        return int(number)
    if isinstance(number, float | np.floating):
        return float(str(number))  # through text, so that a 32-bit 0.1 stays one tenth
    if exact(float(number)) != number:
        raise InputError(f"{what} must be a decimal of at most 15 digits, not {shown(value)}")
    return float(number)


def as_amounts(value: object, what: str) -> Amounts:
    if value is None:
        return NO_AMOUNTS
    if isinstance(value, Amounts):
        return value
    if not isinstance(value, Mapping):
        raise InputError(f"{what} must map resource ids to amounts, not {shown(value)}")
    amounts: dict[str, Amount] = {}
    for key, amount in value.items():
        resource = as_id(key, "a resource id")
        if resource in amounts:
            raise InputError(f"{what} names resource {resource!r} twice")
        amounts[resource] = as_amount(amount, f"{what} for {resource!r}")
    return Amounts(amounts)


def as_items(values: object, what: str) -> tuple[Any, ...]:
    is_single = isinstance(values, str | bytes | Mapping) or getattr(values, "ndim", 1) == 0
    if is_single or not isinstance(values, Iterable):
        raise InputError(f"{what} must be a list, not {shown(values)}")
    return tuple(values)


def as_tuple_of(kind: type[T], values: object, what: str) -> tuple[T, ...]:
    items = as_items(values, what)
    for item in items:
        if not isinstance(item, kind):
            raise InputError(f"{what} must hold {kind.__name__} objects, not {shown(item)}")
    return items


def exact(amount: Amount | Fraction) -> int | Fraction:
    """The value that a stored amount stands for."""
    return _as_written(amount) if isinstance(amount, float) else amount


@lru_cache(maxsize=4096)
def _as_written(amount: float) -> Fraction:
    return Fraction(repr(amount))


def _as_number(value: object, what: str, least: int, most: int) -> Any:
    if not (is_real(value) or isinstance(value, Decimal)):
        raise InputError(f"{what} must be a number, not {shown(value)}")
    number: Any = value
    if number.is_nan() if isinstance(number, Decimal) else number != number:
        raise InputError(f"{what} must be a number, not {math.nan}")
    if number < least:
        rule = "cannot be negative" if least == 0 else f"must be at least {least:,}"
        raise InputError(f"{what} {rule}, but is {shown(value)}")
    if number > most:
        raise InputError(f"{what} is too large: {shown(value)} is above the limit of {most:,}")
    return number
