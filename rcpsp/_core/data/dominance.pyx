"""Finding the modes that another mode of the same activity makes needless.

`needs` is (modes, columns): the duration first, then whatever else a mode takes. `first_mode` is
(size + 1,). `kinds` is (modes,), and only modes of one kind are compared.
"""

from libc.stdint cimport int64_t, uint8_t


def mark_dominated(
    const int64_t[:, ::1] needs, const int[::1] first_mode, const int64_t[::1] kinds,
    uint8_t[::1] dominated, int64_t effort,
):
    """Mark each mode that needs no less of anything than another does; of twins, the later.

    After `effort` comparisons, the rest stay unmarked.
    """
    cdef Py_ssize_t activity, mode, other, column
    cdef int64_t more, less, difference
    with nogil:
        for activity in range(first_mode.shape[0] - 1):
            for mode in range(first_mode[activity] + 1, first_mode[activity + 1]):
                effort -= mode - first_mode[activity]
                if effort < 0:
                    break
                for other in range(first_mode[activity], mode):
                    more = less = 0  # their sign bits say whether `mode` needs so of something
                    for column in range(needs.shape[1]):
                        difference = needs[mode, column] - needs[other, column]
                        less, more = less | difference, more | -difference
                    if (less & more) >= 0 and kinds[mode] == kinds[other]:
                        dominated[other if less < 0 else mode] = True
