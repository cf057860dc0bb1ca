"""The parameters of the beam search. They were fitted on parts of J60, J120 and RG300."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class BeamParameters:
    """How sweeps branch, widen and learn.

    Attributes:
        widening: The factor from one sweep's width to the next.
        choices: How many options that fit a move may pass over.
        longest_wait: For how long a move may leave capacity idle that it could use.
        justify: Whether a forward schedule is justified, as a backward one always is.
        learning_rate: The share of its error by which a price moves.
        settling: At the end of the search's limits, prices move `1 + settling` times less.
        least_share: Of its limits, which the search may spend without beating the incumbent.
        share_for_lead: More of them, for each share by which it is ahead of the incumbent.
    """

    first_width: float = 2
    widening: float
    most_width: int
    choices: int = 5
    longest_wait: int
    justify: bool = True
    learning_rate: float = 1.1
    settling: float = 2.0
    least_share: float
    share_for_lead: float = 15.0


@dataclass(frozen=True, kw_only=True)
class Scoring:
    """What a period of an activity is worth beyond its price.

    Attributes:
        tail_bonus: It is multiplied by e to this power if the path after it is the critical one.
        tail_order: The same, for the order in which options are tried.
        urgency: It gains up to so many prices as the time plus that path nears the makespan.
        steepness: How sharply it gains them.
        variety: How much `tail_bonus` and `urgency` differ from sweep to sweep.
    """

    tail_bonus: float = 0.3
    tail_order: float = 1.4
    urgency: float = 0.6
    steepness: float = 10.0
    variety: float = 0.5
