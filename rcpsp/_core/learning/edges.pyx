"""Difference constraints: an edge says that its target is at least its source plus a lag.

Links are edges that always hold. Two activities that cannot overlap have a Boolean for their
order, and an edge for each of its values, which holds on that condition. An edge that cannot hold
makes its condition false. Every edge is also listed in its mirror image, which carries upper
bounds the other way.

Maximum lags and orders can close a cycle of positive length, round which the bounds would climb
to the horizon. It is caught on its first round, and explained by its orders alone.
"""

from libc.stdint cimport int64_t

from rcpsp._core.learning.distances cimport image, preimage
from rcpsp._core.learning.tables cimport ints_of
from rcpsp._core.learning.trail cimport (
    BROKEN_EDGE,
    CYCLE,
    EDGE,
    FALSE,
    TIMED_EDGE,
    Reason,
    because,
    because_true,
    is_false,
    is_true,
    lower_before,
    make_true,
    raise_to,
    upper,
)


cdef int allocate_edges(
    Edges* edges, constraints, Trail* trail, const WorkingTime* timetables, Arena arena
) except -1:
    edges.trail, edges.timetables = trail, timetables
    table, first = constraints.edges_by_source()
    edges.edges, edges.first = <Edge*>ints_of(table, arena), ints_of(first, arena)
    edges.end = ints_of(first[1:], arena)
    table, first = constraints.timed_edges_by_source()
    edges.timed, edges.first_timed = <TimedEdge*>ints_of(table, arena), ints_of(first, arena)
    edges.first_order = trail.variables - len(constraints.orders)
    edges.orders = <Edge*>ints_of(constraints.orders, arena)
    edges.cyclic = constraints.cyclic
    return 0


cdef bint propagate_edges(Edges* edges, int variable) noexcept nogil:
    """Follow the edges out of a variable that has risen, or that of an order that is new."""
    cdef Trail* trail = edges.trail
    cdef const int* lower = trail.lower
    cdef const Edge* edge
    cdef Edge mirrored
    if variable >= edges.first_order:
        edge = &edges.orders[variable - edges.first_order]
        mirrored = Edge(edge.target ^ 1, edge.source ^ 1, edge.lag, variable)
        return _follow(edges, edge) and _follow(edges, &mirrored)

    cdef int index, bound = lower[variable], reach
    trail.steps += 3 * (edges.end[variable] - edges.first[variable])
    for index in range(edges.first[variable], edges.end[variable]):
        edge = &edges.edges[index]
        reach = bound + edge.lag
        if is_true(trail, edge.condition) & (reach > lower[edge.target]):
            if not _follow(edges, edge):
                return False
        elif (reach > upper(trail, edge.target)) & (not is_false(trail, edge.condition)):
            if not make_true(
                trail, edge.condition ^ 1, Reason(BROKEN_EDGE, variable, edge.lag, edge.target)
            ):
                return False
    for index in range(edges.first_timed[variable], edges.first_timed[variable + 1]):
        trail.steps += 40
        reach = image(edges.timetables, edges.timed[index].distance, bound)
        if not raise_to(trail, edges.timed[index].target, reach, Reason(TIMED_EDGE, index, 0, 0)):
            return False
    return True


cdef int explain_edge(Edges* edges, int position, int bound) noexcept nogil:
    cdef Trail* trail = edges.trail
    cdef Reason reason = trail.entries[position].reason
    cdef const TimedEdge* timed
    cdef int latest
    if reason.rule == EDGE:
        because(trail, reason.first, bound - reason.second)
        because_true(trail, reason.third)
    elif reason.rule == BROKEN_EDGE:
        latest = -lower_before(trail, reason.third ^ 1, position)
        because(trail, reason.third ^ 1, -latest)
        because(trail, reason.first, latest + 1 - reason.second)
    elif reason.rule == TIMED_EDGE:
        timed = &edges.timed[reason.first]
        because(trail, timed.source, preimage(edges.timetables, timed.distance, bound))
    else:
        because_true(trail, reason.third)
        position = trail.latest[reason.first]
        while trail.entries[position].variable != reason.second:
            because_true(trail, trail.entries[position].reason.third)
            position = _cause(trail, position)
    return bound


cdef void drop_settled_edges(Edges* edges) noexcept nogil:
    """At the root, drop the edges that can never again raise a bound."""
    cdef const Trail* trail = edges.trail
    cdef Edge edge
    cdef int variable, index, kept
    for variable in range(edges.first_order):
        kept = edges.first[variable]
        for index in range(edges.first[variable], edges.end[variable]):
            edge = edges.edges[kept] = edges.edges[index]
            kept += not is_false(trail, edge.condition) and (
                upper(trail, variable) + edge.lag > trail.lower[edge.target]
            )
        edges.end[variable] = kept


cdef inline bint _follow(Edges* edges, const Edge* edge) noexcept nogil:
    cdef Trail* trail = edges.trail
    cdef int reach = trail.lower[edge.source] + edge.lag
    if reach <= trail.lower[edge.target]:
        return True
    if edges.cyclic and _closes_cycle(trail, edge):
        return make_true(trail, FALSE, Reason(CYCLE, edge.source, edge.target, edge.condition))
    return raise_to(trail, edge.target, reach, Reason(EDGE, edge.source, edge.lag, edge.condition))


cdef bint _closes_cycle(Trail* trail, const Edge* edge) noexcept nogil:
    """Whether the bound that the edge would raise has itself led to that of the source."""
    cdef int position = trail.latest[edge.source], last = trail.latest[edge.target]
    cdef int64_t length = edge.lag
    if last < 0 or trail.entries[last].level < trail.level:
        return False
    while position > last and trail.entries[position].reason.rule == EDGE:
        trail.steps += 5
        length += trail.entries[position].reason.second
        position = _cause(trail, position)
    return position >= 0 and trail.entries[position].variable == edge.target and length > 0


cdef inline int _cause(const Trail* trail, int position) noexcept nogil:
    """The entry of the source from which an edge made the entry at `position`, or -1."""
    cdef int cause = trail.latest[trail.entries[position].reason.first]
    while cause >= position:
        cause = trail.entries[cause].previous
    return cause
