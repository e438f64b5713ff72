/* A loop whose turns are independent, and may fail, shared among threads. */
#ifndef US_BASE_PARALLEL_H
#define US_BASE_PARALLEL_H

#include "base/error.h"

typedef bool us_task(size_t index, void *context, us_error *error);

/* Runs the tasks 0 to count - 1, starting them in order. If several fail, the lowest one's message
 * is kept, so that the outcome does not depend on the number of threads. */
bool us_parallel_for(size_t count, int threads, us_task *task, void *context, us_error *error);

#endif
