"""A line that falls in steps, as SVG: the search's convergence, or a trade-off."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rcpsp.report.page.markup import one_line, tip

_LEFT, _RIGHT, _TOP, _BOTTOM = 120, 770, 34, 204
_LABEL_WIDTH, _LABEL_HEIGHT = 44, 14


class Mark(NamedTuple):
    value: float
    text: str


class Point(NamedTuple):
    x: float
    y: float
    details: Sequence[str]


class Axis(NamedTuple):
    """It reaches from its least mark to its greatest. Of two that collide, the first is shown."""

    title: str
    marks: Sequence[Mark]


def step_chart(
    id: str, points: Sequence[Point], across: Axis, up: Axis, bound: float | None = None
) -> Iterator[str]:
    x, y = _Ruler(across, _LEFT + 14, _RIGHT - 14), _Ruler(up, _BOTTOM - 14, _TOP)
    yield f'<svg id="{id}" class="steps" viewBox="0 0 800 246" role="img">'
    for at, text in y.labels(_LABEL_HEIGHT):
        yield f'<path class="grid" d="M{_LEFT} {at}H{_RIGHT}"/>'
        yield f'<text x="{_LEFT - 8}" y="{at + 4}" text-anchor="end">{text}</text>'
    for at, text in x.labels(_LABEL_WIDTH):
        yield f'<text x="{at}" y="{_BOTTOM + 16}">{text}</text>'
    yield f'<path class="frame" d="M{_LEFT} {_TOP - 12}V{_BOTTOM}H{_RIGHT}"/>'
    yield f'<text x="{(_LEFT + _RIGHT) / 2}" y="{_BOTTOM + 34}">{one_line(across.title)}</text>'
    yield f'<text x="{_LEFT}" y="{_TOP - 20}" text-anchor="start">{one_line(up.title)}</text>'
    if bound is not None:
        yield f'<path class="limit" stroke-dasharray="5 3" d="M{_LEFT} {y(bound)}H{_RIGHT}"/>'
        yield f'<text x="{_RIGHT}" y="{y(bound) + 11}" text-anchor="end">lower bound</text>'
    steps = "".join(f"H{x(point.x)}V{y(point.y)}" for point in points)
    yield f'<path class="best" d="M{x(points[0].x)} {y(points[0].y)}{steps}H{_RIGHT - 14}"/>'
    for point in points:
        yield f'<circle cx="{x(point.x)}" cy="{y(point.y)}" r="4" {tip(*point.details)}/>'
    yield "</svg>"


class _Ruler:
    """Values as coordinates from `first` to `last`."""

    def __init__(self, axis: Axis, first: float, last: float) -> None:
        self._marks, self._first, self._least = axis.marks, first, min(axis.marks).value
        self._factor = (last - first) / (max(axis.marks).value - self._least or 1)

    def __call__(self, value: float) -> float:
        return round(self._first + (value - self._least) * self._factor, 1)

    def labels(self, room: float) -> Iterator[tuple[float, str]]:
        taken: list[float] = []
        for value, text in self._marks:
            if all(abs(self(value) - other) >= room for other in taken):
                taken.append(self(value))
                yield taken[-1], one_line(text)
