"""Shuffled frog leaping on the unit-splitting decoder.

A frog is an activity list, (size,), and leaps by taking a part of a better frog's order. Its
fitness is its makespan, and then the number of splits.
"""

from libc.string cimport memcpy

from rcpsp._core.data.solution cimport Solution
from rcpsp._core.papers.frog_leaping cimport FrogSearch
from rcpsp._core.papers.sampling cimport sample_list
from rcpsp._core.schemes.lists cimport respect_links
from rcpsp._core.search.operators cimport reorder
from rcpsp._core.search.rng cimport below


cdef class PreemptiveFrogSearch(FrogSearch):
    cdef bint fewest_splits

    def __init__(self, *limits, bint fewest_splits, **frame):
        FrogSearch.__init__(self, *limits, **frame)
        self.fewest_splits = fewest_splits

    cdef void spawn(self, Solution* frog) noexcept nogil:
        sample_list(self.problem, &self.work, &self.rng, NULL, frog.order)

    cdef double evaluate_child(self, Solution* frog) noexcept nogil:
        self.evaluate(frog, 1)
        return frog.makespan + self.fewest_splits * frog.splits / (frog.splits + 1.0)

    cdef void leap(self, const int* members, int count) noexcept nogil:
        cdef int worst = members[(count - 1) * self.memeplexes]
        if not (self._cross(worst, members[0]) or self._cross(worst, self.global_best())):
            self.spawn(self.child)
            self.replace(worst, self.evaluate_child(self.child))

    cdef bint _cross(self, int worst, int better) noexcept nogil:
        """The worst frog's head and the rest in the better one's order, with one interchange."""
        cdef int size = self.problem.size
        cdef int a = below(&self.rng, size), b = below(&self.rng, size)
        cdef int* order = self.child.order
        memcpy(order, self.frogs[worst].order, size * sizeof(int))
        reorder(size, &self.work, order, below(&self.rng, size), size, self.frogs[better].order)
        order[a], order[b] = order[b], order[a]
        respect_links(self.problem, &self.work, False, order)
        cdef double fitness = self.evaluate_child(self.child)
        if fitness >= self.fitness[worst]:
            return False
        self.replace(worst, fitness)
        return True
