"""Sweeps of beam search, forward and backward, that share their prices and grow wider."""

from libc.limits cimport INT_MAX
from libc.stdint cimport int64_t
from libc.string cimport memcpy

from rcpsp._core.beam.partial cimport MOST_ACTIVITIES
from rcpsp._core.beam.prices cimport Appraisal, appraise, measure_crowding
from rcpsp._core.beam.sweep cimport (
    COMPLETE,
    PAUSED,
    Outcome,
    Sweep,
    allocate_sweep,
    begin_sweep,
    continue_sweep,
)
from rcpsp._core.profile.headers cimport clock_seconds
from rcpsp._core.data.solution cimport Plan, Workspace, allocate_plan, allocate_workspace
from rcpsp._core.data.problem cimport Time
from rcpsp._core.search.rng cimport Rng, stream
from rcpsp._core.search.threaded cimport TeamSearch
from rcpsp._core.schemes.serial cimport decode

import numpy as np


cdef enum:
    PLACINGS_A_PIECE = 500
    PIECES_A_STEP = 16
    MICROSECONDS_A_STEP = 500
    MOST_KEPT = 64  # lists
    MOST_STALE = 40  # sweeps in a row that are as wide as can be, and find nothing better


cdef struct Pace:
    # Settings, which `rcpsp.engine.beam` explains.
    double first_width
    double widening
    int most_width
    int choices
    Time longest_wait
    double learning_rate
    double settling
    double least_share
    double share_for_lead


cdef struct Scout:
    # One sweep after another, with memory of its own, so that any thread may continue it.
    Sweep sweep
    Workspace work
    Plan plan
    Rng rng
    double* crowding
    double width  # 0 once it has retired
    double began  # as a share of the budget
    bint begun
    Outcome outcome
    char[64] gap


cdef class BeamSearch(TeamSearch):
    """`pace` and `appraisal` are dicts of those structs' fields, and `price` is a first guess.

    The project must be plain, with one mode an activity, some duration, and at most 2,048
    activities. The search ends early unless it gets well ahead of the makespan `rival`. Each
    `size` placings that it tries count as a schedule, and so does decoding a sweep's list.
    """

    cdef Pace pace
    cdef Appraisal appraisal
    cdef Scout* scouts
    cdef int scout_count
    cdef double* price
    cdef Time rival
    cdef int64_t sweeps
    cdef int64_t placings
    cdef int stale
    cdef int* kept

    def __init__(self, *limits, pace, appraisal, price, Time rival, int scouts, **team):
        TeamSearch.__init__(self, *limits, **team)
        cdef int index, size = self.problem.size
        cdef Scout* scout
        if size > MOST_ACTIVITIES or self.problem.modes > size or not self.problem.plain:
            raise ValueError("the beam search cannot take this project")
        self.pace, self.appraisal, self.rival = pace, appraisal, rival
        self.price = self.arena.doubles(size)
        for index in range(size):
            self.price[index] = price[index]
        self.kept = self.arena.ints(MOST_KEPT * size)
        self.scouts, self.scout_count = <Scout*>self.arena.take(scouts, sizeof(Scout)), scouts
        for index in range(scouts):
            scout = &self.scouts[index]
            allocate_sweep(&scout.sweep, self.problem, self.arena, index % 2, self.pace.most_width)
            allocate_workspace(&scout.work, self.problem, self.arena)
            allocate_plan(&scout.plan, self.problem, self.arena)
            scout.sweep.choices = self.pace.choices
            scout.sweep.longest_wait = self.pace.longest_wait
            scout.plan.backward = index % 2
            scout.crowding, scout.rng = self.arena.doubles(size), stream(self.seed, index)
            scout.width = min(self.pace.first_width, self.pace.most_width)

    def lists(self):
        """The forward lists of the last sweeps, newest first."""
        cdef Py_ssize_t size = self.problem.size
        ring = np.frombuffer((<char*>self.kept)[:MOST_KEPT * size * sizeof(int)], np.intc)
        newest = np.arange(self.sweeps)[::-1][:MOST_KEPT]
        return ring.reshape(MOST_KEPT, size)[newest % MOST_KEPT]

    cdef void step(self) noexcept nogil:
        cdef int64_t each = min(self.allowance(), 1LL << 40) // self.scout_count - 2
        cdef int64_t effort = each * self.problem.size
        cdef Scout* scout
        cdef int index
        cdef bint active = False
        if effort <= 0:
            self.ended = True
            return
        for index in range(self.scout_count):
            self.scouts[index].sweep.effort = effort
        self.run_tasks(self.scout_count)
        for index in range(self.scout_count):
            self.placings += effort - max(self.scouts[index].sweep.effort, 0)
        self.schedules = self.sweeps + self.placings // self.problem.size
        self.read_clock()

        for index in range(self.scout_count):
            scout = &self.scouts[index]
            if scout.width and scout.outcome == COMPLETE:
                self._learn_from(scout)
                self._widen(scout)
            elif scout.outcome != PAUSED:
                scout.width = 0
            active |= scout.width > 0
        self.ended |= not active or self.stale >= MOST_STALE
        self.ended |= self.share_used() > 1.5 * self._share_earned()

    cdef void perform(self, int worker, int task) noexcept nogil:
        cdef Scout* scout = &self.scouts[task]
        cdef Time expected = min(self.rival, self.best.makespan)
        cdef double until = clock_seconds() + 1e-6 * MICROSECONDS_A_STEP
        cdef int _piece
        if not scout.width:
            return
        if not scout.begun:
            appraise(&scout.sweep, &scout.work, &scout.rng, &self.appraisal, self.price, expected)
            begin_sweep(&scout.sweep, <int>scout.width)
            scout.begun = True
        # Steps of equal work repeat exactly, but only steps of equal time leave no thread waiting.
        for _piece in range(INT_MAX if self.paced_by_time else PIECES_A_STEP):
            scout.outcome = continue_sweep(&scout.sweep, PLACINGS_A_PIECE, scout.plan.order)
            if scout.outcome != PAUSED or (self.paced_by_time and clock_seconds() > until):
                break
        if scout.outcome == COMPLETE:
            decode(self.problem, &scout.work, &scout.plan, 1)
            measure_crowding(self.problem, &scout.work, &scout.plan, self.price, scout.crowding)

    cdef void _learn_from(self, Scout* scout) noexcept nogil:
        cdef int activity, size = self.problem.size
        cdef int* order = self.kept + self.sweeps % MOST_KEPT * size
        cdef double total = 0, rate = self.pace.learning_rate / self.scout_count
        self.sweeps += 1
        self.schedules += 1
        self.stale += scout.width == self.pace.most_width
        if scout.plan.makespan < self.best.makespan:
            self.stale = 0
        self.offer(&scout.plan)
        memcpy(order, scout.work.lists[scout.plan.backward], size * sizeof(int))

        rate /= 1 + self.pace.settling * self.share_used()
        for activity in range(size):
            self.price[activity] *= max(0.5, 1 + rate * (1 - scout.crowding[activity]))
            total += self.price[activity] * self.problem.duration[activity]
        for activity in range(size):
            self.price[activity] = max(self.price[activity] * scout.plan.makespan / total, 1e-6)

    cdef void _widen(self, Scout* scout) noexcept nogil:
        """The last sweep takes all that is left, unless that is far less than the one before."""
        cdef double used = self.share_used(), last = <int>scout.width
        cdef double cost = max(used - scout.began, 1e-9) / last
        cdef double affordable = 0.9 * (self._share_earned() - used) / cost
        scout.width *= self.pace.widening
        if affordable < 1.7 * scout.width:
            scout.width = affordable
        scout.width = min(scout.width, self.pace.most_width)
        if scout.width < max(1, 0.2 * last):
            scout.width = 0
        scout.began, scout.begun = used, False

    cdef double _share_earned(self) noexcept nogil:
        cdef double lead = 1 - <double>min(self.best.makespan, self.rival) / self.rival
        return min(1, self.pace.least_share + self.pace.share_for_lead * lead)
