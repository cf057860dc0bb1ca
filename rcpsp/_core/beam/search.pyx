"""Sweeps of beam search, forward and backward, that share their prices and grow wider.

Each sweep ends in an activity list. The serial scheme decodes it, and the prices are corrected by
what that schedule shows. `price` is (size,), and `kept` is (MOST_KEPT, size), a ring of lists.
"""

from libc.limits cimport INT_MAX
from libc.stdint cimport int64_t
from libc.string cimport memcpy

from rcpsp._core.beam.prices cimport Scoring, measure_crowding, score_items
from rcpsp._core.beam.sets cimport MOST_RANKS
from rcpsp._core.beam.sweep cimport (
    COMPLETE,
    PAUSED,
    Outcome,
    Sweep,
    allocate_sweep,
    begin_sweep,
    continue_sweep,
)
from rcpsp._core.data.problem cimport Problem, Time
from rcpsp._core.data.solution cimport (
    Solution,
    Workspace,
    allocate_solution,
    allocate_workspace,
    copy_solution,
)
from rcpsp._core.schemes.justification cimport reverse_direction
from rcpsp._core.schemes.lists cimport list_by_falling_finish, list_by_start, respect_links
from rcpsp._core.schemes.serial cimport decode
from rcpsp._core.search.rng cimport Rng, stream
from rcpsp._core.search.system cimport clock_seconds
from rcpsp._core.search.threaded cimport ThreadedSearch

import numpy as np


cdef enum:
    PLACINGS_A_PIECE = 500
    PIECES_A_STEP = 16
    MICROSECONDS_A_STEP = 500
    MOST_DECODES = 3  # for one sweep, and one to spare
    MOST_KEPT = 64  # lists
    MOST_STALE = 40  # sweeps in a row that are as wide as can be, and find nothing better


cdef struct Parameters:
    # The fields of the class in parameters.py, which explains them.
    double first_width
    double widening
    int most_width
    int choices
    Time longest_wait
    bint justify
    double learning_rate
    double settling
    double least_share
    double share_for_lead


cdef struct Beam:
    # One sweep after another, with memory of its own, so that any thread may continue it.
    Sweep sweep
    Workspace work
    Solution solution
    Solution justified  # the other way, if that can give a valid schedule
    int passes
    Rng rng
    double* crowding
    double width  # 0 once it has retired
    double began  # as a share of the budget
    bint begun
    Outcome outcome
    char[64] gap


cdef class BeamSearch(ThreadedSearch):
    """`price` is a first guess.

    The project must have one mode an activity, some duration, and at most 4,096
    activities. The search ends early unless it gets well ahead of the makespan `incumbent`. Each
    `size` placings that it tries count as a schedule, and so does decoding a sweep's list.
    """

    cdef Parameters parameters
    cdef Scoring scoring
    cdef Beam* beams
    cdef int beam_count
    cdef double* price
    cdef Time incumbent
    cdef int64_t sweeps
    cdef int64_t passes
    cdef int64_t placings
    cdef int stale
    cdef int* kept

    def __init__(self, *limits, parameters, scoring, price, Time incumbent, int beams, **threads):
        ThreadedSearch.__init__(self, *limits, **threads)
        cdef int index, size = self.problem.size
        cdef Beam* beam
        if size > MOST_RANKS or self.problem.modes > size:
            raise ValueError("the beam search cannot take this project")
        self.parameters, self.scoring, self.incumbent = vars(parameters), vars(scoring), incumbent
        self.price = self.arena.doubles(size)
        for index in range(size):
            self.price[index] = price[index]
        self.kept = self.arena.ints(MOST_KEPT * size)
        self.beams, self.beam_count = <Beam*>self.arena.take(beams, sizeof(Beam)), beams
        for index in range(beams):
            beam = &self.beams[index]
            allocate_sweep(
                &beam.sweep, self.problem, self.arena, index % 2, self.parameters.most_width
            )
            allocate_workspace(&beam.work, self.problem, self.arena)
            allocate_solution(&beam.solution, self.problem, self.arena)
            allocate_solution(&beam.justified, self.problem, self.arena)
            beam.sweep.choices = self.parameters.choices
            beam.sweep.longest_wait = self.parameters.longest_wait
            beam.solution.backward = index % 2
            beam.crowding, beam.rng = self.arena.doubles(size), stream(self.seed, index)
            beam.width = min(self.parameters.first_width, self.parameters.most_width)

    def lists(self):
        """The forward lists of the last sweeps, newest first."""
        cdef Py_ssize_t size = self.problem.size
        ring = np.frombuffer((<char*>self.kept)[:MOST_KEPT * size * sizeof(int)], np.intc)
        newest = np.arange(self.sweeps)[::-1][:MOST_KEPT]
        return ring.reshape(MOST_KEPT, size)[newest % MOST_KEPT]

    cdef void step(self) noexcept nogil:
        cdef int64_t each = min(self.allowance(), 1LL << 40) // self.beam_count - MOST_DECODES
        cdef int64_t effort = each * self.problem.size
        cdef Beam* beam
        cdef int index
        cdef bint active = False
        if effort <= 0:
            self.ended = True
            return
        for index in range(self.beam_count):
            self.beams[index].sweep.effort = effort
        self.run_tasks(self.beam_count)
        for index in range(self.beam_count):
            self.placings += effort - max(self.beams[index].sweep.effort, 0)
        self.schedules = self.passes + self.placings // self.problem.size
        self.read_clock()

        for index in range(self.beam_count):
            beam = &self.beams[index]
            if beam.width and beam.outcome == COMPLETE:
                self._learn_from(beam)
                self._widen(beam)
            elif beam.outcome != PAUSED:
                beam.width = 0
            active |= beam.width > 0
        self.ended |= not active or self.stale >= MOST_STALE
        self.ended |= self.share_used() > 1.5 * self._share_earned()

    cdef void perform(self, int worker, int task) noexcept nogil:
        cdef Beam* beam = &self.beams[task]
        cdef Time expected = min(self.incumbent, self.best.makespan)
        cdef double until = clock_seconds() + 1e-6 * MICROSECONDS_A_STEP
        cdef int _piece
        if not beam.width:
            return
        if not beam.begun:
            score_items(
                &beam.sweep, &beam.work, &beam.rng, &self.scoring, self.price, expected,
                &beam.justified,
            )
            if not self.problem.reversible:
                beam.sweep.context.mirror = beam.solution.mirror = min(
                    expected - 1, self.problem.horizon - self.problem.serial_length
                )
            begin_sweep(&beam.sweep, <int>beam.width)
            beam.begun = True
        # Steps of equal work repeat exactly, but only steps of equal time leave no thread waiting.
        for _piece in range(INT_MAX if self.paced_by_time else PIECES_A_STEP):
            beam.outcome = continue_sweep(&beam.sweep, PLACINGS_A_PIECE, &beam.solution)
            if beam.outcome != PAUSED or (self.paced_by_time and clock_seconds() > until):
                break
        if beam.outcome == COMPLETE:
            self._decode(beam)

    cdef void _decode(self, Beam* beam) noexcept nogil:
        """This leaves a forward list in `work.lists[0]`."""
        cdef const Problem* problem = self.problem
        beam.solution.estimated, beam.passes = False, 1
        decode(problem, &beam.work, &beam.solution, 1)
        measure_crowding(problem, &beam.work, &beam.solution, self.price, beam.crowding)
        if beam.solution.backward or (problem.reversible and self.parameters.justify):
            copy_solution(problem, &beam.justified, &beam.solution)
            reverse_direction(problem, &beam.work, &beam.justified)
            decode(problem, &beam.work, &beam.justified, 1)
            beam.passes = 2
            if beam.solution.backward:
                list_by_start(problem, &beam.work, &beam.justified, beam.work.lists[0])
            else:
                list_by_falling_finish(problem, &beam.work, &beam.justified, beam.work.lists[0])
        if problem.overlapping:
            respect_links(problem, &beam.work, False, beam.work.lists[0])

    cdef void _learn_from(self, Beam* beam) noexcept nogil:
        cdef int activity, size = self.problem.size
        cdef int* order = self.kept + self.sweeps % MOST_KEPT * size
        cdef double total = 0, rate = self.parameters.learning_rate / self.beam_count
        cdef Time before = self.best.makespan
        self.sweeps += 1
        self.passes += beam.passes
        self.schedules += beam.passes
        if self.problem.reversible or not beam.solution.backward:
            self.offer(&beam.solution)
        if beam.passes == 2:
            self.offer(&beam.justified)
        self.stale += beam.width == self.parameters.most_width
        if self.best.makespan < before:
            self.stale = 0
        memcpy(order, beam.work.lists[0], size * sizeof(int))

        rate /= 1 + self.parameters.settling * self.share_used()
        for activity in range(size):
            self.price[activity] *= max(0.5, 1 + rate * (1 - beam.crowding[activity]))
            total += self.price[activity] * self.problem.duration[activity]
        for activity in range(size):
            self.price[activity] = max(self.price[activity] * beam.solution.makespan / total, 1e-6)

    cdef void _widen(self, Beam* beam) noexcept nogil:
        """The last sweep takes all that is left, unless that is far less than the one before."""
        cdef double used = self.share_used(), last = <int>beam.width
        cdef double cost = max(used - beam.began, 1e-9) / last
        cdef double affordable = 0.9 * (self._share_earned() - used) / cost
        beam.width *= self.parameters.widening
        if affordable < 1.7 * beam.width:
            beam.width = affordable
        beam.width = min(beam.width, self.parameters.most_width)
        if beam.width < max(1, 0.2 * last):
            beam.width = 0
        beam.began, beam.begun = used, False

    cdef double _share_earned(self) noexcept nogil:
        cdef double lead = 1 - <double>min(self.best.makespan, self.incumbent) / self.incumbent
        return min(1, self.parameters.least_share + self.parameters.share_for_lead * lead)
