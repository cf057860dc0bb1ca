/* The textbook serial scheme, as the baseline of decoder.py: scan period by period, and jump past
 * each conflict. It trusts its input. */
#include <stdint.h>
#include <stdlib.h>

void makespans(int size, int resources, const int *duration, const int *demand,
               const int *capacity, const int *first_predecessor, const int *predecessors,
               int count, const int64_t *lists, int64_t *result) {
    int used = 1;
    for (int activity = 0; activity < size; activity++)
        used += duration[activity];
    int *left = malloc(sizeof(int) * used * resources), *finish = malloc(sizeof(int) * size);

    for (int row = 0; row < count; row++) {
        for (int time = 0; time < used; time++)
            for (int r = 0; r < resources; r++)
                left[time * resources + r] = capacity[r];
        used = 0;
        for (int position = 0; position < size; position++) {
            int activity = (int)lists[(int64_t)row * size + position], start = 0;
            const int *need = demand + activity * resources;
            for (int k = first_predecessor[activity]; k < first_predecessor[activity + 1]; k++)
                if (finish[predecessors[k]] > start)
                    start = finish[predecessors[k]];
            for (int time = start; time < start + duration[activity]; time++)
                for (int r = 0; r < resources; r++)
                    if (left[time * resources + r] < need[r]) {
                        start = time + 1;
                        break;
                    }
            finish[activity] = start + duration[activity];
            for (int time = start; time < finish[activity]; time++)
                for (int r = 0; r < resources; r++)
                    left[time * resources + r] -= need[r];
            if (finish[activity] > used)
                used = finish[activity];
        }
        result[row] = used;
    }
    free(left);
    free(finish);
}
