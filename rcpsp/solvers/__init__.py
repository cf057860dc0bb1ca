"""The solvers: each a frozen dataclass of parameters, to give to `rcpsp.solve`."""

from rcpsp.solvers.base import Solver
from rcpsp.solvers.frogs import SFLA, PreemptiveSFLA
from rcpsp.solvers.genetic import GA, NestedGA
from rcpsp.solvers.hybrid import Hybrid
from rcpsp.solvers.memetic import Memetic
from rcpsp.solvers.registry import SOLVERS
from rcpsp.solvers.swarms import FIPS, PSO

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
