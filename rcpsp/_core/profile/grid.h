/* Free capacity as a grid: one row a resource, one byte a period.
 *
 * A cell holds 255 less what is free, and a demand is stored as 255 less itself: the highest cell
 * that it fits. That way round, SSE2's two-operand instructions need no copies.
 *
 * `rows` is how many of a shape's rows to use, or GRID_DENSE. Callers pass a constant where they
 * can, so that the loops unroll. A row has GRID_MARGIN bytes after the last period ever booked. */
#ifndef RCPSP_GRID_H
#define RCPSP_GRID_H

#include "vector.h"

#define GRID_MARGIN 80

/* Every shape has the same four rows, a fixed distance apart, so no offset has to be loaded. The
 * distance is no multiple of a page, which would make the rows compete for one cache set. */
#define GRID_DENSE (-4)
#define GRID_DENSE_STRIDE (8192 + 576)

/* What one mode asks of the grid. */
typedef struct {
    uint64_t doubling[4]; /* powers of two: multiplying by one is a shift that needs no register */
    int32_t length;       /* the duration, or 1 for none */
    int32_t rows;         /* at least 1 */
    const int32_t *row;   /* where each row starts */
    const uint8_t *limit; /* for each row, the highest cell that fits, 16 times over */
} Shape;

RCPSP_INLINE int row_count(int rows) { return rows == GRID_DENSE ? 4 : rows; }

RCPSP_INLINE int32_t row_start(const int32_t *row, int rows, int k) {
    return rows == GRID_DENSE ? k * GRID_DENSE_STRIDE : row[k];
}

static inline void shape_set_length(Shape *shape, int32_t duration) {
    int32_t covered = 1;
    shape->length = duration > 1 ? duration : 1;
    for (int step = 0; step < 4; step++) {
        int32_t shift = shape->length - covered < covered ? shape->length - covered : covered;
        shape->doubling[step] = (uint64_t)1 << shift;
        covered += shift;
    }
    if (covered < shape->length)
        shape->doubling[0] = 0; /* `grid_ends` finds none, and the long search takes over */
}

/* Bit i is set if the demand fits the period at `cells + i`. */
RCPSP_INLINE uint32_t grid_fits(const uint8_t *cells, const Shape *shape, int rows) {
    const uint8_t *at = cells + row_start(shape->row, rows, 0);
    Bytes limit = bytes_load(shape->limit);
    Bytes low = bytes_above(bytes_load(at), limit), high = bytes_above(bytes_load(at + 16), limit);
    for (int k = 1; k < row_count(rows); k++) {
        at = cells + row_start(shape->row, rows, k);
        limit = bytes_load(shape->limit + 16 * k);
        low = bytes_or(low, bytes_above(bytes_load(at), limit));
        high = bytes_or(high, bytes_above(bytes_load(at + 16), limit));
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

RCPSP_APART int64_t grid_find_long(const uint8_t *cells, const Shape *shape, int64_t time) {
    for (;;) {
        int64_t start = grid_next_free(cells, shape, shape->rows, time);
        time = grid_next_full(cells, shape, shape->rows, start, start + shape->length);
        if (time == start + shape->length)
            return start;
    }
}

/* From the periods that fit, those in which the whole shape could end. */
RCPSP_INLINE uint64_t grid_ends(const Shape *shape, uint64_t fits) {
    /* Each step doubles the run of free periods that a set bit stands at the end of. */
    for (int step = 0; step < 4; step++)
        fits &= fits * shape->doubling[step];
    return fits;
}

/* The earliest start from `time` at which the whole shape fits, given the `grid_ends` there. */
RCPSP_INLINE int64_t grid_resolve(const uint8_t *cells, const Shape *shape, int rows, int64_t time,
                                  uint64_t ends) {
    if (!RCPSP_RARELY(!ends))
        return time + lowest_bit(ends) + 1 - shape->length;
    if (shape->length > 16)
        return grid_find_long(cells, shape, time);
    /* A wait that is long already is likely to go on, so look twice as far at a time. */
    for (time += 33 - shape->length;; time += 65 - shape->length) {
        uint64_t later = grid_fits(cells + time + 32, shape, rows);
        later = grid_ends(shape, later << 32 | grid_fits(cells + time, shape, rows));
        if (later)
            return time + lowest_bit(later) + 1 - shape->length;
    }
}

/* Book up to 16 periods from `cells`. */
RCPSP_INLINE void grid_take(uint8_t *cells, const Shape *shape, int rows, int64_t length) {
    static const uint8_t leading[32] = {255, 255, 255, 255, 255, 255, 255, 255,
                                        255, 255, 255, 255, 255, 255, 255, 255};
    const int32_t *row = shape->row;
    const uint8_t *limit = shape->limit;
    Bytes periods = bytes_load(leading + 16 - length);
    for (int k = 0; k < row_count(rows); k++) {
        uint8_t *at = cells + row_start(row, rows, k);
        Bytes demand = bytes_not_and(bytes_load(limit + 16 * k), periods);
        bytes_store(at, bytes_plus(bytes_load(at), demand));
    }
}

RCPSP_APART void grid_book_long(uint8_t *cells, const Shape *shape, int64_t length) {
    for (; length > 0; cells += 16, length -= 16)
        grid_take(cells, shape, shape->rows, length < 16 ? length : 16);
}

RCPSP_INLINE void grid_book(uint8_t *cells, const Shape *shape, int rows, int64_t start,
                            int64_t length) {
    if (RCPSP_RARELY(length > 16))
        grid_book_long(cells + start, shape, length);
    else
        grid_take(cells + start, shape, rows, length);
}

#endif
