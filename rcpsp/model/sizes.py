"""The limits on a project's size. They need only counts, so they can run before it is built."""

from rcpsp.model.errors import InputError
from rcpsp.model.limits import MAX_CELLS


def check_count(count: int, what: str, limit: int) -> None:
    if count > limit:
        raise InputError(f"the {what} count, {count:,}, is above the limit of {limit:,}")


def check_cells(rows: int, resources: int) -> None:
    if rows * max(resources, 10) > MAX_CELLS:
        raise InputError(
            f"{rows:,} modes, durations or window edges are too many for {resources:,} resources: "
            f"their product may be at most {MAX_CELLS:,}, counting at least 10 resources"
        )
