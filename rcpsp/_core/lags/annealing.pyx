"""Simulated annealing over the sequence of starts, which never breaks a lag.

With tight maximum lags few lists decode to a schedule, and a whole pass is a high price for finding
that out. Here a move changes a short stretch of a valid schedule, and only that is timed again. A
chain turns round in time now and then, which moves all slack to the other side, as justification
does.

The project has one mode an activity, steady capacities, and no splitting or timetables. Each of
`directions` has `entering` and `leaving`, which are pairs of arrays as `Arcs` in sequence.pxd, and
`head`, `tail` and `latest`. The makespan is the latest start plus tail.
"""

from libc.math cimport log
from libc.stdint cimport int64_t, uint8_t, uint64_t
from libc.string cimport memcpy

from rcpsp._core.data.problem cimport NEVER, Time
from rcpsp._core.lags.moves cimport Move, Rates, make_move, undo_move
from rcpsp._core.lags.sequence cimport (
    Arc,
    Arcs,
    Direction,
    Running,
    Sequence,
    drop_times,
    keep_times,
    measure_makespan,
    retime,
)
from rcpsp._core.search.rng cimport Rng, stream, uniform
from rcpsp._core.search.threaded cimport ThreadedSearch

from dataclasses import asdict


cdef enum:
    SLICE = 40_000  # activities that a chain places in one step


cdef struct Chain:
    Sequence sequence
    Move move
    Rng rng
    int64_t turns_at
    Time* best_start  # in real time
    Time best_makespan
    char[64] gap


cdef class Annealing(ThreadedSearch):
    """`starts` are those of a valid schedule, and `order` is sorted by them."""

    cdef Direction[2] directions
    cdef Chain* chains
    cdef Rates rates
    cdef int count, meetings, met
    cdef double first_heat, last_heat, heat
    cdef Time patience
    cdef int64_t turn, effort

    def __init__(self, *limits, directions, order, starts, parameters, **threads):
        ThreadedSearch.__init__(self, *limits, **threads)
        cdef int index
        self.rates, self.count = asdict(parameters.rates), parameters.chains
        self.first_heat, self.last_heat = parameters.first_heat, parameters.last_heat
        self.patience, self.meetings = parameters.patience, parameters.meetings
        self.turn = parameters.turn if parameters.may_turn else NEVER
        for index, each in enumerate(directions):
            self.directions[index].entering = self._arcs(each.entering)
            self.directions[index].leaving = self._arcs(each.leaving)
            self.directions[index].head = <Time*>self._copy(each.head.tobytes())
            self.directions[index].tail = <Time*>self._copy(each.tail.tobytes())
            self.directions[index].latest = <Time*>self._copy(each.latest.tobytes())
        self.chains = <Chain*>self.arena.take(self.count, sizeof(Chain))
        for index in range(self.count):
            self._allocate(&self.chains[index], order.tobytes(), starts.tobytes())
            self.chains[index].rng = stream(self.seed, index + 1)

    cdef void* _copy(self, bytes data) except NULL:
        return memcpy(self.arena.take(len(data), 1), <const char*>data, len(data))

    cdef Arcs _arcs(self, arrays):
        return Arcs(<int*>self._copy(arrays[0].tobytes()), <Arc*>self._copy(arrays[1].tobytes()))

    cdef int _allocate(self, Chain* chain, bytes order, bytes starts) except -1:
        cdef Sequence* sequence = &chain.sequence
        cdef int activity, size = self.problem.size
        sequence.size, sequence.layout = size, &self.problem.layout
        sequence.duration, sequence.direction = self.problem.duration, self.directions
        sequence.order, sequence.position = <int*>self._copy(order), self.arena.ints(size)
        sequence.start, sequence.trial = <Time*>self._copy(starts), self.arena.longs(size)
        sequence.delay, sequence.floor = self.arena.longs(size), self.arena.longs(size)
        sequence.running = <Running*>self.arena.take(size + 8, sizeof(Running))
        sequence.running.finish = NEVER
        sequence.free = <uint64_t*>self.arena.longs(sequence.layout.words + 8)
        for activity in range(size):
            sequence.longest = max(sequence.longest, sequence.duration[activity])
        chain.move.moved, chain.move.replaced = self.arena.ints(size), self.arena.ints(size)
        chain.move.is_moved = <uint8_t*>self.arena.take(size, 1)
        chain.move.aim = self.arena.longs(size)
        chain.best_start, chain.best_makespan = self.arena.longs(size), NEVER
        chain.turns_at = self.turn
        _compact(sequence)
        self._note_best(chain)
        return 0

    cdef void step(self) noexcept nogil:
        cdef double used = self.share_used()
        cdef int64_t size = self.problem.size, placed = 0
        cdef int index
        self.heat = self.first_heat + used * (self.last_heat - self.first_heat)
        self.effort = min(<int64_t>SLICE, min(self.allowance(), SLICE) * size // (4 * self.count))
        if used * (self.meetings + 1) >= self.met + 1:
            self.met += 1
            self._meet()
        self.run_tasks(self.count)
        for index in range(self.count):
            placed += self.chains[index].sequence.placed
        self.schedules += max(1, min(placed // size - self.schedules, self.allowance()))
        for index in range(self.count):
            self._offer_best(&self.chains[index])
        self.read_clock()

    cdef void perform(self, int worker, int task) noexcept nogil:
        cdef Chain* chain = &self.chains[task]
        if chain.sequence.placed >= chain.turns_at:
            self._turn_round(&chain.sequence)
            self._note_best(chain)
            chain.turns_at = chain.sequence.placed + self.turn
        if self.problem.layout.words == 1:
            _anneal(self, chain, 1)
        else:
            _anneal(self, chain, self.problem.layout.words)

    cdef void _turn_round(self, Sequence* sequence) noexcept nogil:
        """Sort by falling finish, which is nearly the order of before, reversed."""
        cdef int* order = sequence.order
        cdef int position, hole, activity, last = sequence.size - 1
        sequence.direction = &self.directions[sequence.direction == self.directions]
        for activity in range(sequence.size):
            sequence.start[activity] = (
                sequence.makespan - sequence.start[activity] - sequence.duration[activity]
            )
        for position in range(sequence.size // 2):
            order[position], order[last - position] = order[last - position], order[position]
        for position in range(sequence.size):
            activity, hole = order[position], position
            while hole > 0 and sequence.start[order[hole - 1]] > sequence.start[activity]:
                order[hole] = order[hole - 1]
                hole -= 1
            order[hole] = activity
        _compact(sequence)

    cdef void _note_best(self, Chain* chain) noexcept nogil:
        cdef const Sequence* sequence = &chain.sequence
        cdef int activity
        if sequence.makespan >= chain.best_makespan:
            return
        chain.best_makespan = sequence.makespan
        memcpy(chain.best_start, sequence.start, sequence.size * sizeof(Time))
        for activity in range(0 if sequence.direction == self.directions else sequence.size):
            chain.best_start[activity] = (
                sequence.makespan - sequence.start[activity] - sequence.duration[activity]
            )

    cdef void _offer_best(self, const Chain* chain) noexcept nogil:
        cdef const Time* duration = self.problem.duration
        cdef int activity
        if chain.best_makespan >= self.best.makespan:
            return
        self.spare.makespan = chain.best_makespan
        for activity in range(self.problem.size):
            self.spare.start[activity] = chain.best_start[activity]
            self.spare.finish[activity] = chain.best_start[activity] + duration[activity]
        self.offer(self.spare)

    cdef void _meet(self) noexcept nogil:
        cdef Sequence* best = &self.chains.sequence
        cdef Sequence* other
        cdef int index
        for index in range(self.count):
            if self.chains[index].sequence.makespan < best.makespan:
                best = &self.chains[index].sequence
        for index in range(self.count):
            other = &self.chains[index].sequence
            if other.makespan > best.makespan:
                other.direction = best.direction
                memcpy(other.order, best.order, best.size * sizeof(int))
                memcpy(other.start, best.start, best.size * sizeof(Time))
                _compact(other)


cdef inline void _anneal(Annealing search, Chain* chain, Py_ssize_t words) noexcept nogil:
    cdef Sequence* sequence = &chain.sequence
    cdef int64_t end = sequence.placed + search.effort
    cdef Time allowed
    while sequence.placed <= end:
        sequence.placed += 2  # for what the move costs, also if nothing comes of it
        if not make_move(sequence, words, &chain.move, &search.rates, &chain.rng):
            continue
        allowed = <Time>(-search.heat * log(1 - uniform(&chain.rng)))
        if retime(sequence, words, chain.move.high, allowed, search.patience):
            keep_times(sequence)
            search._note_best(chain)
        else:
            drop_times(sequence)
            undo_move(sequence, &chain.move)


cdef void _compact(Sequence* sequence) noexcept nogil:
    """Take up a new `order` and `start`, and start everything as early as that order allows."""
    cdef int position
    for position in range(sequence.size):
        sequence.position[sequence.order[position]] = position
    memcpy(sequence.trial, sequence.start, sequence.size * sizeof(Time))
    measure_makespan(sequence)
    sequence.low, sequence.high = 0, sequence.size - 1
    if retime(sequence, sequence.layout.words, sequence.high, 0, 0):
        keep_times(sequence)
    else:
        drop_times(sequence)
