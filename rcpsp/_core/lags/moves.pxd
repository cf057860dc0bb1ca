# Random changes to a sequence of starts.
#
# A move aims an activity, or a group that overlaps, at the start of another, and drags along those
# that lags tie to it. Or two activities change places. The moved ones are then merged into the
# sequence by their aims, which keeps every positive lag pointing ahead.
#
# An aim is twice a time, and one more or less to come after or before those that start then.

from libc.stdint cimport uint8_t, uint64_t
from libc.string cimport memcpy

from rcpsp._core.data.problem cimport Time
from rcpsp._core.lags.sequence cimport Arc, Arcs, Sequence
from rcpsp._core.search.rng cimport Rng, below, chance, random_bits


cdef struct Rates:
    # See parameters.py.
    double swap
    double group
    double drag
    int most_dragged
    int farthest
    int partner_tries
    int tolerance


cdef struct Move:
    int count
    int* moved  # (size,)
    uint8_t* is_moved  # (size,) by activity
    Time* aim  # (size,) by activity, if moved
    int low  # the positions that changed
    int high
    int* replaced  # (size,) by position, what they held


cdef inline bint make_move(
    Sequence* sequence, Py_ssize_t words, Move* move, const Rates* rates, Rng* rng
) noexcept nogil:
    """Change the order, and set the stretch to be timed. False if nothing came of it."""
    cdef int position = below(rng, sequence.size), activity = sequence.order[position]
    cdef int tolerance = below(rng, rates.tolerance + 1), most = 0
    cdef bint possible, swap = chance(rng, rates.swap)
    cdef int target = _nearby(sequence, rates, rng, position)
    move.count = 0
    for _try in range(0 if swap else below(rng, rates.partner_tries + 1)):
        if _can_overlap(sequence, words, activity, sequence.order[target]):
            break
        target = _nearby(sequence, rates, rng, position)
    cdef Time shift = 2 * (sequence.start[sequence.order[target]] - sequence.start[activity])
    if swap:
        _aim(sequence, move, activity, shift)
        _aim(sequence, move, sequence.order[target], -shift)
        possible = shift != 0 and _drag(sequence, move, True, tolerance, 0)
        possible = possible and _drag(sequence, move, False, tolerance, 0)
    else:
        shift += 2 * below(rng, 2) - 1
        _aim(sequence, move, activity, shift)
        if chance(rng, rates.group):
            _aim_group(sequence, move, position, shift)
        if chance(rng, rates.drag):
            most = move.count + 1 + below(rng, 1 + below(rng, rates.most_dragged))
        possible = _drag(sequence, move, shift > 0, tolerance, most)
    possible = possible and _merge(sequence, move)
    for activity in move.moved[:move.count]:
        move.is_moved[activity] = False
    return possible


cdef inline void undo_move(Sequence* sequence, const Move* move) noexcept nogil:
    cdef int position
    for position in range(move.low, move.high + 1):
        sequence.order[position] = move.replaced[position]
        sequence.position[move.replaced[position]] = position


cdef inline int _nearby(
    const Sequence* sequence, const Rates* rates, Rng* rng, int position
) noexcept nogil:
    """Another position, more likely a near one. It may be the same at an end of the sequence."""
    cdef uint64_t bits = random_bits(rng)
    cdef uint64_t share = (bits & 0xFFFF) * (bits >> 16 & 0xFFFF)
    cdef int distance = 1 + <int>(share * rates.farthest >> 32)
    return max(0, min(position + (distance if bits >> 63 else -distance), sequence.size - 1))


cdef inline bint _can_overlap(
    const Sequence* sequence, Py_ssize_t words, int one, int other
) noexcept nogil:
    cdef const uint64_t* needs = sequence.layout.needs
    cdef uint64_t short_of = 0, free
    cdef Py_ssize_t word
    for word in range(words):
        free = sequence.layout.capacities[word] - needs[one * words + word]
        short_of |= ~(free - needs[other * words + word]) & sequence.layout.guards[word]
    return short_of == 0


cdef inline void _aim(
    const Sequence* sequence, Move* move, int activity, Time shift
) noexcept nogil:
    move.aim[activity] = 2 * sequence.start[activity] + shift
    if not move.is_moved[activity]:
        move.moved[move.count], move.is_moved[activity] = activity, True
        move.count += 1


cdef inline void _aim_group(
    const Sequence* sequence, Move* move, int position, Time shift
) noexcept nogil:
    """Add up to three that start while the activity at `position` runs, or else the next one."""
    cdef int activity = sequence.order[position]
    cdef Time finish = sequence.start[activity] + sequence.duration[activity]
    for activity in sequence.order[position + 1:min(position + 4, sequence.size)]:
        if move.count > 1 and sequence.start[activity] >= finish:
            break
        _aim(sequence, move, activity, shift)


cdef inline bint _drag(
    const Sequence* sequence, Move* move, bint later, int tolerance, int most
) noexcept nogil:
    """Move those that the lags, each eased by `tolerance`, tie to the moved ones.

    False if that makes more than `most`, or would move one again that was dealt with.
    """
    cdef const Arcs* arcs = &sequence.direction.leaving if later else &sequence.direction.entering
    cdef int index = 0, activity, again = most
    cdef Time lag, aim, now, sign = 1 if later else -1
    cdef Arc arc
    cdef bint repeat = False
    while index < move.count:
        activity = move.moved[index]
        for arc in arcs.arcs[arcs.first[2 * activity]:arcs.first[2 * activity + 2]]:
            lag = max(arc.lag - tolerance, 1) if arc.lag > 0 else arc.lag - tolerance
            aim = move.aim[activity] + sign * (2 * lag - 1)
            now = move.aim[arc.other] if move.is_moved[arc.other] else 2 * sequence.start[arc.other]
            if sign * (aim - now) > 0:
                if move.count >= most:
                    return False
                repeat |= move.is_moved[arc.other]
                _aim(sequence, move, arc.other, aim + sign - 2 * sequence.start[arc.other])
        index += 1
        if index == move.count and repeat:
            if again == 0:
                return False
            index, repeat, again = 0, False, again // 2
    return True


cdef inline bint _merge(Sequence* sequence, Move* move) noexcept nogil:
    """Put the moved activities where they aim. False if they are there already."""
    cdef int* order = sequence.order
    cdef int* moved = move.moved
    cdef int index, hole, activity, position, low = sequence.size, high = 0
    cdef bint changed = False
    for index in range(move.count):
        activity, hole = moved[index], index
        low, high = min(low, sequence.position[activity]), max(high, sequence.position[activity])
        while hole > 0 and move.aim[moved[hole - 1]] > move.aim[activity]:
            moved[hole] = moved[hole - 1]
            hole -= 1
        moved[hole] = activity
    while low > 0 and 2 * sequence.start[order[low - 1]] > move.aim[moved[0]]:
        low -= 1
    while (
        high + 1 < sequence.size
        and 2 * sequence.start[order[high + 1]] <= move.aim[moved[move.count - 1]]
    ):
        high += 1
    memcpy(move.replaced + low, order + low, (high + 1 - low) * sizeof(int))
    index, hole = 0, low
    for position in range(low, high + 1):
        while hole <= high and move.is_moved[move.replaced[hole]]:
            hole += 1
        if hole > high or (
            index < move.count and move.aim[moved[index]] < 2 * sequence.start[move.replaced[hole]]
        ):
            activity, index = moved[index], index + 1
        else:
            activity, hole = move.replaced[hole], hole + 1
        changed |= activity != order[position]
        order[position], sequence.position[activity] = activity, position
    move.low, move.high = sequence.low, sequence.high = low, high
    return changed
