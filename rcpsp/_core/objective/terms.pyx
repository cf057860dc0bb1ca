"""The objective, for every search: a weighted sum of finishes, spending and peak loads.

`Terms` points into the arrays of `prepare.terms.Terms`, which explains them. Every weight is a
whole number, so values are exact, and equal ones compare equal.
"""

from rcpsp._core.objective.peaks cimport weighted_peaks


cdef const Terms* build_terms(terms, Arena arena) except? NULL:
    """From `Arrays.terms`, which must outlive the result. NULL for the makespan."""
    if terms is None:
        return NULL
    cdef Terms* built = <Terms*>arena.take(1, sizeof(Terms))
    cdef const Time[::1] due = terms.due
    cdef int activity
    built.makespan, built.due = terms.makespan, &due[0]
    built.tardiness, built.flow = _data(terms.tardiness), _data(terms.flow)
    built.spending = _data(terms.spending) if terms.spending.any() else NULL
    built.peak = _data(terms.peak) if terms.peak.any() else NULL
    built.timed = arena.ints(due.shape[0])
    for activity in range(due.shape[0]):
        if built.tardiness[activity] or built.flow[activity]:
            built.timed[built.timed_count] = activity
            built.timed_count += 1
    return built


cdef double value_of(
    const Problem* problem, const Terms* terms, Workspace* work, const Solution* solution
) noexcept nogil:
    """The value of a decoded forward solution. Peaks cost as much as another pass."""
    cdef double value = terms.makespan * solution.makespan
    cdef Time finish
    cdef int activity, mode
    for activity in terms.timed[:terms.timed_count]:
        finish = solution.finish[activity]
        value += terms.flow[activity] * finish
        value += terms.tardiness[activity] * max(0, finish - terms.due[activity])
    if terms.spending != NULL:
        for mode in solution.mode[:problem.size]:
            value += terms.spending[mode]
    if terms.peak != NULL:
        value += weighted_peaks(problem, work, solution, terms.peak)
    return value


cdef const double* _data(const double[::1] array) except NULL:
    return &array[0]
