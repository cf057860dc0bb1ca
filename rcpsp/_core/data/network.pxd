from libc.stdint cimport int64_t

from rcpsp._core.data.arena cimport Arena
from rcpsp._core.data.problem cimport NEVER, Link, Network, Problem, Time
from rcpsp._core.data.working_time cimport Clock, clock_finish, clock_worked


cdef struct Earliest:
    # The earliest start and the earliest finish that an activity's links and time limits allow.
    Time start
    Time finish


cdef inline Earliest earliest_of(
    const Problem* problem, bint backward, Time mirror, int activity,
    const Time* start, const Time* finish,
) noexcept nogil:
    """Backward, time 0 is the real time `mirror`, so a deadline acts as a release."""
    cdef const Network* network = &problem.network[backward]
    cdef Earliest earliest = Earliest(problem.release[activity], -NEVER)
    if backward:
        earliest.start = max(0, mirror - problem.deadline[activity])
        earliest.finish = mirror - problem.latest_start[activity]
    _follow(network.links, network.first + activity, backward, mirror, start, finish, &earliest)
    return earliest


cdef inline void hold_to_maxima(
    const Problem* problem, bint backward, Time mirror, int activity,
    const Time* start, const Time* finish, Earliest* earliest,
) noexcept nogil:
    """Raise `earliest` so that no other activity is more than a maximum lag after this one."""
    cdef const Network* network = &problem.network[backward]
    _follow(
        network.maxima, network.first_maximum + activity, backward, mirror, start, finish, earliest
    )


cdef inline Time across(const Link* link, bint backward, Time mirror, Time time) noexcept nogil:
    """The earliest time that a link allows, if the other activity's end is at `time`."""
    cdef Clock clock = Clock(link.working, backward, mirror)
    return clock_finish(&clock, clock_worked(&clock, time) + link.lag)


cdef inline Clock clock_of_mode(
    const Problem* problem, int mode, bint backward, Time mirror
) noexcept nogil:
    cdef Clock clock = Clock(NULL, backward, mirror)
    if problem.timetable[mode] >= 0:
        clock.working = problem.timetables + problem.timetable[mode]
    return clock


cdef inline Time first_finish(const Clock* clock, Earliest earliest) noexcept nogil:
    """`earliest.finish` in working time: a finish is the end of a working period."""
    return clock_worked(clock, earliest.finish - 1) + 1 if earliest.finish > 0 else -NEVER


cdef inline void _follow(
    const Link* links, const int* first, bint backward, Time mirror, const Time* start,
    const Time* finish, Earliest* earliest,
) noexcept nogil:
    cdef Time* ends = <Time*>earliest
    cdef const Link* link
    cdef Time time
    cdef int index
    for index in range(first[0], first[1]):
        link = &links[index]
        time = across(link, backward, mirror, (finish if link.from_finish else start)[link.other])
        ends[link.to_finish] = max(ends[link.to_finish], time)


cdef int build_networks(
    Problem* problem, Arena arena, const int64_t* links, int count, const int64_t* max_links,
    int max_count,
) except -1
cdef Time longest_paths(
    const Problem* problem, bint backward, Time mirror, const int* mode, Time* start, Time* finish
) noexcept nogil
