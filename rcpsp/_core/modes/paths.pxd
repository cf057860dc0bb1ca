# All paths through the links at once, as the sum of an exponential of their lengths.
#
# The sum over the paths through an activity is a product of what leads to it and what follows it.
# A sweep in topological order builds the first, and has the second from the sweep before, which
# went the other way. So it knows exactly what a change of duration does to the whole sum.
#
# Every link counts as one from a finish to a start. Many paths that are nearly the longest
# count for more than one that is, which suits a schedule: resources will delay some of them.

from rcpsp._core.data.arena cimport Arena
from rcpsp._core.data.problem cimport Link, Network, Problem
from rcpsp._core.search.arithmetic cimport clipped, growth


cdef enum:
    MOST_EXPONENT = 150  # of any path, which leaves a double room for the number of paths


cdef struct Paths:
    const Problem* problem
    double rate  # of the exponential
    double* of_mode  # (modes,) the factors on a path
    double* of_release  # (size,)
    double* of_link[2]  # by direction, as `Network.links`
    double* ending[2]  # (size,) by direction, the sum over the paths that end with an activity
    double* finish  # (size,) the longest of those, in the last sweep's direction


cdef struct Arrival:
    # The paths that lead to an activity's start.
    double total
    double longest


cdef inline int allocate_paths(
    Paths* paths, const Problem* problem, Arena arena, double sharpness
) except -1:
    cdef const Network* network
    cdef int activity, index, backward
    cdef double mean = 1e-9, longest = 1
    paths.problem, paths.finish = problem, arena.doubles(problem.size)
    paths.of_mode, paths.of_release = arena.doubles(problem.modes), arena.doubles(problem.size)
    for backward in range(2):
        paths.ending[backward] = arena.doubles(problem.size)
        paths.of_link[backward] = arena.doubles(problem.network[0].first[problem.size])
    for activity in problem.network[0].order[:problem.size]:
        mean += 0.5 * (problem.shortest[activity] + problem.longest[activity]) / problem.size
        paths.finish[activity] = arrival(paths, False, activity).longest + problem.longest[activity]
        longest = max(longest, paths.finish[activity])
    paths.rate = min(sharpness / mean, MOST_EXPONENT / longest)

    for index in range(problem.modes):
        paths.of_mode[index] = _factor(paths, problem.duration[index])
    for activity in range(problem.size):
        paths.of_release[activity] = _factor(paths, problem.release[activity])
    for backward in range(2):
        network = &problem.network[backward]
        for index in range(network.first[problem.size]):
            paths.of_link[backward][index] = _factor(paths, network.links[index].lag)
    return 0


cdef inline Arrival arrival(const Paths* paths, bint backward, Py_ssize_t activity) noexcept nogil:
    cdef const Network* network = &paths.problem.network[backward]
    cdef Arrival found = Arrival(1, 0)
    cdef const Link* link
    cdef Py_ssize_t index
    if not backward:
        found = Arrival(paths.of_release[activity], paths.problem.release[activity])
    for index in range(network.first[activity], network.first[activity + 1]):
        link = &network.links[index]
        found.total += paths.ending[backward][link.other] * paths.of_link[backward][index]
        found.longest = max(found.longest, paths.finish[link.other] + link.lag)
    found.total = min(found.total, 1e150)
    return found


cdef inline double _factor(const Paths* paths, double length) noexcept nogil:
    cdef double factor = growth(clipped(paths.rate * length, -MOST_EXPONENT, MOST_EXPONENT) / 16)
    cdef int _squaring
    for _squaring in range(4):
        factor *= factor
    return factor
