from libc.stdint cimport int64_t

from rcpsp._core.data.arena cimport Arena
from rcpsp._core.learning.analysis cimport Analysis
from rcpsp._core.learning.branching cimport Branching
from rcpsp._core.learning.state cimport State


cdef enum Outcome:
    PAUSED
    FOUND  # a schedule
    MISSED  # none reaches the aim
    EXHAUSTED  # none is left at all
    OUT_OF_MEMORY


cdef class LearningSearch:
    cdef Arena arena
    cdef State state
    cdef Branching branching
    cdef Analysis analysis
    cdef int goal  # the variable to minimise
    cdef int aim
    cdef readonly int highest  # value that is still sought
    cdef int* best  # (variables / 2,) their values in the last schedule
    cdef readonly int value  # of that schedule
    cdef readonly int found  # schedules
    cdef readonly bint exhausted  # no schedule is left with a value up to `highest`
    cdef int64_t interrupted
    cdef bint started
    cdef int restarts
    cdef int next_restart
    cdef int restart_unit
    cdef int most_nogoods
    cdef int more_nogoods
    cdef double growth

    cdef bint step(self, int64_t last_step) noexcept nogil
    cdef Outcome search(self, int64_t last_step) noexcept nogil
    cdef bint limit(self, int highest) noexcept nogil
    cdef void go_back(self, int level) noexcept nogil
    cdef bint _learn(self) noexcept nogil
    cdef void _restart(self) noexcept nogil
    cdef void _forget(self) noexcept nogil
    cdef void _keep_schedule(self) noexcept nogil
