# What the two particle swarms share.

from rcpsp._core.data.arena cimport Arena


cdef struct Particle:
    double* position
    double* velocity
    double* best_position
    double fitness
    double best_fitness


cdef inline Particle* new_particles(Arena arena, int count, int dimensions) except NULL:
    cdef Particle* particles = <Particle*>arena.take(count, sizeof(Particle))
    cdef int index
    for index in range(count):
        particles[index].position = arena.doubles(dimensions)
        particles[index].velocity = arena.doubles(dimensions)
        particles[index].best_position = arena.doubles(dimensions)
        particles[index].best_fitness = 1e300
    return particles


cdef inline void remember(Particle* particle, int dimensions, double fitness) noexcept nogil:
    """A position as good as the best takes its place, so that a particle can cross a plateau."""
    cdef int dimension
    particle.fitness = fitness
    if fitness <= particle.best_fitness:
        particle.best_fitness = fitness
        for dimension in range(dimensions):
            particle.best_position[dimension] = particle.position[dimension]
