#include "fit/tasks.h"

#include "base/checksum.h"

#ifdef _OPENMP
#include <omp.h>

static int thread_count(const struct us_tasks *tasks)
{
    const size_t wanted = tasks->threads > 0 ? tasks->threads : (size_t)omp_get_max_threads();
    return (int)(wanted < tasks->count ? wanted : tasks->count);
}
#endif

bool us_tasks_run(const struct us_tasks *tasks, us_error *error)
{
    size_t first_failure = tasks->count;
    if (tasks->count == 0)
        return true;
#ifdef _OPENMP
#pragma omp parallel num_threads(thread_count(tasks))
#endif
    {
        us_error own = {0};
        struct us_objective *copy = us_objective_copy(tasks->objective, &own);
#pragma omp for schedule(dynamic)
        for (size_t task = 0; task < tasks->count; task++) {
            if (copy && us_objective_restore(copy, tasks->objective, &own) &&
                tasks->run(tasks->context, task, copy, &own))
                continue;
#pragma omp critical(us_tasks)
            if (task < first_failure) {
                first_failure = task;
                us_error_set(error, "%s", own.message);
            }
        }
        us_objective_free(copy);
    }
    return first_failure == tasks->count;
}

gsl_rng *us_task_rng(uint64_t seed, enum us_draw purpose, uint64_t number, us_error *error)
{
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    if (!rng) {
        us_error_set(error, "out of memory");
        return NULL;
    }
    /* The generator takes 32 bits. Adding the number last keeps one seed's sequences distinct. */
    const uint64_t family = us_checksum_step(us_checksum_step(seed, purpose), seed);
    gsl_rng_set(rng, (uint32_t)((family >> 32) + number));
    return rng;
}
