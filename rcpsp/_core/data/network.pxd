from libc.stdint cimport int64_t

from rcpsp._core.data.arena cimport Arena
from rcpsp._core.data.problem cimport NEVER, Link, Network, Problem, Time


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
    cdef const Link* link
    cdef Time[2] ends
    cdef int index
    if backward:
        ends[0] = max(0, mirror - problem.deadline[activity])
        ends[1] = mirror - problem.latest_start[activity]
    else:
        ends[0], ends[1] = problem.release[activity], -NEVER
    for index in range(network.first[activity], network.first[activity + 1]):
        link = &network.links[index]
        ends[link.to_finish] = max(
            ends[link.to_finish], (finish if link.from_finish else start)[link.other] + link.lag
        )
    return Earliest(ends[0], ends[1])


cdef int build_networks(Problem* problem, Arena arena, const int64_t* links, int count) except -1
cdef Time longest_paths(
    const Problem* problem, bint backward, Time mirror, const int* mode, Time* start, Time* finish
) noexcept nogil
