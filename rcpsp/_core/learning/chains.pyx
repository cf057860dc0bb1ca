"""Keeps most of a schedule's activities in their order, but not at their times.

Each unit of a resource passes from one activity to the next, which makes a chain of them. With an
edge for each such handing over, the activities fit together at any times that keep the edges.
"""

from rcpsp._core.learning.edges cimport Edge, EdgeList, add_edge, drop_settled_edges
from rcpsp._core.learning.propagation cimport propagate
from rcpsp._core.learning.tables cimport copy_of, ints_of
from rcpsp._core.learning.tasks cimport Task
from rcpsp._core.learning.trail cimport TRUE, Trail, assume, is_false, truth

import numpy as np


cdef int allocate_chains(Chains* chains, constraints, State* state, Arena arena) except -1:
    arrays = constraints.arrays
    modes, resources = arrays.demand.nonzero()
    room = np.bincount(resources, minlength=arrays.demand.shape[1]) + 1
    cdef int index, size = arrays.size
    chains.state, chains.resources = state, len(room)
    chains.uses = <Use*>arena.reserve(len(modes), sizeof(Use))
    for index, use in enumerate(zip(resources.tolist(), arrays.demand[modes, resources].tolist())):
        chains.uses[index] = Use(use[0], use[1])
    chains.first_use = ints_of(modes.searchsorted(np.arange(len(arrays.owner) + 1)), arena)
    chains.capacity = <int64_t*>copy_of(arrays.step_capacity.max(axis=0), "int64", arena)
    chains.holders = <Holder*>arena.reserve(room.sum(), sizeof(Holder))
    chains.first_holder = ints_of(room.cumsum() - room, arena)
    chains.holder_count, chains.last_successor = arena.ints(len(room)), arena.ints(size)
    chains.start, chains.finish, chains.mode = arena.ints(size), arena.ints(size), arena.ints(size)
    chains.order = ints_of(np.arange(size), arena)
    return 0


cdef void read_schedule(Chains* chains, const int* values) noexcept nogil:
    """From the values of the variables, without their mirror images."""
    cdef const Task* task
    cdef int activity, mode, chosen, index, hole
    for activity in range(chains.state.tasks.size):
        task = &chains.state.tasks.tasks[activity]
        chains.start[activity] = values[task.start >> 1]
        chains.finish[activity] = values[task.finish >> 1] + task.offset
        chains.mode[activity] = task.first_mode
        for mode in range(task.first_mode, task.end_mode):
            chosen = chains.state.tasks.modes[mode].chosen
            if values[chosen >> 1] == truth(chosen):
                chains.mode[activity] = mode
    for index in range(chains.state.tasks.size):
        activity, hole = chains.order[index], index
        while hole > 0 and chains.start[chains.order[hole - 1]] > chains.start[activity]:
            chains.order[hole] = chains.order[hole - 1]
            hole -= 1
        chains.order[hole] = activity
        chains.state.trail.steps += 10 + 2 * (index - hole)


cdef bint keep_order(Chains* chains, const uint8_t* is_free, bint tightly) noexcept nogil:
    """And the modes, of all activities but the free ones. Returns False if that cannot be done.

    Units come from the activity that finished last if `tightly`, and else first.
    """
    cdef State* state = chains.state
    cdef int resource, activity, mode, chosen
    cdef Use use
    _settle_orders(chains, is_free)
    for resource in range(chains.resources):
        chains.holders[chains.first_holder[resource]] = Holder(-1, chains.capacity[resource])
        chains.holder_count[resource] = 1
    for activity in chains.order[:state.tasks.size]:
        chains.last_successor[activity], mode = -1, chains.mode[activity]
        if is_free[activity]:
            continue
        chosen = state.tasks.modes[mode].chosen
        if not assume(&state.trail, chosen, truth(chosen)):
            return False
        for use in chains.uses[chains.first_use[mode]:chains.first_use[mode + 1]]:
            if not _hand_over(chains, activity, use, tightly):
                return False
    return propagate(state)


cdef void _settle_orders(Chains* chains, const uint8_t* is_free) noexcept nogil:
    """Decide the Booleans between kept activities, but leave out their edges: the chains do."""
    cdef State* state = chains.state
    cdef Trail* trail = &state.trail
    cdef const Edge* edge
    cdef int index, first, second, boolean
    trail.steps += 5 * (trail.variables - state.edges.first_order)
    for index in range(0, trail.variables - state.edges.first_order, 2):
        edge = &state.edges.orders[index]
        first, second = state.tasks.owner[edge.source >> 1], state.tasks.owner[edge.target >> 1]
        boolean = edge.condition + (chains.start[first] > chains.start[second])
        if not (is_free[first] or is_free[second] or is_false(trail, boolean)):
            assume(trail, boolean, truth(boolean))
    state.head = trail.size
    drop_settled_edges(&state.edges)


cdef bint _hand_over(Chains* chains, int activity, Use use, bint tightly) noexcept nogil:
    cdef Holder* holders = chains.holders + chains.first_holder[use.resource]
    cdef int index, other, best, rank, best_rank = 0, count = chains.holder_count[use.resource]
    cdef int64_t taken, wanted = use.amount
    while wanted:
        best = -1
        chains.state.trail.steps += 10 + 4 * count
        for index in range(count):
            other = holders[index].activity
            rank = -1 if other < 0 else chains.finish[other]
            if rank > chains.start[activity]:
                continue
            if other >= 0 and chains.last_successor[other] == activity:
                best = index
                break
            rank = rank if tightly else -rank
            if best < 0 or rank > best_rank:
                best, best_rank = index, rank
        if best < 0:
            break  # it ran in another's break, which the profile goes on to check
        if holders[best].activity >= 0 and not _link(chains, holders[best].activity, activity):
            return False
        taken = min(wanted, holders[best].amount)
        wanted, holders[best].amount = wanted - taken, holders[best].amount - taken
        if holders[best].amount == 0:
            count -= 1
            holders[best] = holders[count]
    holders[count] = Holder(activity, use.amount - wanted)
    chains.holder_count[use.resource] = count + (wanted < use.amount)
    return True


cdef bint _link(Chains* chains, int first, int second) noexcept nogil:
    cdef State* state = chains.state
    cdef const Task* before = &state.tasks.tasks[first]
    cdef Edge edge = Edge(before.finish, state.tasks.tasks[second].start, before.offset, TRUE)
    if chains.last_successor[first] == second:
        return True
    chains.last_successor[first] = second
    return (
        _has_room(state, edge.source)
        and _has_room(state, edge.target ^ 1)
        and add_edge(&state.edges, edge)
    )


cdef inline bint _has_room(const State* state, int variable) noexcept nogil:
    """For one more edge, besides those of the orders that are still to be decided."""
    cdef const EdgeList* holding = &state.edges.holding[variable]
    return holding.size + state.edges.undecided[variable].size < holding.room
