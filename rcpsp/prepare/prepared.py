"""Everything that is worked out before a search starts."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from rcpsp._core.data.instance import Instance
from rcpsp.model import Project
from rcpsp.prepare.arrays import Arrays, Longs
from rcpsp.prepare.bounds import simple_bound
from rcpsp.prepare.budgets import find_affordable_modes
from rcpsp.prepare.flatten import flatten
from rcpsp.prepare.reduction import reduce_modes
from rcpsp.prepare.timeline import fit_timeline

_MOST_DURATIONS = 128


@dataclass(frozen=True)
class Prepared:
    """`lower_bound` is in `Arrays.unit`. `affordable` has modes that meet the budgets, if known."""

    instance: Instance
    lower_bound: int
    affordable: Longs | None

    @property
    def arrays(self) -> Arrays:
        return self.instance.arrays


def prepare(project: Project, out_of_time: Callable[[], bool], *, cautious: bool) -> Prepared:
    """Raises `InfeasibleError`, which for rounded amounts is a proof only if not `cautious`."""
    listed = flatten(project, most_durations=_MOST_DURATIONS, cautious=cautious)
    instance = Instance(fit_timeline(reduce_modes(listed)))
    affordable = find_affordable_modes(instance.arrays, out_of_time)
    return Prepared(instance, simple_bound(instance), affordable)


def fix_modes(arrays: Arrays, modes: NDArray[np.intc]) -> Prepared:
    """The project with only these modes, which meet its budgets. The bound is for them alone."""
    kept = np.zeros(len(arrays.owner), bool)
    kept[modes] = True
    free = replace(arrays, budget_ids=(), cost=arrays.cost[:, :0], budget=arrays.budget[:0])
    instance = Instance(free.with_modes(kept))
    return Prepared(instance, simple_bound(instance), None)
