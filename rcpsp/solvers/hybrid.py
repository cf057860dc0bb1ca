"""The default solver, and then an exact one."""

from contextlib import suppress
from dataclasses import dataclass
from importlib.util import find_spec
from typing import ClassVar

from rcpsp.engine import hybrid
from rcpsp.engine.run import Run
from rcpsp.prepare.prepared import Prepared
from rcpsp.solvers.base import Solver


@dataclass(frozen=True, kw_only=True)
class Hybrid(Solver):
    """`Memetic`, then OR-Tools CP-SAT from its schedule and bound. It needs the `exact` extra.

    A small plain project first gets a search of all its schedules. `max_schedules` limits the
    first part alone; without a time limit, CP-SAT gets a second.

    Attributes:
        memetic_share: Of the time limit.
    """

    name: ClassVar[str] = "hybrid"

    memetic_share: float = 0.1

    def __post_init__(self) -> None:
        self._check_real("memetic_share", 0.001)

    def _check_ready(self) -> None:
        with suppress(ImportError):
            if find_spec(hybrid.CP_SAT):
                return  # importing it takes so long that it waits until it is needed
        hybrid.require_cp_sat()

    def _search(self, run: Run, prepared: Prepared, share: float, trusted: bool) -> None:
        hybrid.search(run, prepared, share, trusted, self.memetic_share)
