#include "base/parallel.h"

#include "base/limits.h"

#include <sys/resource.h>

#ifdef _OPENMP
#include <omp.h>
#endif

/* A thread takes some 8 MiB of addresses for its stack, and 64 for its part of glibc's heap. */
enum { CAP_MIB_PER_THREAD = 128 };
enum { MAX_THREADS = 1024 };

uint64_t us_memory_cap_mib(void)
{
    struct rlimit space = {RLIM_INFINITY, RLIM_INFINITY}, data = space;
    getrlimit(RLIMIT_AS, &space);
    getrlimit(RLIMIT_DATA, &data);
    const rlim_t cap = space.rlim_cur < data.rlim_cur ? space.rlim_cur : data.rlim_cur;
    return cap == RLIM_INFINITY ? US_NO_MEMORY_CAP : cap / US_MEBIBYTE;
}

int us_affordable_threads(int wanted)
{
    const uint64_t room = us_memory_cap_mib() / CAP_MIB_PER_THREAD;
    if (wanted <= 1 || room <= 1)
        return 1;
    return room < (uint64_t)wanted ? (int)room : wanted;
}

int us_threads_for(size_t task_count, size_t wanted)
{
#ifdef _OPENMP
    wanted = wanted > 0 ? wanted : (size_t)omp_get_max_threads();
#else
    wanted = 1;
#endif
    wanted = wanted < MAX_THREADS ? wanted : MAX_THREADS;
    return (int)(wanted < task_count ? wanted : task_count);
}

int us_threads_for_quick_tasks(size_t task_count, size_t wanted)
{
    enum { TASKS_PER_THREAD = 4 };
#ifdef _OPENMP
    if (omp_in_parallel())
        return 1;
#endif
    return task_count < TASKS_PER_THREAD ? 1
                                         : us_threads_for(task_count / TASKS_PER_THREAD, wanted);
}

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
#pragma omp parallel for schedule(dynamic) num_threads(us_affordable_threads(threads))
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
