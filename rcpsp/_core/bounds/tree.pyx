"""A search of all schedules within the domains, for a plain project with one mode an activity.

Activities are placed in the order of their starts, each as early as it can go. Capacity then only
comes free after the last start, so the activities that run at that time are the whole profile.
"""

from rcpsp._core.bounds.cutsets cimport forget, remember, rules_out
from rcpsp._core.bounds.domains cimport Span
from rcpsp._core.data.problem cimport NEVER, Network, Problem
from rcpsp._core.profile.free_capacity cimport fits_words
from rcpsp._core.search.ranking cimport rank


cdef enum:
    MOST_REMEMBERED = 1 << 22  # words


cdef int allocate_tree(
    Tree* tree, Domains* domains, const Surrogate* surrogate, bint backward, Arena arena
) except -1:
    """The layout must have one word."""
    cdef int activity, size = domains.problem.size
    cdef Cutsets* cutsets = &tree.cutsets
    tree.domains, tree.surrogate, tree.backward = domains, surrogate, backward
    tree.earliest, tree.latest = arena.longs(size), arena.longs(size)
    tree.deadline, tree.finish = arena.doubles(size), arena.longs(size)
    tree.waiting, tree.by_deadline = arena.ints(size), arena.ints(size)
    tree.running = <int*>arena.reserve((size + 1) * size, sizeof(int))
    tree.branches = <Branch*>arena.reserve(size * size, sizeof(Branch))
    for activity in range(size):
        tree.by_deadline[activity] = activity
    cutsets.groups, cutsets.bits = (size + 63) // 64, 4
    cutsets.room = min(max(domains.effort // 32, 1), <int64_t>MOST_REMEMBERED)
    while 64 << cutsets.bits < cutsets.room:
        cutsets.bits += 1
    cutsets.first, cutsets.used = arena.ints(1 << cutsets.bits), 1
    cutsets.entries = <uint64_t*>arena.reserve(cutsets.room, 8)
    tree.placed = <uint64_t*>arena.longs(cutsets.groups)
    return 0


cdef void reset_tree(Tree* tree) noexcept nogil:
    """Start again, from the domains as they are now."""
    cdef const Problem* problem = tree.domains.problem
    cdef const Network* network = &problem.network[tree.backward]
    cdef const Span* span
    cdef Time end = tree.domains.end
    cdef int activity
    forget(&tree.cutsets)
    tree.domains.effort -= problem.size * problem.size + (1 << tree.cutsets.bits) // 8
    for activity in range(problem.size):
        span = &tree.domains.spans[activity]
        tree.earliest[activity] = end - span.latest_finish if tree.backward else span.earliest_start
        tree.latest[activity] = end - span.earliest_finish if tree.backward else span.latest_start
        tree.deadline[activity] = tree.latest[activity] + problem.duration[activity]
        tree.waiting[activity] = network.first[activity + 1] - network.first[activity]
    rank(tree.by_deadline, problem.size, 1, tree.deadline)


cdef Verdict explore(Tree* tree, int64_t effort) noexcept nogil:
    """Whether a schedule exists. After UNDECIDED, another call soon gets back to where this was."""
    tree.pause = max(tree.domains.effort - effort, 0)
    return _complete(tree, 0, 0, 0, 0)


cdef Verdict _complete(Tree* tree, int depth, Time time, int count, int refuted) noexcept nogil:
    """Place the rest from `time` on, beside the `count` activities that are running.

    The first `refuted` branches of the level above have failed.
    """
    cdef const Problem* problem = tree.domains.problem
    cdef const int* running = tree.running + depth * problem.size
    cdef Branch* branches = tree.branches + depth * problem.size
    cdef Verdict verdict
    cdef int index, last, first = 0
    if depth == problem.size:
        return POSSIBLE
    if tree.domains.effort <= tree.pause:
        return UNDECIDED
    tree.domains.effort -= 60
    last = _list_branches(tree, time, running, count, branches, refuted)
    while first < last and branches[first].needless:
        first += 1
    if first == last or rules_out(
        &tree.cutsets, tree.placed, branches[first].start, tree.finish, &tree.domains.effort
    ) or not _has_energy(tree, branches[first].start):
        return IMPOSSIBLE
    for index in range(first, last):
        verdict = _follow(tree, depth, index, count)
        if verdict != IMPOSSIBLE:
            return verdict
    remember(&tree.cutsets, tree.placed, time, tree.finish, running, count)
    return IMPOSSIBLE


cdef inline bint _has_energy(const Tree* tree, Time time) noexcept nogil:
    """Whether the made-up resource has room, by each deadline, for the work that is due."""
    cdef const Problem* problem = tree.domains.problem
    cdef const int64_t* demand = tree.surrogate.demand
    cdef double work = 0, capacity = tree.surrogate.capacity * (1 + 1e-9)
    cdef Time left
    cdef int index, activity
    tree.domains.effort -= 3 * problem.size
    for index in range(problem.size):
        activity = tree.by_deadline[index]
        left = problem.duration[activity]
        if tree.waiting[activity] < 0:
            left = tree.finish[activity] - time
        if left > 0:
            work += <double>demand[activity] * left
            if work > capacity * (tree.deadline[activity] - time):
                return False
    return True


cdef inline int _list_branches(
    const Tree* tree, Time time, const int* running, int count, Branch* branches, int refuted
) noexcept nogil:
    """The activities that may come next, soonest first; none if one of them is too late.

    None needs to come next that would start after another could have finished. One
    that failed a level above, and still fits at once, could be shifted back to where it failed.
    """
    cdef const Problem* problem = tree.domains.problem
    cdef const Network* network = &problem.network[tree.backward]
    cdef uint64_t free, now_free = problem.layout.capacities[0]
    cdef Time start, last_start = NEVER
    cdef int activity, index, hole, found = 0
    cdef bint needless
    for index in range(count):
        now_free -= problem.layout.needs[running[index]]
    tree.domains.effort -= problem.size
    for activity in range(problem.size):
        if tree.waiting[activity]:
            continue
        tree.domains.effort -= 40
        start, free, index = max(time, tree.earliest[activity]), now_free, 0
        while not fits_words(&problem.layout, 1, &free, activity):
            free += problem.layout.needs[running[index]]
            start = max(start, tree.finish[running[index]])
            index += 1
        for index in range(network.first[activity], network.first[activity + 1]):
            start = max(start, tree.finish[network.links[index].other])
        if start > tree.latest[activity]:
            return 0
        last_start = min(
            last_start, tree.latest[activity], start + max(problem.duration[activity] - 1, 0)
        )
        hole, needless = found, False
        for index in range(refuted if start == time else 0):
            needless |= branches[index - problem.size].activity == activity
        while hole and branches[hole - 1].start > start - needless:
            branches[hole] = branches[hole - 1]
            hole -= 1
        branches[hole] = Branch(start, activity, needless)
        found += 1
    while found and branches[found - 1].start > last_start:
        found -= 1
    return found


cdef inline Verdict _follow(Tree* tree, int depth, int choice, int count) noexcept nogil:
    cdef const Problem* problem = tree.domains.problem
    cdef Branch branch = tree.branches[depth * problem.size + choice]
    cdef const int* before = tree.running + depth * problem.size
    cdef int* running = <int*>before + problem.size
    cdef int index, activity = branch.activity, kept = 0
    cdef Time finish = branch.start + problem.duration[activity]
    cdef Verdict verdict
    for index in range(count):
        running[kept] = before[index]
        kept += tree.finish[before[index]] > branch.start
    index = kept
    while index and tree.finish[running[index - 1]] > finish:
        running[index] = running[index - 1]
        index -= 1
    running[index] = activity

    _mark(tree, activity, finish, -1)
    verdict = _complete(tree, depth + 1, branch.start, kept + 1, choice)
    _mark(tree, activity, 0, 1)
    return verdict


cdef inline void _mark(Tree* tree, int activity, Time finish, int step) noexcept nogil:
    cdef const Network* onward = &tree.domains.problem.network[not tree.backward]
    cdef int index
    tree.finish[activity] = finish
    tree.placed[activity >> 6] ^= 1ULL << (activity & 63)
    tree.waiting[activity] += step
    for index in range(onward.first[activity], onward.first[activity + 1]):
        tree.waiting[onward.links[index].other] += step
