"""The solvers: each a frozen dataclass of parameters, to give to `rcpsp.solve`."""

from rcpsp.solvers.base import Solver
from rcpsp.solvers.memetic import Memetic
from rcpsp.solvers.registry import SOLVERS

__all__ = ["SOLVERS", "Memetic", "Solver"]
