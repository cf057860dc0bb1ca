"""What a period of each activity is worth to a sweep.

A price is the share of the project's pace that an activity takes up while it runs. With the right
prices, those of the activities that run together add up to 1 at best, and what they fall short by
is time lost. They are found by trial: an activity that ran in lean company was too cheap to be
given a better place.
"""

from libc.stdint cimport uint32_t

from rcpsp._core.beam.context cimport Item
from rcpsp._core.beam.sweep cimport growth
from rcpsp._core.data.network cimport longest_paths
from rcpsp._core.data.problem cimport NEVER
from rcpsp._core.schemes.lists cimport list_by_falling_finish, list_by_start
from rcpsp._core.search.ranking cimport rank
from rcpsp._core.search.rng cimport random_bits, uniform


cdef void score_items(
    Sweep* sweep, Workspace* work, Rng* rng, const Scoring* scoring, const double* price,
    Time expected, Solution* spare,
) noexcept nogil:
    """Fill the sweep's items. An activity is worth more the longer the path after it."""
    cdef const Problem* problem = sweep.context.problem
    cdef const Time* tail = problem.network[not sweep.context.backward].head_finish
    cdef int* ranked = work.lists[0]
    cdef double* worth = work.keys
    cdef double longest = 1, share, total = 0
    cdef int index, activity
    cdef Item* items = sweep.context.items
    cdef Item* item
    cdef double bonus = scoring.tail_bonus * (1 + scoring.variety * (2 * uniform(rng) - 1))
    cdef double urgency = scoring.urgency * growth(scoring.variety * (2 * uniform(rng) - 1))
    for activity in range(problem.size):
        longest = max(longest, tail[activity])
    if sweep.context.latest != NULL:
        tail = _heed_deadlines(sweep, spare, expected)
    for activity in range(problem.size):
        share = min(tail[activity] / longest, 1)
        worth[activity] = -price[activity] * growth(scoring.tail_order * share)
    # The last order is nearly right, which suits an insertion sort.
    for index in range(problem.size):
        ranked[index] = items[index].mode if sweep.expected else index
    rank(ranked, problem.size, 1, worth)

    sweep.expected, sweep.steepness = expected, scoring.steepness
    for index in range(problem.size):
        item = &items[index]
        activity = item.mode = ranked[index]
        item.duration, item.key = problem.duration[activity], <uint32_t>random_bits(rng)
        item.worth = price[activity] * growth(bonus * min(tail[activity] / longest, 1))
        share = min((tail[activity] - 0.5 * item.duration) / expected, 1.1)
        item.urgency = urgency * price[activity] * growth(sweep.steepness * (share - 1))
        total += item.worth * item.duration
    for index in range(problem.size):
        items[index].worth *= expected / total
        items[index].urgency *= expected / total


cdef const Time* _heed_deadlines(Sweep* sweep, Solution* spare, Time expected) noexcept nogil:
    """Set the latest starts. Returns tails that are longer by what a deadline is before the end."""
    cdef const Problem* problem = sweep.context.problem
    cdef const Time* tail = problem.network[1].head_finish
    cdef int activity
    longest_paths(problem, True, expected, NULL, spare.start, spare.finish)
    for activity in range(problem.size):
        sweep.context.latest[activity] = (
            expected - spare.finish[activity] if spare.finish[activity] > tail[activity] else NEVER
        )
    return spare.finish


cdef void measure_crowding(
    const Problem* problem, Workspace* work, const Solution* solution, const double* price,
    double* crowding,
) noexcept nogil:
    """For each activity, the mean sum of prices while it runs, over that of the whole solution.

    This leaves the solution's lists by start and by falling finish in `work.lists`.
    """
    cdef int* starting = work.lists[0]
    cdef int* finishing = work.lists[1]
    cdef int activity, started = 0, unfinished = problem.size
    cdef Time time, now = 0
    cdef double rate = 0, total = 0
    cdef bint starts
    list_by_start(problem, work, solution, starting)
    list_by_falling_finish(problem, work, solution, finishing)
    while unfinished:
        activity = finishing[unfinished - 1]
        time = solution.finish[activity]
        starts = started < problem.size and solution.start[starting[started]] <= time
        if starts:
            activity = starting[started]
            time = solution.start[activity]
        total += rate * (time - now)
        now = time
        rate += price[activity] if starts else -price[activity]
        crowding[activity] = total if starts else total - crowding[activity]
        started += starts
        unfinished -= not starts
    for activity in range(problem.size):
        time = solution.finish[activity] - solution.start[activity]
        crowding[activity] = crowding[activity] * now / (total * time) if time else 1
