"""Memory for the kernels, freed with the object that owns it.

A kernel takes all its arrays from an arena when it is set up, so its loops never allocate and
cannot fail. The blocks form a linked list, which is freed in one go.
"""

from libc.stdint cimport SIZE_MAX
from libc.stdlib cimport calloc, free, malloc


cdef extern from *:
    """
    #ifdef RCPSP_SANITIZE
    #define ARENA_PADDING 0
    #else
    #define ARENA_PADDING 64
    #endif
    """
    # Padding keeps two threads' arrays off one cache line, but would hide an overrun.
    const size_t ARENA_PADDING


cdef class Arena:
    """Hands out arrays that are aligned to 16 bytes and, but for `reserve`, zeroed."""

    def __dealloc__(self):
        cdef Block* block
        while self.last != NULL:
            block = self.last
            self.last = block.previous
            free(block)

    cdef void* take(self, size_t count, size_t size) except NULL:
        return self._allocate(count, size, True)

    cdef void* reserve(self, size_t count, size_t size) except NULL:
        """For room that is mostly never used, and then costs nothing."""
        return self._allocate(count, size, False)

    cdef void* _allocate(self, size_t count, size_t size, bint zeroed) except NULL:
        cdef size_t length = 16 + count * size + ARENA_PADDING
        cdef Block* block = NULL
        if size == 0 or count < SIZE_MAX // 2 // size:
            block = <Block*>(calloc(1, length) if zeroed else malloc(length))
        if block == NULL:
            raise MemoryError("the project and the solver's population do not fit in memory")
        block.previous = self.last
        self.last = block
        return <char*>block + 16

    cdef int* ints(self, size_t count) except NULL:
        return <int*>self.take(count, sizeof(int))

    cdef int64_t* longs(self, size_t count) except NULL:
        return <int64_t*>self.take(count, sizeof(int64_t))

    cdef double* doubles(self, size_t count) except NULL:
        return <double*>self.take(count, sizeof(double))
