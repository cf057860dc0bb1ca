"""The parameters of the annealing."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Rates:
    """Which moves are made.

    Attributes:
        swap: The chance that two activities change places.
        group: Else, that an activity takes along those that start while it runs.
        drag: That it may drag others by its lags, and then at most `most_dragged`.
        farthest: The most positions that a move spans.
        partner_tries: Up to so many more targets are drawn, for one that it can run beside.
        tolerance: By up to so much a move may break a lag, which the new times may still keep.
    """

    swap: float
    group: float
    drag: float
    most_dragged: int
    farthest: int
    partner_tries: int
    tolerance: int


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """
    Attributes:
        first_heat: The mean delay that a move may cause at first. It falls evenly to `last_heat`.
        patience: How long after a move its delay may take to die away.
        chains: The schedules that are annealed side by side.
        meetings: How often in all the worse chains are replaced by the best.
        turn: The activities that a chain places in one direction of time before it turns round.
        may_turn: Whether reversed time is valid.
    """

    rates: Rates
    first_heat: float
    last_heat: float
    patience: int
    chains: int
    meetings: int
    turn: int
    may_turn: bool
