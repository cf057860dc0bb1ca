from collections.abc import Collection, Sequence
from fractions import Fraction

from rcpsp.model import Activity, Timetable
from rcpsp.prepare.arrays import Longs
from rcpsp.prepare.ranges import Spread

def activity_table(activities: Sequence[Activity]) -> tuple[tuple[str, ...], Longs]: ...
def link_tables(
    activities: Sequence[Activity], ids: Sequence[str], timetables: Sequence[Timetable], count: int
) -> tuple[Longs, Longs]: ...
def mode_table(
    activities: Sequence[Activity],
    ranges: dict[int, list[Spread]],
    names: Collection[str],
    count: int,
) -> tuple[Longs, Longs, list[dict[int, Fraction | float]]]: ...
