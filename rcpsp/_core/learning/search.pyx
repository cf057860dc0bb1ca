"""The search: decide, propagate, learn from each conflict, and start again now and then.

Only schedules that end before the best known are sought, so each one found tightens the problem,
and the last conflict proves it optimal. To raise the lower bound instead, the first decision is an
end at that bound. What is learnt either way holds for both.
"""

from libc.stdint cimport int64_t

from rcpsp._core.data.arena cimport Arena
from rcpsp._core.learning.analysis cimport Analysis, allocate_analysis, analyse
from rcpsp._core.learning.branching cimport (
    Branching,
    allocate_branching,
    choose,
    restore_scores,
    save_values,
)
from rcpsp._core.learning.edges cimport drop_settled_edges
from rcpsp._core.learning.nogoods cimport forget, free_nogoods, is_crowded, learn
from rcpsp._core.learning.propagation cimport (
    State,
    allocate_state,
    backtrack,
    decide,
    propagate,
    propagate_all,
)
from rcpsp._core.learning.scores cimport age
from rcpsp._core.learning.trail cimport DECISION, FAR, MAKESPAN, Literal, Reason, raise_to, upper
from rcpsp._core.search.system cimport clock_seconds, counter_add, counter_read


cdef enum:
    STEPS_A_LOOK = 200_000  # at the clock


cdef class LearningSearch:
    """One thread at a time may use it, but any may call `interrupt`."""

    cdef Arena arena
    cdef State state
    cdef Branching branching
    cdef Analysis analysis
    cdef object parameters
    cdef int* best  # (variables,) the bounds in the last schedule found
    cdef readonly int found  # schedules
    cdef readonly bint exhausted  # no schedule is left that ends by `last`
    cdef readonly int last
    cdef int aim
    cdef readonly int64_t interrupts
    cdef bint started
    cdef int restarts
    cdef int next_restart
    cdef int most_nogoods
    cdef int restart_unit
    cdef int more_nogoods
    cdef double growth
    cdef readonly int64_t decisions, literals

    def __init__(self, constraints, parameters):
        self.arena = Arena()
        allocate_state(&self.state, constraints, self.arena)
        allocate_branching(&self.branching, &self.state, self.arena)
        allocate_analysis(&self.analysis, &self.state, &self.branching.scores, self.arena)
        self.best = self.arena.ints(self.state.trail.variables)
        self.last = upper(&self.state.trail, MAKESPAN)
        self.analysis.depth = parameters.depth
        self.branching.policy = parameters.policy
        self.growth = 1 / parameters.decay
        self.restart_unit, self.more_nogoods = parameters.restart_unit, parameters.more_nogoods
        self.most_nogoods = parameters.first_nogoods

    def __dealloc__(self):
        free_nogoods(&self.state.nogoods)

    @property
    def lower_bound(self):
        """No schedule ends before this."""
        return self.last + 1 if self.exhausted else self.state.trail.root[MAKESPAN]

    @property
    def out_of_memory(self):
        return self.state.trail.out_of_memory

    @property
    def steps(self):
        return self.state.trail.steps

    @property
    def conflicts(self):
        return self.analysis.conflicts

    def best_bounds(self):
        return [bound for bound in self.best[:self.state.trail.variables]]

    def narrow(self, int first, int last):
        """Seek only schedules that end from `first`, which none precedes, to `last`."""
        cdef Reason given = Reason(DECISION, 0, 0, 0)
        if self.exhausted or (last >= self.last and first <= self.lower_bound):
            return
        self.last = min(self.last, last)
        self._go_back(0)
        self.exhausted = not (
            raise_to(&self.state.trail, MAKESPAN, first, given)
            and raise_to(&self.state.trail, MAKESPAN ^ 1, -self.last, given)
        )

    def follow(self, const int[::1] values not None):
        """Let these values of the variables, without their mirror images, guide the decisions."""
        cdef int index
        for index in range(min(values.shape[0], self.state.trail.variables // 2)):
            self.branching.guide[index] = values[index]
        self.branching.guided = True

    def interrupt(self):
        """End the `advance` that is running."""
        counter_add(&self.interrupts, 1)

    def advance(self, int64_t steps, double seconds, int aim):
        """Search for so long, or until a schedule is found, or none can end by `aim`."""
        cdef int64_t last_step = self.state.trail.steps + steps
        cdef int64_t interrupts = counter_read(&self.interrupts)
        cdef double deadline = clock_seconds() + seconds
        cdef bint going = not (self.exhausted or self.out_of_memory)
        if aim != self.aim:
            self._go_back(0)
            self.aim = aim
        with nogil:
            if going and not self.started:
                self.started = True
                going = propagate_all(&self.state) or self._resolve()
            while going:
                going = (
                    self._search(min(last_step, self.state.trail.steps + STEPS_A_LOOK))
                    and self.state.trail.steps < last_step
                    and clock_seconds() < deadline
                    and counter_read(&self.interrupts) == interrupts
                )

    cdef bint _search(self, int64_t last_step) noexcept nogil:
        """Returns False if it ended before `last_step`."""
        cdef State* state = &self.state
        cdef Literal decision
        while True:
            if not propagate(state):
                if not self._resolve():
                    return False
                continue
            if state.trail.root[MAKESPAN] > self.aim:
                return False
            if state.trail.steps >= last_step:
                return True
            if self.analysis.conflicts >= self.next_restart:
                self._restart()
            if upper(&state.trail, MAKESPAN) > self.aim:
                decision = Literal(MAKESPAN ^ 1, -self.aim)
            elif not choose(&self.branching, &decision):
                self._keep_schedule()
                return False
            self.decisions += 1
            if not decide(state, decision.variable, decision.bound):
                return False

    cdef bint _resolve(self) noexcept nogil:
        """Learn from a conflict. Returns False if the search cannot go on."""
        cdef Analysis* analysis = &self.analysis
        if self.state.trail.out_of_memory:
            return False
        if not analyse(analysis):
            self.exhausted = True
            return False
        age(&self.branching.scores, self.growth)
        if not self.branching.guided or self.branching.policy == 1:
            save_values(&self.branching, analysis.back_to)
        self._go_back(analysis.back_to)
        if is_crowded(&self.state.nogoods):
            self._go_back(0)
            self._forget()
            if analysis.size > 1:
                return True
        self.literals += analysis.size
        return learn(
            &self.state.nogoods, analysis.nogood, analysis.size, analysis.levels, analysis.conflicts
        )

    cdef void _restart(self) noexcept nogil:
        self.restarts += 1
        self.next_restart = self.analysis.conflicts + self.restart_unit * _luby(self.restarts)
        self._go_back(0)
        if self.state.nogoods.count > self.most_nogoods:
            self._forget()
            self.most_nogoods += self.more_nogoods
        elif self.restarts == 1:
            self._forget()

    cdef void _forget(self) noexcept nogil:
        forget(&self.state.nogoods, self.most_nogoods // 2, self.analysis.conflicts)
        drop_settled_edges(&self.state.edges)

    cdef void _go_back(self, int level) noexcept nogil:
        backtrack(&self.state, level)
        restore_scores(&self.branching, level)

    cdef void _keep_schedule(self) noexcept nogil:
        cdef int variable
        for variable in range(self.state.trail.variables):
            self.best[variable] = self.state.trail.lower[variable]
        self.found += 1


cdef int _luby(int number) noexcept nogil:
    """1, 1, 2, 1, 1, 2, 4, 1..., from number 1."""
    cdef int length = 1
    while length < number:
        length = 2 * length + 1
    while length != number:
        length //= 2
        if number > length:
            number -= length
    return (length + 1) // 2
