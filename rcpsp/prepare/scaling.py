"""Fractions of a resource as whole numbers, on a scale of its own."""

import math
from collections.abc import Sequence
from fractions import Fraction

Exact = int | Fraction


def scale(
    amounts: Sequence[Exact], capacities: Sequence[Exact], limit: int, *, cautious: bool
) -> tuple[list[int], list[int], Fraction, bool]:
    """The amounts and the capacities within `limit`, their unit, and if any is rounded.

    Rounding is a last resort. If `cautious`, whatever fits afterwards really fits; if not,
    whatever really fits still does. An amount above every capacity stays just above them.
    """
    highest = max(capacities)
    possible = [amount for amount in amounts if amount <= highest]
    factor = _factor([*possible, *capacities], Fraction(limit) / (highest or 1))
    rounded = any((value * factor).denominator != 1 for value in (*possible, *capacities))
    whole = math.ceil if cautious else math.floor
    too_much = math.floor(highest * factor) + 1
    scaled = [whole(a * factor) if a <= highest else too_much for a in amounts]
    return scaled, [math.floor(c * factor) for c in capacities], 1 / factor, rounded


def _factor(values: Sequence[Exact], most: Fraction) -> Fraction:
    common = math.gcd(*(value.numerator for value in values)) or 1
    multiple, complete = 1, True
    for denominator in sorted({value.denominator for value in values}):
        if math.lcm(multiple, denominator) <= most * common:
            multiple = math.lcm(multiple, denominator)
        else:
            complete = False
    if complete:
        return Fraction(multiple, common)
    # The commonest fractions stay exact, and the rest get all the precision that is left.
    return Fraction(multiple * math.floor(most * common / multiple), common) or most
