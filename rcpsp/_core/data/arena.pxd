from libc.stdint cimport int64_t


cdef struct Block:
    Block* previous


cdef class Arena:
    cdef Block* last

    cdef void* take(self, size_t count, size_t size) except NULL
    cdef void* reserve(self, size_t count, size_t size) except NULL
    cdef void* _allocate(self, size_t count, size_t size, bint zeroed) except NULL
    cdef int* ints(self, size_t count) except NULL
    cdef int64_t* longs(self, size_t count) except NULL
    cdef double* doubles(self, size_t count) except NULL
