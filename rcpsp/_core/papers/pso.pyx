"""Chen's justification particle swarm.

One swarm schedules forward and one backward. Each schedule is justified twice, and the particle
then moves to the justified one. A position is (size,): each activity's priority.
"""

from rcpsp._core.data.problem cimport Time
from rcpsp._core.data.solution cimport Solution
from rcpsp._core.papers.particles cimport Particle, new_particles, remember
from rcpsp._core.schemes.lists cimport list_from_keys
from rcpsp._core.search.base cimport Search
from rcpsp._core.search.rng cimport chance, uniform


cdef struct Swarm:
    Particle* particles  # in a ring
    int count
    int leader


cdef class SwarmSearch(Search):
    cdef Swarm[2] swarms  # forward, and backward
    cdef double constriction
    cdef double learning
    cdef double gbest_ratio
    cdef bint lft_start
    cdef bint justification
    cdef bint mapping
    cdef Solution* solution
    cdef long long moves

    def __init__(
        self, *limits, int particles, bint backward_swarm, double constriction, double learning,
        double gbest_ratio, bint lft_start, bint justification, bint mapping,
    ):
        Search.__init__(self, *limits)
        cdef Swarm* swarm
        cdef int backward
        self.constriction, self.learning, self.gbest_ratio = constriction, learning, gbest_ratio
        self.lft_start, self.justification, self.mapping = lft_start, justification, mapping
        self.solution = self.new_solutions(1)
        self.swarms[1].count = particles // 2 if backward_swarm else 0
        self.swarms[0].count = particles - self.swarms[1].count
        for backward in range(2):
            swarm = &self.swarms[backward]
            swarm.particles = new_particles(self.arena, swarm.count, self.problem.size)

    cdef void step(self) noexcept nogil:
        cdef int particles = self.swarms[0].count + self.swarms[1].count
        cdef int index = self.moves % particles
        cdef bint backward = index >= self.swarms[0].count
        cdef Swarm* swarm = &self.swarms[backward]
        index -= backward * self.swarms[0].count
        cdef Particle* particle = &swarm.particles[index]
        if self.moves < particles:
            self._place(particle, backward)
        else:
            self._move(particle, self._guide(swarm, index))
        self.moves += 1
        if self._assess(particle, backward):
            remember(particle, self.problem.size, self.solution.makespan)
            if particle.best_fitness <= swarm.particles[swarm.leader].best_fitness:
                swarm.leader = index

    cdef void _place(self, Particle* particle, bint backward) noexcept nogil:
        # Counted from the other end, a start is the time from a latest finish to the horizon.
        cdef const Time* tail = self.problem.network[not backward].head_start
        cdef int activity, position
        for activity in range(self.problem.size):
            particle.velocity[activity] = 2 * uniform(&self.rng) - 1
            if self.lft_start:
                particle.position[activity] = 1.0 / (self.problem.horizon - tail[activity] + 1)
            else:
                particle.position[activity] = uniform(&self.rng)
        if self.moves == 0 and self.warm:
            for position in range(self.problem.size):
                particle.position[self.given.order[position]] = 1.0 / (position + 1)

    cdef const double* _guide(self, const Swarm* swarm, int index) noexcept nogil:
        if chance(&self.rng, self.gbest_ratio):
            return swarm.particles[swarm.leader].best_position
        cdef const Particle* left = &swarm.particles[(index + swarm.count - 1) % swarm.count]
        cdef const Particle* right = &swarm.particles[(index + 1) % swarm.count]
        return (left if left.fitness <= right.fitness else right).position

    cdef void _move(self, Particle* particle, const double* guide) noexcept nogil:
        cdef int activity
        cdef double here, pull
        for activity in range(self.problem.size):
            here = particle.position[activity]
            pull = uniform(&self.rng) * (particle.best_position[activity] - here)
            pull += uniform(&self.rng) * (guide[activity] - here)
            particle.velocity[activity] = min(1.0, max(
                -1.0, self.constriction * (particle.velocity[activity] + self.learning * pull)
            ))
            particle.position[activity] = here + particle.velocity[activity]

    cdef bint _assess(self, Particle* particle, bint backward) noexcept nogil:
        cdef Solution* solution = self.solution
        cdef int activity
        solution.backward = backward
        list_from_keys(self.problem, &self.work, backward, particle.position, solution.order)
        if not self.evaluate(solution, 1):
            return False
        if self.justification:
            if not (self.justify(solution) and self.justify(solution)):
                return False
            if self.mapping:
                for activity in range(self.problem.size):
                    particle.position[activity] = 1.0 / (solution.start[activity] + 1)
        return True
