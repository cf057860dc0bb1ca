# Partial schedules that could not be completed (the cutset rule of Demeulemeester and Herroelen).
#
# One of them rules out any other that has placed the same activities, may place the next one no
# sooner, and frees nothing sooner.

from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy, memset

from rcpsp._core.data.problem cimport Time


cdef enum:
    ACTIVITY_BITS = 8
    MOST_IN_A_TREE = 1 << ACTIVITY_BITS  # activities
    # The words of an entry. The set of placed activities follows, then a word for each that runs.
    NEXT = 0
    TIME = 1
    RUNNING = 2
    HEAD = 3


cdef struct Cutsets:
    Py_ssize_t groups  # of 64 activities, in a set
    int bits
    int* first  # (1 << bits,) entries by the hash of their set; 0 for none
    uint64_t* entries
    Py_ssize_t used
    Py_ssize_t room


cdef inline void forget(Cutsets* cutsets) noexcept nogil:
    if cutsets.used != 1:
        memset(cutsets.first, 0, sizeof(int) << cutsets.bits)
    cutsets.used = 1


cdef inline bint rules_out(
    const Cutsets* cutsets, const uint64_t* placed, Time time, const Time* finish, int64_t* effort
) noexcept nogil:
    cdef Py_ssize_t index, at = _chain(cutsets, placed)[0]
    cdef const uint64_t* entry
    cdef uint64_t word, differs
    while at:
        entry = cutsets.entries + at
        at, differs = entry[NEXT], <Time>entry[TIME] > time
        for index in range(cutsets.groups):
            differs |= entry[HEAD + index] ^ placed[index]
        for index in range(0 if differs else <Py_ssize_t>entry[RUNNING]):
            word = entry[HEAD + cutsets.groups + index]
            differs |= <Time>(word >> ACTIVITY_BITS) > max(time, finish[word % MOST_IN_A_TREE])
        effort[0] -= 30
        if not differs:
            return True
    return False


cdef inline void remember(
    Cutsets* cutsets, const uint64_t* placed, Time time, const Time* finish,
    const int* running, int count,
) noexcept nogil:
    """A full table takes no more."""
    cdef uint64_t* entry = cutsets.entries + cutsets.used
    cdef int* chain = _chain(cutsets, placed)
    cdef int index, activity
    if cutsets.used + HEAD + cutsets.groups + count > cutsets.room:
        return
    entry[NEXT], entry[TIME], entry[RUNNING] = chain[0], time, count
    memcpy(entry + HEAD, placed, 8 * cutsets.groups)
    for index in range(count):
        activity = running[index]
        entry[HEAD + cutsets.groups + index] = finish[activity] << ACTIVITY_BITS | activity
    chain[0] = <int>cutsets.used
    cutsets.used += HEAD + cutsets.groups + count


cdef inline int* _chain(const Cutsets* cutsets, const uint64_t* placed) noexcept nogil:
    cdef uint64_t key = 0
    cdef Py_ssize_t index
    for index in range(cutsets.groups):
        key = (key ^ key >> 32 ^ placed[index]) * 0x9E3779B97F4A7C15ULL
    return cutsets.first + (key >> (64 - cutsets.bits))
