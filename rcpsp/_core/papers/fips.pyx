"""The fully informed particle swarm, on keys and modes."""

from rcpsp._core.schemes.lists cimport list_from_keys
from rcpsp._core.data.solution cimport Plan
from rcpsp._core.data.problem cimport mode_count
from rcpsp._core.search.rng cimport uniform
from rcpsp._core.search.base cimport Search
from rcpsp._core.papers.particles cimport Particle, new_particles, remember
from rcpsp._core.search.tackling cimport tackle


cdef class InformedSwarmSearch(Search):
    """A position is each activity's key, and then for each a number that rounds to its mode."""

    cdef Particle* particles  # in a ring
    cdef int count
    cdef int neighbours
    cdef double constriction
    cdef double acceleration
    cdef int repair_tries
    cdef double switch_rate
    cdef bint forward_backward
    cdef Plan* plan
    cdef long long moves

    def __init__(
        self, *limits, int particles, int neighbours, double constriction, double acceleration,
        bint repair, double switch_rate, bint forward_backward,
    ):
        Search.__init__(self, *limits)
        self.count, self.neighbours = particles, neighbours
        self.constriction, self.acceleration = constriction, acceleration
        self.repair_tries = repair * self.problem.size
        self.switch_rate, self.forward_backward = switch_rate, forward_backward
        self.particles = new_particles(self.arena, particles, 2 * self.problem.size)
        self.plan = self.new_plans(1)

    cdef void step(self) noexcept nogil:
        cdef int index = self.moves % self.count
        cdef Particle* particle = &self.particles[index]
        if self.moves < self.count:
            self._place(particle)
        else:
            self._move(index)
        self.moves += 1
        if self._decode(particle):
            remember(
                particle, 2 * self.problem.size,
                self.problem.horizon + self.plan.excess if self.plan.excess else self.plan.makespan,
            )

    cdef void _place(self, Particle* particle) noexcept nogil:
        cdef int activity, size = self.problem.size
        for activity in range(size):
            particle.position[activity] = uniform(&self.rng)
            particle.position[size + activity] = (
                uniform(&self.rng) * mode_count(self.problem, activity) - 0.5
            )
        if self.moves == 0 and self.warm:
            self._adopt(particle, &self.given)

    cdef void _move(self, int index) noexcept nogil:
        cdef Particle* particle = &self.particles[index]
        cdef double* velocity = particle.velocity
        cdef double* position = particle.position
        cdef const double* best
        cdef double share = self.acceleration / self.neighbours
        cdef int neighbour, offset, dimension, dimensions = 2 * self.problem.size
        for neighbour in range(self.neighbours):
            offset = neighbour // 2 + 1 if neighbour % 2 else self.count - neighbour // 2 - 1
            best = self.particles[(index + offset) % self.count].best_position
            for dimension in range(dimensions):
                velocity[dimension] += (
                    share * uniform(&self.rng) * (best[dimension] - position[dimension])
                )
        for dimension in range(dimensions):
            velocity[dimension] = min(1e3, max(-1e3, self.constriction * velocity[dimension]))
            position[dimension] += velocity[dimension]

    cdef bint _decode(self, Particle* particle) noexcept nogil:
        cdef Plan* plan = self.plan
        cdef int activity, size = self.problem.size
        plan.backward = False
        list_from_keys(self.problem, &self.work, False, particle.position, plan.order)
        for activity in range(size):
            plan.mode[activity] = self.problem.first_mode[activity] + <int>min(
                mode_count(self.problem, activity) - 1.0,
                max(0.0, particle.position[size + activity] + 0.5),
            )
        tackle(self.problem, plan, &self.rng, self.repair_tries, self.switch_rate)
        if not self.evaluate(plan, 1):
            return False
        if self.forward_backward and plan.excess == 0:
            if not (self.justify(plan) and self.justify(plan)):
                return False
        self._adopt(particle, plan)
        return True

    cdef void _adopt(self, Particle* particle, const Plan* plan) noexcept nogil:
        """Move the particle to where a plan's list and modes are."""
        cdef int position, activity, size = self.problem.size
        for position in range(size):
            activity = plan.order[position]
            particle.position[activity] = 1 - <double>position / size
            particle.position[size + activity] = (
                plan.mode[activity] - self.problem.first_mode[activity]
            )
