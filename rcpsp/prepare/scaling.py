"""Fractions of a resource as whole numbers, on a scale of its own."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


class Scaled(NamedTuple):
    """`unit` is what 1 stands for. `rounded` says whether some amount is not exact."""

    amounts: NDArray[np.int64]
    capacities: NDArray[np.int64]
    unit: Fraction
    rounded: bool


def scale(
    numerators: NDArray[np.object_],
    denominators: NDArray[np.object_],
    capacities: Sequence[int | Fraction],
    limit: int,
    *,
    cautious: bool,
) -> Scaled:
    """Amounts, given as arrays of Python's integers, and capacities, all within `limit`.

    Rounding is a last resort. If `cautious`, whatever fits afterwards really fits; if not,
    whatever really fits still does. An amount above every capacity stays just above them.
    """
    highest, count = max(capacities), len(numerators)
    tops = np.append(numerators, np.array([each.numerator for each in capacities], object))
    bottoms = np.append(denominators, np.array([each.denominator for each in capacities], object))
    common = np.gcd(tops, bottoms)
    tops, bottoms = tops // common, bottoms // common
    possible = tops * highest.denominator <= bottoms * highest.numerator
    most = Fraction(limit) / (highest or 1)
    factor = _factor(math.gcd(*tops[possible]) or 1, set(bottoms[possible]), most)

    tops, bottoms = tops * factor.numerator, bottoms * factor.denominator
    inexact = (tops % bottoms != 0) & possible
    whole = np.where(possible, tops // bottoms, math.floor(highest * factor) + 1).astype(np.int64)
    whole[:count] += inexact[:count] & cautious
    return Scaled(whole[:count], whole[count:], 1 / factor, bool(inexact.any()))


def _factor(common: int, denominators: set[int], most: Fraction) -> Fraction:
    multiple, complete, room = 1, True, math.floor(most * common)
    for denominator in sorted(denominators):
        if (finer := math.lcm(multiple, denominator)) <= room:
            multiple = finer
        else:
            complete = False
    if complete:
        return Fraction(multiple, common)
    # The commonest fractions stay exact, and the rest get all the precision that is left.
    return Fraction(multiple * (room // multiple), common) or most
