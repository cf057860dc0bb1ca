from libc.stdint cimport int64_t, uint8_t

from rcpsp._core.data.arena cimport Arena
from rcpsp._core.learning.state cimport State


cdef struct Use:
    int resource
    int64_t amount


cdef struct Holder:
    int activity  # -1 for the units that nobody has held yet
    int64_t amount


cdef struct Chains:
    State* state
    int resources
    Use* uses  # by mode
    int* first_use  # (modes + 1,)
    int64_t* capacity  # (resources,) the highest
    Holder* holders  # by resource: who held its units last
    int* first_holder  # (resources,)
    int* holder_count  # (resources,)
    int* last_successor  # (size,) of each activity, among the edges made
    # The schedule.
    int* start  # (size,)
    int* finish
    int* mode
    int* order  # the activities by start


cdef int allocate_chains(Chains* chains, constraints, State* state, Arena arena) except -1
cdef void read_schedule(Chains* chains, const int* values) noexcept nogil
cdef bint keep_order(Chains* chains, const uint8_t* is_free, bint tightly) noexcept nogil
