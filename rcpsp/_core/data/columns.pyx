# cython: boundscheck=True
"""A project's objects as tables. In Python, these walks would take most of a short time limit."""

from libc.stdint cimport int64_t
from libc.string cimport memcpy, memset

from rcpsp._core.data.problem cimport NEVER

import numpy as np


cdef enum:
    RECENT = 2039  # a prime, since objects of one size lie a fixed distance apart


cdef struct Recent:
    # A reader gives all successors of an activity the same `Link`, which is then read only once.
    void* link
    Py_ssize_t row


def activity_table(activities):
    """The ids, and a row for each of: the count of listed modes, the shortest duration of a
    range or -1, the release, the deadline, the fixed start, preemption, and the count of links.
    """
    table = np.empty((7, len(activities)), np.int64)
    cdef int64_t[:, ::1] cells = table
    cdef Py_ssize_t position
    ids = []
    for position, activity in enumerate(activities):
        ids.append(activity.id)
        duration = activity.duration
        if type(duration) is tuple:
            cells[0, position], cells[1, position] = 1, duration[0]
        else:
            cells[0, position], cells[1, position] = len(activity.modes) or 1, -1
        cells[2, position] = activity.release
        cells[3, position] = _time(activity.deadline)
        cells[4, position] = _time(activity.fixed_start)
        cells[5, position] = activity.preemptive is True
        cells[6, position] = len(activity.after)
    return tuple(ids), table


def link_tables(activities, ids, timetables, Py_ssize_t count):
    """Of `count` links, the minimum and the maximum lags, with the columns of `Arrays.links`."""
    cdef dict positions = dict(zip(ids, range(len(ids))))
    cdef dict numbers = {timetable.id: number for number, timetable in enumerate(timetables)}
    table, maxima = np.empty((count, 6), np.int64), []
    cdef int64_t[:, ::1] cells = table
    cdef Py_ssize_t position, row = 0
    cdef Recent[RECENT] recent
    cdef Recent* seen
    memset(recent, 0, sizeof(recent))
    for position, activity in enumerate(activities):
        for link in <tuple?>activity.after:
            seen = &recent[<size_t><void*>link // 16 % RECENT]
            if seen.link == <void*>link:
                memcpy(&cells[row, 0], &cells[seen.row, 0], 6 * sizeof(int64_t))
                cells[row, 1] = position
                row += 1
                continue
            kind, lag, max_lag = link.kind, link.lag, link.max_lag
            cells[row, 0], cells[row, 1] = positions[link.id], position
            if kind == "FS":
                cells[row, 2], cells[row, 3] = True, False
            else:
                cells[row, 2], cells[row, 3] = kind == "FF", kind != "SS"
            cells[row, 5] = numbers.get(link.timetable, -1) if numbers else -1
            if max_lag is None:
                seen[0] = Recent(<void*>link, row)
            else:
                cells[row, 4] = max_lag
                maxima.append(table[row].tolist())
            if lag is not None:
                cells[row, 4] = lag
                row += 1
    return table[:row], np.array(maxima, np.int64).reshape(-1, 6)


def mode_table(activities, names, Py_ssize_t count):
    """The durations of all `count` listed modes; their whole amounts as (names, modes); for each
    name, its other amounts by mode; and, as (names, modes) again, which amounts are work.

    A duration range is one mode here.
    """
    cdef dict rows = dict(zip(names, range(len(names))))
    durations, whole = np.zeros(count, np.int64), np.zeros((len(rows), count), np.int64)
    others, is_work = [{} for _name in rows], np.zeros((len(rows), count), bool)
    cdef int64_t[::1] lengths = durations
    cdef int64_t[:, ::1] cells = whole
    cdef Py_ssize_t row, column = 0
    for activity in activities:
        for mode in activity.modes or (activity,):
            amounts, duration = mode.demands, mode.duration
            if type(duration) is tuple:
                amounts = {**amounts, **mode.work}
                for name in mode.work:
                    is_work[rows[name], column] = True
            else:
                lengths[column] = duration
            for name, amount in amounts.items():
                row = rows[name]
                if type(amount) is int:
                    cells[row, column] = amount
                else:
                    others[row][column] = amount
            column += 1
    return durations, whole, others, is_work


cdef inline int64_t _time(value) except -1:
    if value is None:
        return NEVER
    return value
