"""The parallel scheme, for plain projects: at each finish, start whatever fits, in list order.

It never leaves a resource idle that a ready activity could use. That can miss the optimum, but
it packs scarce resources more tightly than the serial scheme does from the same list.
"""

from libc.stdint cimport uint64_t
from libc.string cimport memcpy, memset

from rcpsp._core.headers cimport lowest_bit
from rcpsp._core.problem cimport NEVER, Layout, Network, Time
from rcpsp._core.profile cimport fits_words


cdef void decode_parallel(const Problem* problem, Workspace* work, Plan* plan) noexcept nogil:
    """One pass, which leaves the list in the order of the starts. The layout must have one word."""
    cdef Layout layout = problem.layout
    cdef const Network* network = &problem.network[plan.backward]
    cdef const Network* onward = &problem.network[not plan.backward]
    cdef int size = problem.size, groups = (problem.size + 63) // 64
    cdef int* by_rank = work.spare_list
    cdef int* rank = work.ranks
    cdef int* waiting = work.waiting
    cdef int* running = work.running
    cdef uint64_t* ready = work.ready  # a bit for each rank
    cdef uint64_t bits, bit, free = layout.capacities[0]
    cdef Time now = 0, soonest
    cdef int position, activity, other, index, group, kept, started = 0, active = 0

    memcpy(by_rank, plan.order, size * sizeof(int))
    memset(ready, 0, groups * sizeof(uint64_t))
    for position in range(size):
        activity = by_rank[position]
        rank[activity] = position
        waiting[activity] = network.first[activity + 1] - network.first[activity]
        ready[position >> 6] |= <uint64_t>(waiting[activity] == 0) << (position & 63)

    while started < size or active:
        for group in range(groups):
            bits = ready[group]
            while bits:
                bit = bits & (~bits + 1)
                activity = by_rank[64 * group + lowest_bit(bits)]
                bits ^= bit
                if fits_words(&layout, 1, &free, plan.mode[activity]):
                    free -= layout.needs[plan.mode[activity]]
                    ready[group] ^= bit
                    plan.start[activity] = now
                    plan.finish[activity] = now + problem.duration[plan.mode[activity]]
                    plan.order[started] = running[active] = activity
                    started += 1
                    active += 1

        soonest = NEVER
        for position in range(active):
            soonest = min(soonest, plan.finish[running[position]])
        now, kept = soonest, 0
        for position in range(active):
            activity = running[kept] = running[position]
            if plan.finish[activity] > now:
                kept += 1
                continue
            free += layout.needs[plan.mode[activity]]
            for index in range(onward.first[activity], onward.first[activity + 1]):
                other = onward.links[index].other
                waiting[other] -= 1
                if waiting[other] == 0:
                    ready[rank[other] >> 6] |= 1ULL << (rank[other] & 63)
        active = kept
    plan.makespan, plan.settled = now, True
