"""The precedence network in both directions, and its longest paths.

The backward network is the forward one with every link turned round, so one loop serves passes in
either direction. `links` is (count, COLUMNS), as in `Arrays.links`; `Network` in problem.pxd
describes what is built from it.
"""

cdef enum:
    # The columns of the array of links.
    PREDECESSOR, SUCCESSOR, FROM_FINISH, TO_FINISH, LAG, COLUMNS


cdef int build_networks(Problem* problem, Arena arena, const int64_t* links, int count) except -1:
    cdef int backward
    cdef Network* network
    for backward in range(2):
        _group_links(problem, backward, arena, links, count)
    for backward in range(2):
        network = &problem.network[backward]
        _sort_topologically(problem, backward, arena)
        _pad(problem, backward, arena)
        network.head_start = arena.longs(problem.size)
        network.head_finish = arena.longs(problem.size)
        longest_paths(problem, backward, 0, NULL, network.head_start, network.head_finish)
    return 0


cdef Time longest_paths(
    const Problem* problem, bint backward, Time mirror, const int* mode, Time* start, Time* finish
) noexcept nogil:
    """The earliest times with unlimited resources, and the last of them.

    If `mode` is NULL, they are bounds that hold for every choice of modes.
    """
    cdef int position, activity
    cdef Time shortest, longest, last = 0
    cdef Earliest earliest
    for position in range(problem.size):
        activity = problem.network[backward].order[position]
        if mode == NULL:
            shortest, longest = problem.shortest[activity], problem.longest[activity]
        else:
            shortest = longest = problem.duration[mode[activity]]
        earliest = earliest_of(problem, backward, mirror, activity, start, finish)
        if not problem.preemptive[activity] or longest < 2:
            earliest.start = max(earliest.start, earliest.finish - longest)
        start[activity] = earliest.start
        finish[activity] = max(earliest.finish, earliest.start + shortest)
        last = max(last, finish[activity])
    return last


cdef int _group_links(
    Problem* problem, bint backward, Arena arena, const int64_t* links, int count
) except -1:
    cdef Network* network = &problem.network[backward]
    cdef int holder = PREDECESSOR if backward else SUCCESSOR
    cdef Py_ssize_t index
    cdef const int64_t* row
    cdef Link* link
    network.first = arena.ints(problem.size + 1)
    network.links = <Link*>arena.take(count, sizeof(Link))
    for index in range(count):
        network.first[links[index * COLUMNS + holder]] += 1
    for index in range(problem.size):
        network.first[index + 1] += network.first[index]
    for index in reversed(range(count)):
        row = links + index * COLUMNS
        network.first[row[holder]] -= 1
        link = &network.links[network.first[row[holder]]]
        if backward:
            link[0] = Link(<int>row[SUCCESSOR], not row[TO_FINISH], not row[FROM_FINISH], row[LAG])
        else:
            link[0] = Link(<int>row[PREDECESSOR], row[FROM_FINISH], row[TO_FINISH], row[LAG])
    return 0


cdef int _sort_topologically(Problem* problem, bint backward, Arena arena) except -1:
    cdef Network* network = &problem.network[backward]
    cdef const Network* onward = &problem.network[not backward]
    cdef int* waiting = arena.ints(problem.size)
    cdef int position, activity, index, other, count = 0
    network.order = arena.ints(problem.size)
    for activity in range(problem.size):
        waiting[activity] = network.first[activity + 1] - network.first[activity]
        if waiting[activity] == 0:
            network.order[count] = activity
            count += 1
    for position in range(problem.size):
        activity = network.order[position]
        for index in range(onward.first[activity], onward.first[activity + 1]):
            other = onward.links[index].other
            waiting[other] -= 1
            if waiting[other] == 0:
                network.order[count] = other
                count += 1
    return 0


cdef int _pad(Problem* problem, bint backward, Arena arena) except -1:
    cdef Network* network = &problem.network[backward]
    cdef const Network* onward = &problem.network[not backward]
    cdef int size = problem.size
    cdef int* listed = arena.ints(network.first[size] + size)
    cdef int activity, index, count, end = 0
    network.leading = arena.ints(4 * <size_t>size + 4)
    network.first_further = arena.ints(size + 2)
    network.further = arena.ints(2 * (network.first[size] + <size_t>size))
    for activity in range(size + 1):
        count = 0
        if activity < size:
            for index in range(network.first[activity], network.first[activity + 1]):
                listed[count] = network.links[index].other
                count += 1
        else:
            for index in range(size):
                listed[count] = index
                count += onward.first[index] == onward.first[index + 1]
        for index in range(4):
            network.leading[4 * activity + index] = listed[index] if index < count else size
        for index in range(4, (count + 3) // 8 * 8 + 4):
            network.further[end] = listed[index] if index < count else size
            end += 1
        network.first_further[activity + 1] = end
    return 0
