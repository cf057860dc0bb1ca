"""Activities, their modes and their links."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from rcpsp.model.errors import InputError
from rcpsp.model.limits import MAX_MODES, MAX_TIME
from rcpsp.model.pickles import gained
from rcpsp.model.timetable import as_timetable_id
from rcpsp.model.values import (
    Amount,
    Amounts,
    AmountsLike,
    Id,
    Number,
    as_amount,
    as_amounts,
    as_flag,
    as_id,
    as_items,
    as_text,
    as_tuple_of,
    as_whole,
    assign,
    shown,
)

LINK_KINDS = ("FS", "SS", "FF", "SF")


@dataclass(frozen=True, slots=True, init=False)
class Mode:
    """One way to do an activity. Demands are per period if renewable, and in total if not."""

    duration: int
    demands: Amounts

    def __init__(self, duration: int, demands: AmountsLike | None = None) -> None:
        assign(self, duration=as_whole(duration, "duration"), demands=as_amounts(demands, "demand"))


@gained(max_lag=None, timetable=None)
@dataclass(frozen=True, slots=True, init=False)
class Link:
    """Bounds on the distance from the predecessor `id` to the activity that holds the link.

    Attributes:
        kind: The predecessor's end (Start or Finish), then the holder's.
        lag: The least distance. With None there is none, and the link may point anywhere.
        max_lag: The greatest distance.
        timetable: The id of the timetable whose working periods the distance counts.
    """

    id: str
    kind: str
    lag: int | None
    max_lag: int | None
    timetable: str | None

    def __init__(
        self,
        id: Id,
        kind: str = "FS",
        lag: int | None = 0,
        *,
        max_lag: int | None = None,
        timetable: Id | None = None,
    ) -> None:
        if not isinstance(kind, str) or kind.upper() not in LINK_KINDS:
            raise InputError(f"a link's kind must be FS, SS, FF or SF, not {shown(kind)}")
        assign(
            self,
            id=as_id(id, "a predecessor's id"),
            kind=kind.upper(),
            lag=None if lag is None else as_whole(lag, "a link's lag", -MAX_TIME),
            max_lag=None if max_lag is None else as_whole(max_lag, "a link's max_lag", -MAX_TIME),
            timetable=as_timetable_id(timetable),
        )
        if self.lag is None and self.max_lag is None:
            raise InputError(f"the link from {self.id!r} needs a lag or a max_lag")
        if self.lag is not None and self.max_lag is not None and self.max_lag < self.lag:
            raise InputError(
                f"the link from {self.id!r} has a max_lag of {self.max_lag}, below its lag of "
                f"{self.lag}; a lag of None is no minimum"
            )


@gained(timetable=None, due=None, weight=1)
@dataclass(frozen=True, slots=True, init=False)
class Activity:
    """A piece of work.

    Attributes:
        duration: Whole periods, or a range `(shortest, longest)` for the solver to choose from.
            None if the activity has `modes`.
        demands: By resource id; per period if renewable, in total if not.
        modes: Alternatives, in place of `duration` and `demands`.
        work: With a duration range, the total by resource id, spread evenly over the duration.
        after: Links from predecessors. A bare id is finish-to-start with no lag.
        preemptive: Whether the activity may stop and resume at whole periods.
        release: The earliest start.
        deadline: The latest finish.
        fixed_start: The only start allowed.
        group: The headings that charts show the activity under, outermost first.
        timetable: The id of the timetable that it works by, besides those of its resources.
        due: The finish after which it is tardy. Unlike a deadline, it may be missed.
        weight: What a period of its tardiness or flow counts for in an objective.
    """

    id: str
    duration: int | tuple[int, int] | None
    demands: Amounts
    modes: tuple[Mode, ...]
    work: Amounts
    after: tuple[Link, ...]
    name: str | None
    preemptive: bool
    release: int
    deadline: int | None
    fixed_start: int | None
    group: tuple[str, ...]
    timetable: str | None
    due: int | None
    weight: Amount

    def __init__(
        self,
        id: Id,
        duration: int | Sequence[int] | None = None,
        demands: AmountsLike | None = None,
        *,
        modes: Iterable[Mode] = (),
        work: AmountsLike | None = None,
        after: Iterable[Id | Link] = (),
        name: str | None = None,
        preemptive: bool = False,
        release: int = 0,
        deadline: int | None = None,
        fixed_start: int | None = None,
        group: Iterable[str] = (),
        timetable: Id | None = None,
        due: int | None = None,
        weight: Number = 1,
    ) -> None:
        assign(self, id=as_id(id, "an activity id"))
        try:
            assign(
                self,
                duration=_as_duration(duration),
                demands=as_amounts(demands, "demand"),
                modes=as_tuple_of(Mode, modes, "modes"),
                work=as_amounts(work, "work"),
                after=tuple(
                    x if isinstance(x, Link) else Link(x) for x in as_items(after, "after")
                ),
                name=None if name is None else as_text(name, "name"),
                preemptive=as_flag(preemptive, "preemptive"),
                release=as_whole(release, "release"),
                deadline=None if deadline is None else as_whole(deadline, "deadline"),
                fixed_start=None if fixed_start is None else as_whole(fixed_start, "fixed_start"),
                group=tuple(as_text(heading, "a group") for heading in as_items(group, "group")),
                timetable=as_timetable_id(timetable),
                due=None if due is None else as_whole(due, "due"),
                weight=as_amount(weight, "weight"),
            )
            self._check_consistency()
        except InputError as error:
            raise InputError(f"activity {self.id!r}: {error}", self.id) from None

    def _check_consistency(self) -> None:
        if self.modes and (self.duration is not None or self.demands or self.work):
            raise InputError("it has modes, so its durations and demands belong in those")
        if not self.modes and self.duration is None:
            raise InputError("it needs a duration or at least one mode")
        if len(self.modes) > MAX_MODES:
            raise InputError(f"it has {len(self.modes):,} modes; the limit is {MAX_MODES:,}")
        if not self.work:
            return
        if not isinstance(self.duration, tuple):
            raise InputError("work needs a duration range, such as duration=(4, 6)")
        if self.duration[0] == 0:
            raise InputError("work cannot be done in no time: start the duration range at 1")
        if both := sorted(self.work.keys() & self.demands.keys()):
            raise InputError(f"resource {both[0]!r} is in both work and demands")


def _as_duration(value: object) -> int | tuple[int, int] | None:
    if value is None:
        return None
    if not isinstance(value, tuple | list):
        return as_whole(value, "duration")
    if len(value) != 2:
        raise InputError(f"a duration range is (shortest, longest), not {shown(value)}")
    shortest, longest = (as_whole(end, "duration") for end in value)
    if shortest > longest:
        raise InputError(f"the duration range ({shortest}, {longest}) is empty")
    return shortest, longest
