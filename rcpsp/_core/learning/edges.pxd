from rcpsp._core.data.arena cimport Arena
from rcpsp._core.data.working_time cimport WorkingTime
from rcpsp._core.learning.distances cimport Distance
from rcpsp._core.learning.trail cimport Entry, Trail


cdef struct Edge:
    int source
    int target
    int lag
    int condition  # a Boolean


cdef struct TimedEdge:
    int source
    int target
    Distance distance


cdef struct Edges:
    Trail* trail
    const WorkingTime* timetables
    Edge* edges  # by source
    int* first  # (variables + 1,) into edges
    int* end  # (variables,) of those that can still matter
    TimedEdge* timed  # by source
    int* first_timed  # (variables + 1,)
    int first_order  # the Booleans from this one on each put two activities in an order
    Edge* orders  # the edge of each
    bint cyclic


cdef int allocate_edges(
    Edges* edges, constraints, Trail* trail, const WorkingTime* timetables, Arena arena
) except -1
cdef bint propagate_edges(Edges* edges, int variable) noexcept nogil
cdef int explain_edge(Edges* edges, int position, int bound) noexcept nogil
cdef void drop_settled_edges(Edges* edges) noexcept nogil
