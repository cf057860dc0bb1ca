from collections.abc import Collection, Sequence
from fractions import Fraction

from rcpsp.model import Activity
from rcpsp.prepare.arrays import Longs
from rcpsp.prepare.ranges import Spread

def activity_table(activities: Sequence[Activity]) -> tuple[tuple[str, ...], Longs]: ...
def link_table(activities: Sequence[Activity], ids: Sequence[str], count: int) -> Longs: ...
def mode_table(
    activities: Sequence[Activity],
    ranges: dict[int, list[Spread]],
    names: Collection[str],
    count: int,
) -> tuple[Longs, Longs, list[dict[int, Fraction | float]]]: ...
