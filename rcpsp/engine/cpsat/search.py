"""Running CP-SAT inside a solve."""

import math
import warnings
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from queue import Empty, SimpleQueue

from ortools.sat.python import cp_model

from rcpsp.engine.cpsat.model import Model
from rcpsp.engine.run import Run
from rcpsp.prepare.arrays import Arrays
from rcpsp.prepare.schedules import Solution, to_schedule, to_solution

_BUILDING_SHARE = 0.4


class _Collector(cp_model.CpSolverSolutionCallback):
    """Passes CP-SAT's schedules, and then None, to the thread that called `solve`."""

    def __init__(self, model: Model) -> None:
        super().__init__()
        self._model = model
        self.solutions: SimpleQueue[Solution | None] = SimpleQueue()

    def on_solution_callback(self) -> None:
        self.solutions.put(self._model.solution(self))


def improve_and_prove(run: Run, arrays: Arrays, seconds: float) -> None:
    """Continue from the run's schedule and bound, for at most `seconds`.

    It returns early if the model takes too long to build, or CP-SAT refuses it.
    """
    ends_at, built_by = run.elapsed + seconds, run.elapsed + _BUILDING_SHARE * seconds
    high = arrays.last_event + arrays.serial_length
    if (latest := run.latest_finish) is not None:
        high = min(high, arrays.scale.from_periods(latest))
    low = min(arrays.scale.from_periods(run.lower_bound), high)
    try:
        model = Model(arrays, low, high, lambda: run.elapsed > built_by)
    except TimeoutError:
        return
    if not arrays.terms:
        run.lower_bound = max(run.lower_bound, _least_makespan(run, arrays, model, ends_at))
        return
    if not run.is_optimal:
        run.raise_value_bound(model.value.unit * _minimise(run, arrays, model, ends_at))
    if run.is_optimal and not (run.is_proved or run.stopped):
        model.break_ties(int(run.bound_in_steps))
        run.tie_bound = _least_makespan(run, arrays, model, ends_at)


def _least_makespan(run: Run, arrays: Arrays, model: Model, ends_at: float) -> int:
    return arrays.scale.to_finish(_minimise(run, arrays, model, ends_at))


def _minimise(run: Run, arrays: Arrays, model: Model, ends_at: float) -> int:
    """Returns the bound that CP-SAT proves on the model's objective, or else 0."""
    if run.best is not None:
        model.hint(to_solution(arrays, run.best))
    if run.elapsed >= ends_at:
        return 0

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = ends_at - run.elapsed
    solver.parameters.num_workers = run.workers
    solver.parameters.random_seed = run.seed % 2**31
    solver.parameters.catch_sigint_signal = False
    status = _solve(run, arrays, solver, model)

    if status == cp_model.MODEL_INVALID:
        fault = model.model.validate().partition("\n")[0]
        message = f"CP-SAT refused the model, so the default solver goes on alone: {fault}"
        warnings.warn(message, RuntimeWarning, stacklevel=2)
    if arrays.sampled:
        return 0  # some durations are not in the model, so it proves nothing
    if status == cp_model.INFEASIBLE and run.best is None:
        run.refute()
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return math.ceil(solver.best_objective_bound - 1e-6) if found else 0


def _solve(run: Run, arrays: Arrays, solver: cp_model.CpSolver, model: Model) -> object:
    """CP-SAT gets a thread of its own, so that this one can see Ctrl-C and run the callback."""
    collector = _Collector(model)
    with ThreadPoolExecutor(1, "rcpsp") as thread:
        outcome = thread.submit(solver.solve, model.model, collector)
        outcome.add_done_callback(lambda _: collector.solutions.put(None))
        try:
            while not run.stopped:
                with suppress(Empty):
                    if (solution := collector.solutions.get(timeout=0.05)) is None:
                        break
                    run.keep(to_schedule(arrays, solution), if_valid=model.rounded)
                run.display(run.schedules)
        finally:
            while not outcome.done():  # a request to stop is lost if the search has not begun
                solver.stop_search()
                wait([outcome], 0.01)
    return outcome.result()
