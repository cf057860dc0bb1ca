# What vector.h provides.

from libc.stdint cimport int64_t, uint8_t, uint64_t


cdef extern from "profile/vector.h" nogil:
    const char* VECTOR_PATH_NAME
    int lowest_bit(uint64_t bits)
    int64_t bytes_distance(const uint8_t* a, const uint8_t* b, int count)
