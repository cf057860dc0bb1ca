"""The frame of shuffled frog leaping, which both frog-leaping algorithms fill in.

The frogs are ranked and dealt into memeplexes. In each, the worst leap toward better ones, and then
all are shuffled together again. `frogs`, `fitness` and `ranked` are (population,).
"""

from rcpsp._core.data.solution cimport copy_solution
from rcpsp._core.search.ranking cimport rank


cdef class FrogSearch(Search):
    """A subclass says how a frog is made, what it is worth and how it leaps."""

    def __init__(self, *limits, int population, int memeplexes, int steps, iterations):
        Search.__init__(self, *limits)
        self.population, self.memeplexes, self.steps = population, memeplexes, steps
        self.iterations_left = -1 if iterations is None else iterations
        self.frogs, self.child = self.new_solutions(population), self.new_solutions(1)
        self.fitness = self.arena.doubles(population)
        self.ranked = self.arena.ints(population)

    cdef void step(self) noexcept nogil:
        cdef int count = self.population - self.memeplex
        cdef int* members = self.ranked + self.memeplex
        if self.born < self.population:
            if self.born == 0 and self.warm:
                copy_solution(self.problem, self.child, &self.given)
            else:
                self.spawn(self.child)
            self.replace(self.born, self.evaluate_child(self.child))
            self.ranked[self.born] = self.born
            self.born += 1
            return

        if self.memeplex == 0 and self.leaps == 0:
            rank(self.ranked, self.population, 1, self.fitness)
        self.leap(members, (count - 1) // self.memeplexes + 1)
        rank(members, count, self.memeplexes, self.fitness)
        self.leaps = (self.leaps + 1) % self.steps
        if self.leaps == 0:
            self.memeplex = (self.memeplex + 1) % self.memeplexes
            self.iterations_left -= self.memeplex == 0
            self.ended |= self.iterations_left == 0

    cdef void spawn(self, Solution* frog) noexcept nogil:
        """Give a frog a random forward list, and modes."""

    cdef double evaluate_child(self, Solution* frog) noexcept nogil:
        """Decode a frog of the first population, and return its fitness; lower is better."""
        return 0

    cdef void leap(self, const int* members, int count) noexcept nogil:
        """One step in the memeplex whose frog of rank r is `members[r * memeplexes]`."""

    cdef int global_best(self) noexcept nogil:
        cdef int frog, best = self.ranked[0]
        for frog in self.ranked[1:self.memeplexes]:
            best = frog if self.fitness[frog] < self.fitness[best] else best
        return best

    cdef void replace(self, int frog, double fitness) noexcept nogil:
        """Put `child` in the frog's place."""
        self.frogs[frog], self.child[0] = self.child[0], self.frogs[frog]
        self.fitness[frog] = fitness
