"""The solvers by name."""

from collections.abc import Mapping
from types import MappingProxyType

from rcpsp.model import InputError, Objective, Project
from rcpsp.model.features import Feature, features_of
from rcpsp.model.values import shown
from rcpsp.solvers.base import Solver
from rcpsp.solvers.fips import FIPS
from rcpsp.solvers.ga import GA
from rcpsp.solvers.hybrid import Hybrid
from rcpsp.solvers.memetic import Memetic
from rcpsp.solvers.nested_ga import NestedGA
from rcpsp.solvers.preemptive_sfla import PreemptiveSFLA
from rcpsp.solvers.pso import PSO
from rcpsp.solvers.sfla import SFLA

_KINDS: tuple[type[Solver], ...] = (Memetic, SFLA, PreemptiveSFLA, PSO, FIPS, GA, NestedGA, Hybrid)
SOLVERS: Mapping[str, type[Solver]] = MappingProxyType({kind.name: kind for kind in _KINDS})


def as_solver(solver: object) -> Solver:
    """From a name, an instance, or None for the default."""
    if solver is None:
        return Memetic()
    if isinstance(solver, Solver):
        return solver
    if isinstance(solver, str) and solver.lower() in SOLVERS:
        return SOLVERS[solver.lower()]()
    raise InputError(
        f"unknown solver {shown(solver)}: give one of {', '.join(SOLVERS)}, "
        "or an instance of a class in rcpsp.solvers"
    )


def check_features(solver: Solver, project: Project, objective: Objective) -> None:
    """Refuse a project that uses a feature which the solver would have to ignore."""
    if len(solver._features) == len(Feature):
        return
    used = features_of(project, objective)
    if faults := [f"{each} ({used[each]})" for each in used if each not in solver._features]:
        able = ", ".join(name for name, kind in SOLVERS.items() if kind._features >= used.keys())
        raise InputError(
            f"solver {solver.name} cannot honour {' or '.join(faults)}; these can: {able}"
        )
