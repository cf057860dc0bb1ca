# What all threads of the memetic search read but do not write.
#
# `Parameters` has the fields of `MemeticParameters` in parameters.py, which explains them.

from rcpsp._core.data.problem cimport Problem, Time
from rcpsp._core.objective.terms cimport Terms


cdef struct Parameters:
    int population
    Time longest_search
    bint any_order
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
    double cheapest_rate
    double cheapest_price_weight
    double cheapest_excess_weight
    double late_weight
    double shorten_rate
    double fastest_price_weight


cdef struct Context:
    const Problem* problem
    const Terms* terms  # NULL for the makespan
    Parameters parameters
    bint multi_mode
    bint ends_backward  # whether a child's last pass may be backward
    Time incumbent  # the best makespan when the generation began
    double critical_path
    double signature_scale  # from a start time to its byte
    double* work  # by mode: duration times the shares of capacity that it takes
    double* price  # by mode: what its work and its costs are worth in time
    int* affordable  # modes that meet the budgets, or NULL
