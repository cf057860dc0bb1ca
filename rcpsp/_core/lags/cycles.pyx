# cython: boundscheck=True
"""Strong components and longest paths, in a network that may have cycles.

`arcs` is (count, 3): a tail, a head and a lag, sorted by tail. `first` is (nodes + 1,): where each
node's arcs begin, and then their count.
"""

from libc.stdint cimport int64_t

from rcpsp._core.data.problem cimport NEVER

import numpy as np


def strong_components(const int64_t[:, ::1] arcs, const int64_t[::1] first):
    """Each node's component, numbered so that no arc leads to a lower one (Tarjan 1972)."""
    cdef Py_ssize_t nodes = first.shape[0] - 1, depth, waiting = 0
    cdef int64_t root, node, head, seen = 0, found = 0
    components = np.full(nodes, -1, np.int64)
    cdef int64_t[::1] component = components, next_arc = np.array(first)
    cdef int64_t[::1] number, lowest, path, unassigned
    number, lowest, path, unassigned = np.zeros((4, nodes + 1), np.int64)
    for root in reversed(range(nodes)):
        path[0], depth = root, -1 if number[root] else 0
        while depth >= 0:
            node = path[depth]
            if not number[node]:
                seen += 1
                number[node] = lowest[node] = seen
                unassigned[waiting] = node
                waiting += 1
            if next_arc[node] < first[node + 1]:
                head = arcs[next_arc[node], 1]
                if not number[head]:
                    depth += 1
                    path[depth] = head
                    continue
                if component[head] < 0:
                    lowest[node] = min(lowest[node], lowest[head])
                next_arc[node] += 1
                continue
            depth -= 1
            if lowest[node] == number[node]:
                while component[node] < 0:
                    waiting -= 1
                    component[unassigned[waiting]] = found
                found += 1
    return found - 1 - components


def lengthen(
    const int64_t[:, ::1] arcs, const int64_t[::1] first, const int64_t[::1] order,
    int64_t[::1] times,
):
    """Raise `times` until every arc holds. If a cycle prevents that, return its arcs in order.

    Nodes are first scanned in `order`. The tree of longest paths is kept in preorder, and a node
    that rises loses its descendants, which must rise too (Tarjan 1981). That saves scanning them
    in vain, and shows a cycle as soon as it closes.
    """
    cdef Py_ssize_t nodes = times.shape[0], taken = 0, added = nodes
    cdef int64_t tail, head, arc, other
    cdef int64_t[::1] queue = np.array(order)
    cdef int64_t[::1] after = np.roll(np.arange(nodes + 1, dtype=np.int64), -1)
    cdef int64_t[::1] before = np.roll(np.arange(nodes + 1, dtype=np.int64), 1)
    cdef int64_t[::1] depth, queued, reached_by  # a depth of 0 is outside the tree
    depth, queued, reached_by = np.ones((3, nodes + 1), np.int64)
    depth[nodes] = 0
    while taken < added:
        tail = queue[taken % nodes]
        taken += 1
        queued[tail] = False
        for arc in range(first[tail], first[tail + 1] if depth[tail] else 0):
            head = arcs[arc, 1]
            if min(times[tail] + arcs[arc, 2], NEVER) <= times[head]:
                continue
            times[head], reached_by[head] = min(times[tail] + arcs[arc, 2], NEVER), arc
            if depth[head]:
                other = after[head]
                while depth[other] > depth[head]:
                    depth[other], other = 0, after[other]
                after[before[head]], before[other] = other, before[head]
            if head == tail or not depth[tail]:
                return _trace_cycle(arcs, reached_by, head)
            depth[head], before[head], after[head] = depth[tail] + 1, tail, after[tail]
            before[after[tail]] = head
            after[tail] = head
            if not queued[head]:
                queue[added % nodes], queued[head] = head, True
                added += 1
    return []


cdef list _trace_cycle(const int64_t[:, ::1] arcs, const int64_t[::1] reached_by, int64_t node):
    cycle = [reached_by[node]]
    cdef int64_t tail = arcs[reached_by[node], 0]
    while tail != node:
        cycle.append(reached_by[tail])
        tail = arcs[reached_by[tail], 0]
    return cycle[::-1]
