# What the partial schedules of one sweep share: the project in the sweep's direction and order.
#
# Each mode is an item, and items are tried in the order of their ranks. `Set` marks an array of
# sets of ranks, as in sets.pxd.

from libc.stdint cimport int64_t, uint8_t, uint16_t, uint32_t, uint64_t

from rcpsp._core.beam.levels cimport Levels
from rcpsp._core.data.arena cimport Arena
from rcpsp._core.data.problem cimport Problem, Time, mode_count

ctypedef uint8_t Set


cdef enum:
    FEW_RESOURCES = 4  # whose levels share a word, 16 bits each


cdef struct Item:
    double worth  # of each period that it runs
    double urgency  # more of that, in proportion to the pressure at the time
    double bonus  # worth, for starting it at all
    double urgency_bonus
    Time lead  # from its start until a successor may start, at most its duration
    uint64_t needs  # with few resources: how many 8 bytes it moves down each one's levels
    uint32_t key
    uint16_t mode
    uint16_t activity
    Time duration


cdef struct Budget:
    # As budgets.pxd explains.
    double price
    double stiffness
    double fine  # for each unit that is sure to be overspent
    double start  # the deviation of an empty schedule
    int64_t spare  # beyond the cheapest modes


cdef struct Step:
    int previous
    int mode


cdef struct Timing:
    # Of a step, in a project with lags or releases.
    Time start
    Time finish
    Time reach  # from then on, neither this step nor an earlier one holds a successor back


cdef struct Change:
    # Of the capacities.
    Time time
    Time next_rise  # the first later time at which some capacity grows
    const int64_t* capacities


cdef struct Context:
    const Problem* problem
    bint backward
    Time mirror
    bint few  # small resources and ranks, so that a fixed `Kind` serves
    Py_ssize_t vectors  # in a set
    Py_ssize_t planes  # bits in a count of predecessors
    Py_ssize_t resources  # at least FEW_RESOURCES
    Py_ssize_t fixed_bytes  # of a partial schedule, before its events

    Item* items  # by rank
    int* rank  # (modes,)
    int* owner  # (modes,) the activity
    int64_t* demands  # (modes, resources)
    int* first_use  # (modes + 1,) into uses
    int* uses  # the resources that each mode needs
    Levels* levels  # (resources + 1,) the last is for durations
    Set* passed  # by rank: the ranks up to it, and the activity's other modes
    Set* own  # by activity: its modes
    Set* successors  # by activity
    Set* counts  # (planes,) each rank's number of predecessors, bit by bit
    Set* special  # a rank for each activity that may not simply be ready once that is 0
    int* waiting  # (size,) the same numbers

    # Lags, releases, deadlines and windows:
    uint8_t* delayed  # (size,) whether it may have to wait for more than a finish
    Time* lead  # (modes,)
    Time* reach  # (size,) the longest lag after it
    Time* latest  # (size,) the last start that meets the deadlines or the makespan
    int* by_latest  # (size,) the activities in that order
    int late_count  # of those, which some partial schedule has left behind
    Set* late  # their modes
    double late_weight  # of each period past it; 0 for none
    Change* changes  # the first is at 0, and the last at NEVER
    Time longest  # duration

    # Budgets, if there are modes to choose:
    Py_ssize_t budgets
    Budget* budget
    double* deviation  # (modes, budgets) the cost less what the activity is expected to cost
    int64_t* surcharge  # (modes, budgets) the cost less that of its cheapest mode

    Step* steps  # a tree of all the lists so far
    Timing* timings  # beside them; NULL unless some activity is delayed
    int step_count


cdef int allocate_context(
    Context* context, const Problem* problem, Arena arena, bint backward, int most_steps
) except -1
cdef void index_items(Context* context) noexcept nogil


cdef inline bint is_milestone(const Problem* problem, Py_ssize_t activity) noexcept nogil:
    """It has no choice to make, and so takes place as soon as it may."""
    return problem.longest[activity] == 0 and mode_count(problem, activity) == 1
