"""Activities, their modes and their links."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from rcpsp.model.errors import InputError
from rcpsp.model.limits import MAX_MODES, MAX_TIME
from rcpsp.model.values import (
    Amounts,
    AmountsLike,
    Id,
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


@dataclass(frozen=True, slots=True, init=False)
class Link:
    """A minimum distance `lag` from the predecessor `id` to the activity that holds the link.

    The first letter of `kind` is the predecessor's end (Start or Finish), the second the holder's.
    """

    id: str
    kind: str
    lag: int

    def __init__(self, id: Id, kind: str = "FS", lag: int = 0) -> None:
        if not isinstance(kind, str) or kind.upper() not in LINK_KINDS:
            raise InputError(f"a link's kind must be FS, SS, FF or SF, not {shown(kind)}")
        assign(
            self,
            id=as_id(id, "a predecessor's id"),
            kind=kind.upper(),
            lag=as_whole(lag, "a link's lag", least=-MAX_TIME),
        )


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
