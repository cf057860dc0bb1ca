from collections.abc import Collection, Sequence

from rcpsp.model import Activity, Timetable
from rcpsp.prepare.arrays import Flags, Longs

def activity_table(activities: Sequence[Activity]) -> tuple[tuple[str, ...], Longs]: ...
def link_tables(
    activities: Sequence[Activity], ids: Sequence[str], timetables: Sequence[Timetable], count: int
) -> tuple[Longs, Longs]: ...
def mode_table(
    activities: Sequence[Activity], names: Collection[str], count: int
) -> tuple[Longs, Longs, list[dict[int, float]], Flags]: ...
