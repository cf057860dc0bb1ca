# The memetic search's settings, which `rcpsp.engine.genetic` chooses and explains, and what all
# its threads read but do not write.

from rcpsp._core.data.problem cimport Problem, Time


cdef struct Recipe:
    int population
    Time patience
    double spacing
    double noise
    double bulk
    double shortest_window
    double longest_window
    double outside_rate
    double moves
    double finish_weight
    double penalty_weight
    double feasible_share
    double mode_distance
    double window_modes_rate
    double mode_change_rate
    double switch_rate
    double thrift_rate
    double thrift_weight
    double thrift_excess
    double late_weight
    double squeeze_rate
    double haste_price


cdef struct Context:
    const Problem* problem
    Recipe recipe
    bint multi_mode
    double critical_path
    double shape_scale  # from a start time to its byte
    double* work  # by mode: duration times the shares of capacity that it takes
    double* price  # by mode: what its work and its costs are worth in time
    int* thrifty  # modes that meet the budgets, or NULL
