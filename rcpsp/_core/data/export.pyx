"""A decoded solution as Python objects."""

from rcpsp._core.data.arena cimport Arena
from rcpsp._core.data.problem cimport Time
from rcpsp._core.schemes.general cimport trace_pieces

import numpy as np


cdef tuple export_solution(const Problem* problem, Workspace* work, const Solution* solution):
    """Starts, finishes, modes, and the pieces of the split activities by position.

    Only a reversible project's solution may be backward.
    """
    cdef size_t size = problem.size
    starts = np.frombuffer((<char*>solution.start)[:size * sizeof(Time)], np.int64)
    finishes = np.frombuffer((<char*>solution.finish)[:size * sizeof(Time)], np.int64)
    modes = np.frombuffer((<char*>solution.mode)[:size * sizeof(int)], np.intc)
    if solution.backward:
        starts, finishes = solution.makespan - finishes, solution.makespan - starts
    return starts, finishes, modes, _pieces(problem, work, solution) if solution.splits else {}


cdef dict _pieces(const Problem* problem, Workspace* work, const Solution* solution):
    cdef Arena arena = Arena()
    cdef Time* counts = arena.longs(problem.size)
    cdef Time* ends = arena.longs(2 * (problem.size + solution.splits))
    cdef int activity
    cdef Time piece
    trace_pieces(problem, work, solution, counts, ends)
    pieces = {}
    for activity in solution.order[:problem.size]:
        if counts[activity] > 1:
            pieces[activity] = [
                (ends[2 * piece], ends[2 * piece + 1]) for piece in range(counts[activity])
            ]
        ends += 2 * counts[activity]
    return pieces
