# The memetic search's settings, which `rcpsp.solvers.recipe` chooses and explains, and what all
# its threads read but do not write.

from rcpsp._core.problem cimport Problem


cdef struct Recipe:
    int population
    int lookback
    bint paced_by_time
    double spacing
    double spacing_end
    double noise
    double shortest_window
    double longest_window
    double outside_rate
    double moves
    double parallel_seeds
    double parallel_rate
    double finish_weight
    double work_price
    double price_weight
    double penalty_weight
    double mode_distance
    double window_modes_rate
    double mode_changes
    double repair_tries
    double thrift_rate
    double thrift_weight
    double thrift_excess
    double squeeze_rate
    double haste_price
    double haste_excess
    double first_switch
    double third_rate
    double x1
    double x2
    double x3
    double x4


cdef struct Context:
    const Problem* problem
    Recipe recipe
    bint multi_mode
    double critical_path
    double shape_scale  # from a start time to its byte
    double* work  # by mode: duration times the shares of capacity that it takes
    double* price  # by mode: what its work and its costs are worth in time
    double* budget_price  # by budget: what one unit is worth in time
    int* thrifty  # modes that meet the budgets, or NULL
