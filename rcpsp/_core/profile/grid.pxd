# What grid.h provides.

from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t


cdef extern from "profile/grid.h" nogil:
    enum:
        GRID_MARGIN
        GRID_DENSE
        GRID_DENSE_STRIDE

    ctypedef struct Shape:
        int32_t rows
        const int32_t* row
        const uint8_t* limit

    void shape_set_length(Shape* shape, int32_t duration)
    int64_t grid_next_free(const uint8_t* cells, const Shape* shape, int rows, int64_t time)
    int64_t grid_next_full(
        const uint8_t* cells, const Shape* shape, int rows, int64_t time, int64_t limit
    )
    uint32_t grid_fits(const uint8_t* cells, const Shape* shape, int rows)
    uint64_t grid_ends(const Shape* shape, uint64_t fits)
    int64_t grid_resolve(
        const uint8_t* cells, const Shape* shape, int rows, int64_t time, uint64_t ends
    )
    void grid_book(uint8_t* cells, const Shape* shape, int rows, int64_t start, int64_t length)
