"""Timetables: the periods in which work goes on."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from rcpsp.model.errors import InputError
from rcpsp.model.values import Id, as_id, as_items, as_whole, assign, shown

Spans: TypeAlias = tuple[tuple[int, int], ...]


@dataclass(frozen=True, slots=True, init=False)
class Timetable:
    """Working periods, as spans `[start, end)`. Spans that touch or overlap are stored as one.

    Attributes:
        work: The usual working spans. None is every period.
        repeat: The periods after which `work` begins again. None is never.
        off: Spans that are not worked after all, once.
        extra: Spans that are worked all the same, once, even inside `off`.
    """

    id: str
    work: Spans | None
    repeat: int | None
    off: Spans
    extra: Spans

    def __init__(
        self,
        id: Id,
        work: Iterable[Sequence[int]] | None = None,
        *,
        repeat: int | None = None,
        off: Iterable[Sequence[int]] = (),
        extra: Iterable[Sequence[int]] = (),
    ) -> None:
        assign(self, id=as_id(id, "a timetable id"))
        try:
            assign(
                self,
                work=None if work is None else _as_spans(work, "work"),
                repeat=None if repeat is None else as_whole(repeat, "repeat", least=1),
                off=_as_spans(off, "off"),
                extra=_as_spans(extra, "extra"),
            )
            self._check_repeat()
        except InputError as error:
            raise InputError(f"timetable {self.id!r}: {error}") from None

    def _check_repeat(self) -> None:
        if self.repeat is None:
            return
        if self.work is None:
            raise InputError("repeat needs the spans of work that repeat, such as work=[(0, 5)]")
        if self.work and self.work[-1][1] > self.repeat:
            raise InputError(
                f"work goes on until {self.work[-1][1]}, but repeats every {self.repeat} periods; "
                "write a span that wraps round as two"
            )


def as_timetable_id(value: object) -> str | None:
    if isinstance(value, Timetable):
        raise InputError(f"timetable must be an id, such as {value.id!r}, not the Timetable itself")
    return None if value is None else as_id(value, "timetable")


def _as_spans(values: object, what: str) -> Spans:
    merged: list[tuple[int, int]] = []
    for start, end in sorted(_as_span(value, what) for value in as_items(values, what)):
        if merged and start <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(merged[-1][1], end)
        else:
            merged.append((start, end))
    return tuple(merged)


def _as_span(value: object, what: str) -> tuple[int, int]:
    ends = as_items(value, f"a span of {what}")
    if len(ends) != 2:
        raise InputError(f"a span of {what} is (start, end), not {shown(value)}")
    start, end = (as_whole(time, f"a time in {what}") for time in ends)
    if end <= start:
        raise InputError(f"the span [{start}, {end}) of {what} must end after it starts")
    return start, end
