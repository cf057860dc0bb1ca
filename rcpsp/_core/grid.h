/* Free capacity as a grid: one row a resource, one byte a period.
 *
 * `rows` is how many of a shape's rows to use. Callers pass a constant where they can, so that
 * the loops unroll. A row must have GRID_MARGIN bytes after the last period that can be booked. */
#ifndef RCPSP_GRID_H
#define RCPSP_GRID_H

#include "vector.h"

#define GRID_MARGIN 64

/* What one mode asks of the grid. */
typedef struct {
    uint32_t doubling[4]; /* powers of two: multiplying by one is a shift that needs no register */
    int32_t length;       /* the duration, or 1 for none */
    int32_t rows;         /* at least 1 */
    const int32_t *row;   /* where each row starts */
    const uint8_t *need;  /* for each row, the demand 16 times over */
} Shape;

static inline void shape_set_length(Shape *shape, int32_t duration) {
    int32_t covered = 1;
    shape->length = duration > 1 ? duration : 1;
    for (int step = 0; step < 4; step++) {
        int32_t shift = shape->length - covered < covered ? shape->length - covered : covered;
        shape->doubling[step] = (uint32_t)1 << shift;
        covered += shift;
    }
    if (covered < shape->length)
        shape->doubling[0] = 0; /* `grid_ends` finds none, and the long search takes over */
}

/* Bit i is set if the demand fits the period at `cells + i`. */
RCPSP_INLINE uint32_t grid_fits(const uint8_t *cells, const Shape *shape, int rows) {
    Bytes need = bytes_load(shape->need);
    Bytes low = bytes_lacking(need, bytes_load(cells + shape->row[0]));
    Bytes high = bytes_lacking(need, bytes_load(cells + shape->row[0] + 16));
    for (int k = 1; k < rows; k++) {
        need = bytes_load(shape->need + 16 * k);
        low = bytes_or(low, bytes_lacking(need, bytes_load(cells + shape->row[k])));
        high = bytes_or(high, bytes_lacking(need, bytes_load(cells + shape->row[k] + 16)));
    }
    return bytes_zero_bits(low, high);
}

/* The first period from `time` that the demand fits. */
RCPSP_INLINE int64_t grid_next_free(const uint8_t *cells, const Shape *shape, int rows,
                                    int64_t time) {
    uint32_t fits;
    while (!(fits = grid_fits(cells + time, shape, rows)))
        time += 32;
    return time + lowest_bit(fits);
}

/* The first period from `time` that the demand does not fit, or `limit` if that comes first. */
RCPSP_INLINE int64_t grid_next_full(const uint8_t *cells, const Shape *shape, int rows,
                                    int64_t time, int64_t limit) {
    for (; time < limit; time += 32) {
        uint32_t full = ~grid_fits(cells + time, shape, rows);
        if (full) {
            time += lowest_bit(full);
            break;
        }
    }
    return time < limit ? time : limit;
}

static int64_t grid_find_long(const uint8_t *cells, const Shape *shape, int64_t time) {
    for (;;) {
        int64_t start = grid_next_free(cells, shape, shape->rows, time);
        time = grid_next_full(cells, shape, shape->rows, start, start + shape->length);
        if (time == start + shape->length)
            return start;
    }
}

/* From the periods that fit, those in which the whole shape could end. */
RCPSP_INLINE uint32_t grid_ends(const Shape *shape, uint32_t fits) {
    /* Each step doubles the run of free periods that a set bit stands at the end of. */
    for (int step = 0; step < 4; step++)
        fits &= fits * shape->doubling[step];
    return fits;
}

/* The earliest start from `time` at which the whole shape fits, given the `grid_ends` there. */
RCPSP_INLINE int64_t grid_resolve(const uint8_t *cells, const Shape *shape, int rows, int64_t time,
                                  uint32_t ends) {
    if (RCPSP_RARELY(!ends)) {
        if (shape->length > 16)
            return grid_find_long(cells, shape, time);
        do {
            time += 33 - shape->length;
            ends = grid_ends(shape, grid_fits(cells + time, shape, rows));
        } while (!ends);
    }
    return time + lowest_bit(ends) + 1 - shape->length;
}

RCPSP_INLINE void grid_book(uint8_t *cells, const Shape *shape, int rows, int64_t start,
                            int64_t length) {
    static const uint8_t leading[32] = {255, 255, 255, 255, 255, 255, 255, 255,
                                        255, 255, 255, 255, 255, 255, 255, 255};
    const int32_t *row = shape->row;
    const uint8_t *need = shape->need;
    for (cells += start; RCPSP_RARELY(length > 16); cells += 16, length -= 16)
        for (int k = 0; k < rows; k++)
            bytes_store(cells + row[k],
                        bytes_minus(bytes_load(cells + row[k]), bytes_load(need + 16 * k)));
    Bytes periods = bytes_load(leading + 16 - length);
    for (int k = 0; k < rows; k++) {
        uint8_t *at = cells + row[k];
        bytes_store(at, bytes_minus(bytes_load(at), bytes_and(bytes_load(need + 16 * k), periods)));
    }
}

#endif
