"""Resources, and the windows in which their capacity differs."""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

from rcpsp.model.errors import InputError
from rcpsp.model.pickles import gained
from rcpsp.model.timetable import as_timetable_id
from rcpsp.model.values import (
    Amount,
    Id,
    Number,
    as_amount,
    as_flag,
    as_id,
    as_tuple_of,
    as_whole,
    assign,
)


@dataclass(frozen=True, slots=True, init=False)
class Window:
    """The periods `[start, end)`, in which a resource has `capacity` instead of its usual one."""

    start: int
    end: int
    capacity: Amount

    def __init__(self, start: int, end: int, capacity: Number) -> None:
        assign(
            self,
            start=as_whole(start, "a window's start"),
            end=as_whole(end, "a window's end"),
            capacity=as_amount(capacity, "a window's capacity"),
        )
        if self.end <= self.start:
            raise InputError(f"the window [{self.start}, {self.end}) must end after it starts")


@gained(timetable=None)
@dataclass(frozen=True, slots=True, init=False)
class Resource:
    """Something scarce: `capacity` in every period if renewable, else a budget for the project.

    The activities that use it pause whenever its `timetable` does not work.
    """

    id: str
    capacity: Amount
    renewable: bool
    windows: tuple[Window, ...]
    timetable: str | None

    def __init__(
        self,
        id: Id,
        capacity: Number,
        renewable: bool = True,
        windows: Iterable[Window] = (),
        *,
        timetable: Id | None = None,
    ) -> None:
        assign(self, id=as_id(id, "a resource id"))
        try:
            listed = as_tuple_of(Window, windows, "windows")
            assign(
                self,
                capacity=as_amount(capacity, "capacity"),
                renewable=as_flag(renewable, "renewable"),
                windows=tuple(sorted(listed, key=lambda window: window.start)),
                timetable=as_timetable_id(timetable),
            )
            self._check_windows()
        except InputError as error:
            raise InputError(f"resource {self.id!r}: {error}") from None

    def _check_windows(self) -> None:
        if (self.windows or self.timetable) and not self.renewable:
            what = "windows" if self.windows else "a timetable"
            raise InputError(f"a nonrenewable resource is one budget, and cannot have {what}")
        for first, second in pairwise(self.windows):
            if second.start < first.end:
                raise InputError(
                    f"the windows [{first.start}, {first.end}) "
                    f"and [{second.start}, {second.end}) overlap"
                )


def capacity_in(resource: Resource, period: int) -> Amount:
    later = bisect_right(resource.windows, period, key=lambda window: window.start)
    if later and period < resource.windows[later - 1].end:
        return resource.windows[later - 1].capacity
    return resource.capacity
