from libc.stdint cimport int64_t, uint64_t

from rcpsp._core.bounds.cutsets cimport Cutsets
from rcpsp._core.bounds.domains cimport Domains
from rcpsp._core.bounds.surrogates cimport Surrogate
from rcpsp._core.data.arena cimport Arena
from rcpsp._core.data.problem cimport Time


cdef enum Verdict:
    IMPOSSIBLE
    POSSIBLE
    UNDECIDED


cdef struct Branch:
    Time start
    int activity
    bint needless  # it would only put off what has been refuted


cdef struct Tree:
    Domains* domains
    const Surrogate* surrogate
    bint backward
    int64_t pause  # the effort at which to give up
    # By activity, in the tree's direction of time:
    Time* earliest
    Time* latest
    double* deadline  # the latest finish; a double holds any time exactly
    Time* finish  # of those placed; 0 for the others
    int* waiting  # predecessors that are not placed; -1 once it is placed itself
    int* by_deadline
    uint64_t* placed  # a bit each
    # By depth:
    int* running  # (size + 1, size) by finish
    Branch* branches  # (size, size)
    Cutsets cutsets


cdef int allocate_tree(
    Tree* tree, Domains* domains, const Surrogate* surrogate, bint backward, Arena arena
) except -1
cdef void reset_tree(Tree* tree) noexcept nogil
cdef Verdict explore(Tree* tree, int64_t effort) noexcept nogil
