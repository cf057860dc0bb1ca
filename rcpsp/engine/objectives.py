"""The default solver under any objective: first the value, and then the makespan among equals."""

from functools import partial

from rcpsp.engine import default
from rcpsp.engine.allowance import Allowance, Limits
from rcpsp.engine.capacities import CapacitySearch
from rcpsp.engine.launch import Searcher
from rcpsp.engine.run import Run
from rcpsp.engine.trial import fits_trial, run_trial
from rcpsp.model.objective import MAKESPAN
from rcpsp.prepare.prepared import Prepared
from rcpsp.prepare.restriction import no_worse_than

_BEFORE_CAPACITIES = 0.05  # of the limits, for a first schedule
_CAPACITIES_SHARE = 0.92  # of the rest; what they leave goes to the makespan


def search(
    run: Run, prepared: Prepared, share: float, trusted: bool, population: int | None = None
) -> None:
    """As `default.search`, which does the searching."""
    arrays, searcher = prepared.arrays, partial(default.search, population=population)
    if not arrays.terms or arrays.rounded:
        searcher(run, prepared, share, trusted)
        return
    allowance = Allowance(run, share)
    run.breaks_ties = False
    try:
        if arrays.terms.peak.any():
            searcher(run, prepared, _BEFORE_CAPACITIES * share, trusted)
            capacities = CapacitySearch(run, arrays, searcher)
            capacities.spend(Allowance.of(run, allowance.left(_CAPACITIES_SHARE)))
            if run.best is None and not run.is_over:
                searcher(run, prepared, share, trusted)
        else:
            searcher(run, prepared, share, trusted)
    finally:
        run.breaks_ties = True
    if run.best is None or not fits_trial(run, allowance.left()):
        return
    if not run.is_optimal or _parts_are_least(run):
        _shorten(run, allowance.left(), searcher)
    else:
        searcher(run, prepared, share, trusted)


def _parts_are_least(run: Run) -> bool:
    """Whether every schedule of the least value has each part of it as the best schedule does."""
    objective = run.objective
    one_use = sum(map(bool, objective.use.values())) == 1
    if one_use and not (objective.makespan or objective.tardiness or objective.flow):
        return run.is_optimal
    return run.best_value == run.least_parts


def _shorten(run: Run, limits: Limits, searcher: Searcher) -> None:
    """Minimise the makespan, with no other part of the value allowed to grow."""
    assert run.best is not None
    conclusive = _parts_are_least(run)
    project = no_worse_than(run.project, run.objective, run.best)
    trial = run_trial(run, project, MAKESPAN, limits, searcher)
    if conclusive:
        run.tie_bound = trial.lower_bound
