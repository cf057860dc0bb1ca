"""Running CP-SAT inside a solve. Importing this needs the `exact` extra."""

import math
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from queue import Empty, SimpleQueue

from ortools.sat.python import cp_model

from rcpsp.engine.cpsat.model import Model
from rcpsp.engine.run import Run
from rcpsp.prepare.arrays import Arrays
from rcpsp.prepare.schedules import Solution, to_hints, to_schedule


class _Collector(cp_model.CpSolverSolutionCallback):
    """Passes CP-SAT's schedules, and then None, to the thread that called `solve`."""

    def __init__(self, model: Model) -> None:
        super().__init__()
        self._model = model
        self.solutions: SimpleQueue[Solution | None] = SimpleQueue()

    def on_solution_callback(self) -> None:
        self.solutions.put(self._model.solution(self))


def improve_and_prove(run: Run, arrays: Arrays, seconds: float) -> None:
    """Continue from the run's schedule and bound, for at most `seconds`."""
    ends_at = run.elapsed + seconds
    high = arrays.last_event + arrays.serial_length
    if run.best is not None:
        high = min(high, arrays.scale.from_periods(run.best.makespan))
    model = Model(arrays, min(arrays.scale.from_periods(run.lower_bound), high), high)
    if run.best is not None:
        time = arrays.scale.from_periods
        pieces = [[(time(a), time(b)) for a, b in each.pieces] for each in run.best]
        model.hint(pieces, to_hints(arrays, run.best)[1])
    if run.elapsed >= ends_at:
        return

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = ends_at - run.elapsed
    solver.parameters.num_workers = run.workers
    solver.parameters.random_seed = run.seed % 2**31
    solver.parameters.catch_sigint_signal = False
    status = _solve(run, arrays, solver, model)

    if arrays.sampled:
        return  # some durations are not in the model, so it proves nothing
    if status == cp_model.INFEASIBLE and run.best is None:
        run.refute()
    elif status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        bound = arrays.scale.to_finish(math.ceil(solver.best_objective_bound - 1e-6))
        run.lower_bound = max(run.lower_bound, bound)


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
                    run.keep(to_schedule(arrays, solution), if_valid=arrays.rounded)
                run.display(run.schedules)
        finally:
            while not outcome.done():  # a request to stop is lost if the search has not begun
                solver.stop_search()
                wait([outcome], 0.01)
    return outcome.result()
