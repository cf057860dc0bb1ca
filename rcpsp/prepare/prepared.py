"""Everything that is worked out before a search starts."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rcpsp._core.data.instance import Instance
from rcpsp.model import Objective, Project
from rcpsp.model.objective import MAKESPAN
from rcpsp.prepare.arrays import Arrays, Longs
from rcpsp.prepare.bounds import simple_bound
from rcpsp.prepare.budgets import find_affordable_modes
from rcpsp.prepare.common_timetable import in_working_time
from rcpsp.prepare.flatten import flatten
from rcpsp.prepare.lags.releases import raise_releases
from rcpsp.prepare.reduction import reduce_modes
from rcpsp.prepare.simplification import drop_implied, drop_loose_resources
from rcpsp.prepare.timeline import fit_timeline


@dataclass(frozen=True)
class Prepared:
    """`lower_bound` is in the arrays' time. `affordable` modes meet the budgets, if known."""

    instance: Instance
    lower_bound: int
    affordable: Longs | None

    @property
    def arrays(self) -> Arrays:
        return self.instance.arrays


def prepare(
    project: Project,
    out_of_time: Callable[[], bool],
    *,
    cautious: bool,
    objective: Objective = MAKESPAN,
) -> Prepared:
    """Raises `InfeasibleError`, which for rounded amounts is a proof only if not `cautious`."""
    listed = flatten(project, sample=True, cautious=cautious, objective=objective)
    reduced = raise_releases(drop_loose_resources(reduce_modes(listed)))
    instance = drop_implied(Instance(fit_timeline(in_working_time(reduced))))
    affordable = find_affordable_modes(instance.arrays, out_of_time)
    return Prepared(instance, simple_bound(instance), affordable)


def fix_modes(arrays: Arrays, modes: NDArray[np.intc]) -> Prepared:
    """The project with only these modes, which meet its budgets. The bound is for them alone."""
    kept = np.zeros(len(arrays.owner), bool)
    kept[modes] = True
    instance = Instance(arrays.without_budgets().with_modes(kept))
    return Prepared(instance, simple_bound(instance), None)
