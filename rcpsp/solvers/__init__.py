"""The solvers: each a frozen dataclass of parameters, to give to `rcpsp.solve`."""

import sys

from rcpsp.solvers.base import Solver
from rcpsp.solvers.fips import FIPS
from rcpsp.solvers.ga import GA
from rcpsp.solvers.hybrid import Hybrid
from rcpsp.solvers.memetic import Memetic
from rcpsp.solvers.nested_ga import NestedGA
from rcpsp.solvers.preemptive_sfla import PreemptiveSFLA
from rcpsp.solvers.pso import PSO
from rcpsp.solvers.registry import SOLVERS
from rcpsp.solvers.sfla import SFLA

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

# Pickles of solvers from the first release name these modules.
sys.modules |= {
    f"{__name__}.{old}": sys.modules[__name__] for old in ("frogs", "genetic", "swarms")
}
