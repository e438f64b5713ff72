/* A loop whose turns are independent, and may fail, shared among threads. */
#ifndef US_BASE_PARALLEL_H
#define US_BASE_PARALLEL_H

#include "base/error.h"

/* The lower of ulimit -v and ulimit -d, with which batch queues cap a job's memory. */
#define US_NO_MEMORY_CAP UINT64_MAX
uint64_t us_memory_cap_mib(void);
/* As many of these threads as the cap has room for, and at least one. OpenMP ends the program if it
 * cannot start one. */
int us_affordable_threads(int wanted);
/* How many threads share this many tasks, if 0 asks for one on each processor. */
int us_threads_for(size_t task_count, size_t wanted);

/* The same for tasks of about a millisecond, of which a few are not worth waking a thread. Within
 * a task of another loop it is 1. */
int us_threads_for_quick_tasks(size_t task_count, size_t wanted);

typedef bool us_task(size_t index, void *context, us_error *error);

/* Runs the tasks 0 to count - 1, starting them in order. If several fail, the lowest one's message
 * is kept, so that the outcome does not depend on the number of threads. */
bool us_parallel_for(size_t count, int threads, us_task *task, void *context, us_error *error);

#endif
