from rcpsp._core.data.arena cimport Arena
from rcpsp._core.data.problem cimport Problem, Time
from rcpsp._core.data.solution cimport Solution


cdef struct Pricing:
    # The fields of the class in parameters.py, which explains them.
    double learning_rate
    double settling
    double sharing
    double sibling_share
    double temperature
    double path_share
    double path_steepness
    double path_narrowness
    double path_memory
    int first_rounds
    double first_bias
    double bias_rate


cdef struct Prices:
    # What the sweeps have learned. An array by direction is for a sweep in that direction.
    const Problem* problem
    Pricing pricing
    double* of_mode  # (modes,) for each period
    double* of_path  # (size,) for each period, because it lengthens a long path
    double path_share  # of the makespan, that those prices account for
    int path_lessons
    double* of_budget  # (budgets,) for each unit
    double* bias  # (budgets,) the factor on that price at which sweeps spend evenly
    double* spread  # (budgets,) between an activity's cheapest and dearest mode, on average
    # What an activity is expected to take, at these prices:
    int* likely  # (size,) mode
    double* work  # (size,) its price times its duration; these add up to the other share
    double* duration  # (size,)
    double* cost  # (size, budgets)
    Time* tail[2]  # (size,) the longest path from its start to the end, in the likely modes
    double* remaining[2]  # (size,) the share of the makespan from its start, in recent schedules
    int lessons[2]  # the schedules behind that
    # Scratch:
    int* demand_class  # (modes, resources)
    double* share  # (modes,)
    double* sums
    Time* start
    Time* head


cdef int allocate_prices(
    Prices* prices, const Problem* problem, Arena arena, const double[::1] first, Time expected
) except -1
cdef void learn(
    Prices* prices, const Solution* solution, const double* crowding, double rate, Time expected
) noexcept nogil
