"""The solvers: each a frozen dataclass of parameters, to give to `rcpsp.solve`."""

from rcpsp.solvers.base import Solver
from rcpsp.solvers.ga import GA, NestedGA
from rcpsp.solvers.hybrid import Hybrid
from rcpsp.solvers.memetic import Memetic
from rcpsp.solvers.pso import FIPS, PSO
from rcpsp.solvers.registry import SOLVERS
from rcpsp.solvers.sfla import SFLA, PreemptiveSFLA

__all__ = [
    "FIPS",
    "GA",
    "PSO",
    "SFLA",
    "SOLVERS",
    "Hybrid",
    "Memetic",
    "NestedGA",
    "PreemptiveSFLA",
    "Solver",
]
