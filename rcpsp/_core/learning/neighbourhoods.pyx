"""Large neighbourhood search: keep most of a schedule in its order, and solve the rest again.

What is kept becomes the root for a few dozen conflicts, whose nogoods are then forgotten. In some
neighbourhoods a schedule that is no better is taken too, so that the search drifts across plateaus.
Each kind of neighbourhood grows when it is searched to the end, and shrinks when it is not.
"""

from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memcpy, memset

from rcpsp._core.learning.branching cimport clear_scores
from rcpsp._core.learning.chains cimport Chains, allocate_chains, keep_order, read_schedule
from rcpsp._core.learning.nogoods cimport forget_all
from rcpsp._core.learning.propagation cimport open_level, propagate
from rcpsp._core.learning.search cimport EXHAUSTED, FOUND, PAUSED, LearningSearch, Outcome
from rcpsp._core.search.rng cimport Rng, below, chance, stream


cdef enum:
    WINDOW  # activities that start one after the other
    SCATTERED  # some from a window three times as wide
    RESOURCES  # the users of some resources in such a window
    KINDS
    FIRST_SIZE = 15
    STEPS_A_TURN = 20_000


cdef class NeighbourhoodSearch(LearningSearch):
    """It needs a schedule from `start_from`, and proves nothing."""

    cdef Chains chains
    cdef Rng rng
    cdef uint8_t* is_free  # (size,)
    cdef uint8_t* is_drawn  # (resources,)
    cdef double[KINDS] sizes
    cdef int patience  # conflicts
    cdef int kind  # of the neighbourhood that is open
    cdef int last_conflict
    cdef bint has_schedule
    cdef double drift

    def __init__(self, constraints, parameters, seed):
        LearningSearch.__init__(self, constraints, parameters)
        allocate_chains(&self.chains, constraints, &self.state, self.arena)
        self.is_free = <uint8_t*>self.arena.take(self.state.tasks.size, 1)
        self.is_drawn = <uint8_t*>self.arena.take(self.chains.resources, 1)
        self.rng, self.patience = stream(seed, 0), parameters.patience
        self.drift = parameters.drift
        for kind in range(KINDS):
            self.sizes[kind] = FIRST_SIZE

    def start_from(self, const int[::1] values not None, int value):
        """A valid schedule, as in `follow`, and its value, which is no higher than the last one."""
        if values.shape[0] != self.state.trail.variables // 2:
            raise ValueError("a schedule has a value for each variable")
        self._close()
        memcpy(self.best, &values[0], values.shape[0] * sizeof(int))
        self.value, self.has_schedule = value, True

    cdef bint step(self, int64_t last_step) noexcept nogil:
        cdef Outcome outcome
        cdef int before = self.value
        while self.has_schedule and self.state.trail.steps < last_step:
            if not self.state.trail.base and not self._open():
                self._close()
                if self.exhausted or self.state.trail.out_of_memory:
                    return False
                continue
            outcome = self.search(self.state.trail.steps + STEPS_A_TURN)
            if outcome == FOUND:
                self.go_back(1)
                outcome = PAUSED if self.limit(self.value - 1) else EXHAUSTED
                if self.value < before:
                    self.last_conflict = self.analysis.conflicts + self.patience
            if outcome != PAUSED or self.analysis.conflicts >= self.last_conflict:
                self._adapt(outcome == EXHAUSTED)
                self._close()
            if self.value < before or self.state.trail.out_of_memory:
                return False
        return self.has_schedule

    cdef bint _open(self) noexcept nogil:
        self.state.trail.steps += 100 + self.state.trail.variables
        self.exhausted = not (self.limit(self.value) and propagate(&self.state))
        if self.exhausted:
            return False
        self.kind = below(&self.rng, KINDS)
        self.last_conflict = self.analysis.conflicts + self.patience
        self.restarts, self.next_restart = 0, self.analysis.conflicts + self.restart_unit
        memcpy(self.branching.guide, self.best, self.state.trail.variables // 2 * sizeof(int))
        read_schedule(&self.chains, self.best)
        self._draw_free()
        open_level(&self.state)
        self.state.trail.base = 1
        if not keep_order(&self.chains, self.is_free, chance(&self.rng, 0.5)):
            return False
        return chance(&self.rng, self.drift) or self.limit(self.value - 1)

    cdef void _close(self) noexcept nogil:
        forget_all(&self.state.nogoods)
        self.go_back(0)
        clear_scores(&self.branching)
        self.state.trail.base = 0

    cdef void _adapt(self, bint solved) noexcept nogil:
        cdef double size = self.sizes[self.kind] * (1.05 if solved else 1 / 1.05)
        self.sizes[self.kind] = min(max(size, 3.0), self.state.tasks.size)

    cdef void _draw_free(self) noexcept nogil:
        cdef const Chains* chains = &self.chains
        cdef int size = self.state.tasks.size, count = min(size, <int>self.sizes[self.kind])
        cdef int width = count if self.kind == WINDOW else min(size, 3 * count)
        cdef int first = min(max(below(&self.rng, size + 1) - width // 2, 0), size - width)
        cdef int activity, mode, index
        memset(self.is_free, 0, size)
        if self.kind == RESOURCES:
            for index in range(chains.resources):
                self.is_drawn[index] = chance(&self.rng, count / <double>width)
        for activity in chains.order[first:first + width]:
            mode = chains.mode[activity]
            if self.kind == RESOURCES and chains.first_use[mode] < chains.first_use[mode + 1]:
                self.is_free[activity] = self.is_drawn[chains.uses[chains.first_use[mode]].resource]
            else:
                self.is_free[activity] = chance(&self.rng, count / <double>width)
