"""Building the sets of `Levels`. `rank` is (modes,), and a set has `length` bytes."""

from libc.string cimport memset

from rcpsp._core.beam.sets cimport add_member, unite


cdef int measure_levels(
    Levels* levels, Arena arena, const int64_t* by_mode, Py_ssize_t step, int modes
) except -1:
    """Everything but `sets`, for which the caller finds room."""
    cdef int mode
    cdef int64_t* amounts
    levels.by_mode, levels.step = by_mode, step
    for mode in range(modes):
        levels.top = max(levels.top, by_mode[mode * step])
    if levels.top > MOST_DIRECT:
        distinct = sorted({by_mode[mode * step] for mode in range(modes)} - {0})
        levels.top = len(distinct)
        levels.amounts = amounts = arena.longs(levels.top)
        for mode in range(levels.top):
            amounts[mode] = distinct[mode]
    return 0


cdef void fill_levels(Levels* levels, const int* rank, int modes, Py_ssize_t length) noexcept nogil:
    cdef Py_ssize_t mode, level
    cdef uint8_t* members
    memset(levels.sets, 0, (levels.top + 1) * length)
    for mode in range(modes if levels.top else 0):
        level = level_of(levels, levels.by_mode[mode * levels.step])
        add_member(levels.sets + (level - 1 if level else levels.top) * length, rank[mode])
    memset(levels.sets + levels.top * length, 0, length)
    for level in reversed(range(levels.top)):
        members = levels.sets + level * length
        unite(members, members, members + length, length)
