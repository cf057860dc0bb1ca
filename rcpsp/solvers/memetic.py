"""The default solver."""

from dataclasses import dataclass
from typing import ClassVar

from rcpsp.engine import objectives
from rcpsp.engine.run import Run
from rcpsp.prepare.prepared import Prepared
from rcpsp.solvers.base import MOST_MEMBERS, Solver


@dataclass(frozen=True, kw_only=True)
class Memetic(Solver):
    """A genetic algorithm, with a beam search, an exact search and local searches where they pay.

    Attributes:
        population: By default it follows the size of the project and the limits.
    """

    name: ClassVar[str] = "memetic"

    population: int | None = None

    def __post_init__(self) -> None:
        self._check_whole("population", 2, MOST_MEMBERS, optional=True)

    def _search(self, run: Run, prepared: Prepared, share: float, trusted: bool) -> None:
        objectives.search(run, prepared, share, trusted, self.population)
