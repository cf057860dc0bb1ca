# For each amount of a resource, the set of the ranks that need more than that.
#
# The test of what fits is then a union of one set for each resource. Small amounts are their own
# level. Otherwise a level is the number of distinct demands up to the amount, found by bisection.

from libc.stdint cimport int64_t, uint8_t

from rcpsp._core.data.arena cimport Arena


cdef enum:
    MOST_DIRECT = 255


cdef struct Levels:
    int64_t top  # the highest level, whose set is empty
    const int64_t* amounts  # (top,) the distinct ones, rising; NULL if amounts are levels
    const int64_t* by_mode  # what each needs, `step` apart
    Py_ssize_t step
    uint8_t* sets  # (top + 1,)


cdef int measure_levels(
    Levels* levels, Arena arena, const int64_t* by_mode, Py_ssize_t step, int modes
) except -1
cdef void fill_levels(Levels* levels, const int* rank, int modes, Py_ssize_t length) noexcept nogil


cdef inline Py_ssize_t level_of(const Levels* levels, int64_t amount) noexcept nogil:
    cdef Py_ssize_t half, level = 0, count = levels.top + 1
    if levels.amounts == NULL:
        return min(max(amount, 0), levels.top)
    while count > 1:
        half = count >> 1
        level += half if levels.amounts[level + half - 1] <= amount else 0
        count -= half
    return level


cdef inline const uint8_t* needing_more(
    const Levels* levels, int64_t amount, Py_ssize_t length
) noexcept nogil:
    return levels.sets + level_of(levels, amount) * length
