#include "base/parallel.h"

bool us_parallel_for(size_t count, int threads, us_task *task, void *context, us_error *error)
{
    if (threads <= 1) {
        for (size_t index = 0; index < count; index++)
            if (!task(index, context, error))
                return false;
        return true;
    }
    size_t first_failure = count;
    void (*const notify)(const char *notice) = error->notify;
#pragma omp parallel for schedule(dynamic) num_threads(threads)
    for (size_t index = 0; index < count; index++) {
        us_error own = {.notify = notify};
        if (task(index, context, &own))
            continue;
#pragma omp critical(us_parallel_for)
        if (index < first_failure) {
            first_failure = index;
            *error = own;
        }
    }
    return first_failure == count;
}
