# What "y is at least `lag` working periods after x" means for the bounds of x and y.
#
# A lower bound of x gives one of y by a map that never falls, its image. In the mirror, a lower
# bound of -y gives one of -x, and each of the two maps is the other's inverse. Without a
# timetable (-1) both add the lag.

from libc.stdint cimport int64_t

from rcpsp._core.learning.trail cimport FAR

cdef struct Timetables:
    int count

cdef inline int64_t work_before(const Timetables* timetables, int timetable, int64_t time) noexcept nogil:
    return time

cdef inline int64_t working_period(const Timetables* timetables, int timetable, int64_t time) noexcept nogil:
    return time


cdef struct Distance:
    int timetable
    int lag
    bint mirrored


cdef inline int work_until(const Timetables* timetables, int timetable, int time) noexcept nogil:
    """The working periods before `time`. Those before 0 all work, and count as negative."""
    return time if timetable < 0 or time <= 0 else work_before(timetables, timetable, time)


cdef inline int period_of(const Timetables* timetables, int timetable, int work) noexcept nogil:
    """The working period that has so many before it."""
    if timetable < 0 or work < 0:
        return work
    return min(working_period(timetables, timetable, work), FAR - 2)


cdef inline int image(const Timetables* timetables, Distance distance, int bound) noexcept nogil:
    cdef int timetable = distance.timetable
    if timetable < 0:
        return bound + distance.lag
    if distance.mirrored:
        bound = work_until(timetables, timetable, -bound) - distance.lag
        return -period_of(timetables, timetable, bound)
    bound = work_until(timetables, timetable, bound) + distance.lag
    return period_of(timetables, timetable, bound - 1) + 1


cdef inline int preimage(const Timetables* timetables, Distance distance, int bound) noexcept nogil:
    """The lowest bound whose image reaches `bound`."""
    distance.mirrored = not distance.mirrored
    return 1 - image(timetables, distance, 1 - bound)


cdef inline int next_break(const Timetables* timetables, int timetable, int time) noexcept nogil:
    """The first period after a working one that does not work."""
    return FAR


cdef inline bint works_throughout(
    const Timetables* timetables, int timetable, int begin, int end
) noexcept nogil:
    cdef int before = work_until(timetables, timetable, begin)
    return work_until(timetables, timetable, end) - before == end - begin
