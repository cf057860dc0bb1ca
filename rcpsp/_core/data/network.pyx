"""The precedence network in both directions, and its longest paths.

The backward network is the forward one with every link turned round, so one loop serves passes in
either direction. `links` is (count, COLUMNS), as in `Arrays.links`; `Network` in problem.pxd
describes what is built from it.
"""

from rcpsp._core.data.working_time cimport clock_start


cdef enum:
    # The columns of the array of links.
    PREDECESSOR, SUCCESSOR, FROM_FINISH, TO_FINISH, LAG, TIMETABLE, COLUMNS


cdef int build_networks(
    Problem* problem, Arena arena, const int64_t* links, int count, const int64_t* max_links,
    int max_count,
) except -1:
    cdef int backward
    cdef Network* network
    for backward in range(2):
        network = &problem.network[backward]
        network.first = arena.ints(problem.size + 1)
        network.links = _group_links(problem, arena, links, count, backward, False, network.first)
        network.first_maximum = arena.ints(problem.size + 1)
        network.maxima = _group_links(
            problem, arena, max_links, max_count, backward, True, network.first_maximum
        )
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

    If `mode` is NULL, they are bounds that hold for every choice of modes. Maximum lags are left
    out. Backward from a `mirror` of 0, no timetable has a break.
    """
    cdef int activity, option, first, end
    cdef Time duration, begun, last_period, last = 0
    cdef Earliest earliest
    cdef Clock clock
    for activity in problem.network[backward].order[:problem.size]:
        earliest = earliest_of(problem, backward, mirror, activity, start, finish)
        first = problem.first_mode[activity] if mode == NULL else mode[activity]
        end = problem.first_mode[activity + 1] if mode == NULL else first + 1
        start[activity] = finish[activity] = NEVER
        for option in range(first, end):
            clock = clock_of_mode(problem, option, backward, mirror)
            duration, last_period = problem.duration[option], first_finish(&clock, earliest)
            begun = clock_worked(&clock, earliest.start)
            if not problem.preemptive[activity] or duration < 2:
                begun = max(begun, last_period - duration)
            last_period = max(last_period, begun + duration)
            start[activity] = min(start[activity], clock_start(&clock, begun))
            finish[activity] = min(finish[activity], clock_finish(&clock, last_period))
        last = max(last, finish[activity])
    return last


cdef Link* _group_links(
    const Problem* problem, Arena arena, const int64_t* rows, int count, bint backward,
    bint maxima, int* first,
) except NULL:
    """The links by the activity that they bound, with the start of each one's group in `first`."""
    cdef Link* links = <Link*>arena.take(count, sizeof(Link))
    cdef bint turned = backward != maxima
    cdef int holder = PREDECESSOR if turned else SUCCESSOR
    cdef Py_ssize_t index
    cdef const int64_t* row
    cdef Link* link
    for index in range(count):
        first[rows[index * COLUMNS + holder]] += 1
    for index in range(problem.size):
        first[index + 1] += first[index]
    for index in reversed(range(count)):
        row = rows + index * COLUMNS
        first[row[holder]] -= 1
        link = &links[first[row[holder]]]
        link.other = <int>row[SUCCESSOR if turned else PREDECESSOR]
        link.from_finish = row[TO_FINISH if turned else FROM_FINISH] != backward
        link.to_finish = row[FROM_FINISH if turned else TO_FINISH] != backward
        link.lag = -row[LAG] if maxima else row[LAG]
        if row[TIMETABLE] >= 0:
            link.working = problem.timetables + row[TIMETABLE]
    return links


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
    cdef double* lags = arena.doubles(network.first[size] + size)
    cdef int activity, index, count, end = 0
    network.leading = arena.ints(4 * <size_t>size + 4)
    network.first_further = arena.ints(size + 2)
    network.further = arena.ints(2 * (network.first[size] + <size_t>size))
    network.leading_lag = arena.doubles(4 * <size_t>size + 4)
    network.further_lag = <double*>arena.reserve(2 * (network.first[size] + <size_t>size), 8)
    for activity in range(size + 1):
        count = 0
        if activity < size:
            for index in range(network.first[activity], network.first[activity + 1]):
                listed[count], lags[count] = network.links[index].other, network.links[index].lag
                count += 1
        else:
            for index in range(size):
                listed[count], lags[count] = index, 0
                count += onward.first[index] == onward.first[index + 1]
        for index in range(4):
            network.leading[4 * activity + index] = listed[index] if index < count else size
            network.leading_lag[4 * activity + index] = lags[index] if index < count else 0
        for index in range(4, (count + 3) // 8 * 8 + 4):
            network.further[end] = listed[index] if index < count else size
            network.further_lag[end] = lags[index] if index < count else 0
            end += 1
        network.first_further[activity + 1] = end
    return 0
