"""Links as the arcs of an RCPSP/max network, and back.

An arc says that its head starts at least so long after its tail. A maximum lag is an arc that
points back, with the opposite lag. With modes, a file has a lag for each pair of them.
"""

from collections.abc import Iterator, Sequence
from itertools import product

from rcpsp.model import InputError, Link

_KINDS = ("SS", "FS", "SF", "FF")


class Arcs:
    """The arcs between jobs that have these `durations`, by job and then by mode."""

    def __init__(self, durations: Sequence[Sequence[int]]) -> None:
        self._durations = durations
        self._least: list[dict[tuple[int, str], int]] = [{} for _ in durations]

    def add(self, tail: int, head: int, kind: str, lag: int) -> None:
        self.add_by_modes(tail, head, self._by_modes(tail, head, kind, lag))

    def add_link(self, link: Link, other: int, holder: int) -> None:
        if link.lag is not None:
            self.add(other, holder, link.kind, link.lag)
        if link.max_lag is not None:
            self.add(holder, other, link.kind[::-1], -link.max_lag)

    def add_by_modes(self, tail: int, head: int, lags: list[int]) -> None:
        """`lags` has the tail's first mode with each of the head's, and so on."""
        pairs = len(self._durations[tail]) * len(self._durations[head])
        if len(lags) != pairs:
            raise InputError(f"expected {pairs}, one for each pair of modes, not {len(lags)}")
        kind, lag = ("SS", lags[0]) if pairs == 1 else self._as_link(tail, head, lags)
        known = self._least[tail]
        known[head, kind] = max(lag, known.get((head, kind), lag))

    def leaving(self, tail: int) -> list[tuple[int, list[int]]]:
        """Each head, and the lags to it as `add_by_modes` takes them."""
        return [
            (head, self._by_modes(tail, head, kind, lag))
            for (head, kind), lag in sorted(self._least[tail].items())
        ]

    def enters(self, job: int) -> bool:
        return any((job, kind) in heads for heads in self._least for kind in _KINDS)

    def links(self) -> list[list[Link]]:
        """Each job's. An arc is a minimum lag, unless it is negative or would close a cycle of
        those. A minimum and a maximum between the same two ends make one link.
        """
        place = {job: position for position, job in enumerate(self._by_falling_finish())}
        minima, maxima = {}, {}
        for tail, heads in enumerate(self._least):
            for (head, kind), lag in heads.items():
                if lag >= 0 and place[tail] < place[head]:
                    minima[tail, head, kind] = lag
                else:
                    maxima[head, tail, kind[::-1]] = -lag
        after: list[list[Link]] = [[] for _ in self._least]
        for ends, lag in minima.items():
            max_lag = maxima.pop(ends) if maxima.get(ends, -1) >= lag else None
            after[ends[1]].append(Link(str(ends[0]), ends[2], lag, max_lag=max_lag))
        for (other, holder, kind), max_lag in maxima.items():
            after[holder].append(Link(str(other), kind, None, max_lag=max_lag))
        return after

    def _by_modes(self, tail: int, head: int, kind: str, lag: int) -> list[int]:
        pairs = product(self._durations[tail], self._durations[head])
        return [lag + a * (kind[0] == "F") - b * (kind[1] == "F") for a, b in pairs]

    def _as_link(self, tail: int, head: int, lags: list[int]) -> tuple[str, int]:
        for kind in _KINDS:
            lag = lags[0] - self._by_modes(tail, head, kind, 0)[0]
            if lags == self._by_modes(tail, head, kind, lag):
                return kind, lag
        raise InputError(
            "they depend on the modes in a way that no link can: "
            "a lag must be one distance between a start or a finish of each activity"
        )

    def _by_falling_finish(self) -> Iterator[int]:
        """Of a depth-first search, so that only an arc on a cycle of minimum lags points back."""
        seen: set[int] = set()
        finished = []
        stack = [(-1, iter(range(len(self._least))))]
        while stack:
            job = next((head for head in stack[-1][1] if head not in seen), None)
            if job is None:
                finished.append(stack.pop()[0])
            else:
                seen.add(job)
                heads = sorted(head for (head, _), lag in self._least[job].items() if lag >= 0)
                stack.append((job, iter(heads)))
        return reversed(finished[:-1])
