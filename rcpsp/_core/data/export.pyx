"""A decoded plan as Python objects."""

from rcpsp._core.data.arena cimport Arena
from rcpsp._core.schemes.general cimport trace_pieces
from rcpsp._core.data.problem cimport Time

import numpy as np


cdef tuple export_plan(const Problem* problem, Workspace* work, const Plan* plan):
    """Starts, finishes, modes, and the pieces of the split activities by position.

    Only a plain project's plan may be backward.
    """
    cdef size_t size = problem.size
    starts = np.frombuffer((<char*>plan.start)[:size * sizeof(Time)], np.int64)
    finishes = np.frombuffer((<char*>plan.finish)[:size * sizeof(Time)], np.int64)
    modes = np.frombuffer((<char*>plan.mode)[:size * sizeof(int)], np.intc)
    if plan.backward:
        starts, finishes = plan.makespan - finishes, plan.makespan - starts
    return starts, finishes, modes, _pieces(problem, work, plan) if plan.splits else {}


cdef dict _pieces(const Problem* problem, Workspace* work, const Plan* plan):
    cdef Arena arena = Arena()
    cdef Time* counts = arena.longs(problem.size)
    cdef Time* ends = arena.longs(2 * (problem.size + plan.splits))
    cdef int activity
    cdef Time piece
    trace_pieces(problem, work, plan, counts, ends)
    pieces = {}
    for activity in plan.order[:problem.size]:
        if counts[activity] > 1:
            pieces[activity] = [
                (ends[2 * piece], ends[2 * piece + 1]) for piece in range(counts[activity])
            ]
        ends += 2 * counts[activity]
    return pieces
