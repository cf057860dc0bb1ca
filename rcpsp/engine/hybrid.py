"""The default solver, and then an exact one."""

import math
import sys

from rcpsp._extras import require
from rcpsp.engine import objectives
from rcpsp.engine.proving import search_for_proof
from rcpsp.engine.run import Run
from rcpsp.prepare.arrays import Arrays
from rcpsp.prepare.prepared import Prepared

CP_SAT = "ortools.sat.python.cp_model"

_SECONDS_A_PART = 2e-4  # to build the model and load it, for each interval and link
_SECONDS_TO_IMPORT = 0.8
_MOST_SEARCHED = 40  # activities; up to here, trying all schedules often proves sooner than CP-SAT
_PROOF_SHARE = 0.5


def search(run: Run, prepared: Prepared, share: float, trusted: bool, memetic_share: float) -> None:
    """If CP-SAT cannot be imported and loaded in half the time, the default solver has it all."""
    arrays, timed = prepared.arrays, math.isfinite(run.time_limit)
    seconds = (1 - memetic_share) * run.seconds_left if timed else 1.0
    importing = _SECONDS_TO_IMPORT if timed and CP_SAT not in sys.modules else 0
    if share == 1 and importing + _parts(arrays) * _SECONDS_A_PART <= 0.5 * seconds:
        objectives.search(run, prepared, memetic_share if timed else 1.0, trusted)
        searchable = timed and arrays.size <= _MOST_SEARCHED and not arrays.terms
        if searchable and not (run.stopped or run.is_proved):
            search_for_proof(run, prepared, _PROOF_SHARE * (run.seconds_left - importing))
        if not (run.stopped or run.is_proved):
            require_cp_sat()
            from rcpsp.engine.cpsat.search import improve_and_prove

            improve_and_prove(run, arrays, run.seconds_left if timed else seconds)
    if not run.is_over:
        objectives.search(run, prepared, share, trusted)


def require_cp_sat() -> None:
    require(CP_SAT, extra="exact", purpose="the hybrid solver")


def _parts(arrays: Arrays) -> float:
    units = arrays.duration[arrays.preemptive[arrays.owner]].sum(dtype=float)
    return float(len(arrays.owner) + len(arrays.links) / 10 + units + len(arrays.step_time))
