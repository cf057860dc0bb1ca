"""A quantity that changes in steps over time, such as a resource's load."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import accumulate
from typing import TypeAlias

Exact: TypeAlias = int | Fraction
Span: TypeAlias = tuple[int, int, Exact]
"""A value over the periods `[start, end)`."""

_CHUNK = 64


class Steps:
    """`base` plus the sum of `spans`, from time 0 on. Its size follows the spans, not time."""

    def __init__(self, spans: Iterable[Span], base: Exact = 0) -> None:
        changes: dict[int, Exact] = defaultdict(int, {0: base})
        for start, end, amount in spans:
            changes[max(start, 0)] += amount
            changes[max(end, 0)] -= amount
        self._times = sorted(changes)
        self._values = list(accumulate(changes[time] for time in self._times))

    def at(self, time: int) -> Exact:
        return self._values[bisect_right(self._times, time) - 1]

    def spans(self, start: int, end: int) -> Iterator[Span]:
        """The steps that cover `[start, end)`, in order."""
        index = bisect_right(self._times, start)
        while start < end:
            until = min(self._times[index], end) if index < len(self._times) else end
            yield start, until, self._values[index - 1]
            start, index = until, index + 1

    def below(self, level: Exact, start: int, end: int) -> Iterator[tuple[int, int]]:
        """The steps in `[start, end)` that are lower than `level`, in order."""
        times, values = self._times, self._values
        stop = bisect_left(times, end)
        for first in range(bisect_right(times, start) - 1, stop, _CHUNK):
            chunk = values[first : min(first + _CHUNK, stop)]
            if min(chunk) < level:
                for index, value in enumerate(chunk, first):
                    if value < level:
                        until = times[index + 1] if index + 1 < stop else end
                        yield max(times[index], start), until

    def copy(self) -> "Steps":
        other = Steps(())
        other._times, other._values = [*self._times], [*self._values]
        return other

    def add(self, start: int, end: int, amount: Exact) -> None:
        for index in range(self._cut(start), self._cut(end)):
            self._values[index] += amount

    def _cut(self, time: int) -> int:
        """The index of the step that begins at `time`, which is made if there is none."""
        index = bisect_right(self._times, time)
        if self._times[index - 1] == time:
            return index - 1
        self._times.insert(index, time)
        self._values.insert(index, self._values[index - 1])
        return index
