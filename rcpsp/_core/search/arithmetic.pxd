# Functions of real numbers that give the same bits on every platform, as the C library's need not.


cdef inline double growth(double power) noexcept nogil:
    """About `exp(power)`. `power` must be above -256."""
    cdef double value = 1 + power / 256
    cdef int _squaring
    for _squaring in range(8):
        value *= value
    return value


cdef inline double clipped(double value, double low, double high) noexcept nogil:
    return min(max(value, low), high)
