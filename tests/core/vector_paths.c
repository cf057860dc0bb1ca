/* Drives every grid operation at random, and prints the path's name and a digest of the answers. */
#include <stdio.h>

#include "grid.h"

enum { STRIDE = GRID_DENSE_STRIDE, PLACINGS = 150 };
static uint8_t cells[4 * STRIDE];
static uint64_t state = 1, digest;

static int below(int limit) {
    state = state * 6364136223846793005ULL + 1442695040888963407ULL;
    return (int)((state >> 33) % (uint64_t)limit);
}

static void note(int64_t value) { digest = digest * 1099511628211ULL + (uint64_t)value; }

int main(void) {
    const int32_t row[4] = {0, STRIDE, 2 * STRIDE, 3 * STRIDE};
    for (int trial = 0; trial < 300; trial++) {
        int capacity = 1 + below(255), rows = 1 + below(4);
        int given = rows == 4 && trial % 2 ? GRID_DENSE : rows;
        memset(cells, 255 - capacity, sizeof cells);
        for (int placing = 0; placing < PLACINGS; placing++) {
            uint8_t limit[64];
            Shape shape = {.rows = rows, .row = row, .limit = limit};
            int length = 1 + below(placing % 5 ? 16 : 40);
            int64_t time = below(200);
            shape_set_length(&shape, length);
            for (int k = 0; k < rows; k++)
                memset(limit + 16 * k, 255 - below(capacity + 1), 16);
            note(grid_next_free(cells, &shape, given, time));
            note(grid_next_full(cells, &shape, given, time, time + 70));
            uint64_t ends = grid_ends(&shape, grid_fits(cells + time, &shape, given));
            time = grid_resolve(cells, &shape, given, time, ends);
            grid_book(cells, &shape, given, time, length);
            note(time);
        }
        note(bytes_distance(cells, cells + STRIDE + 3, 1024));
    }
    printf("%s %llu\n", VECTOR_PATH_NAME, (unsigned long long)digest);
    return 0;
}
