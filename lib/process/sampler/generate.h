/* The production run: trials to an event stream. */
#ifndef US_PROCESS_SAMPLER_GENERATE_H
#define US_PROCESS_SAMPLER_GENERATE_H

#include "process/sampler/sampling.h"

struct us_output {
    FILE *file;
    bool binary;
    /* Unless NULL, it is told now and then, by one thread at a time, how many trials are done.
     * False ends the stream there. */
    bool (*proceed)(uint64_t trials, void *context);
    void *context;
};

/* The sampling is NULL for an exact run. The bytes do not depend on the number of threads. */
bool us_generate(const struct us_run *run, const struct us_sampling *sampling,
                 const struct us_output *output, us_error *error);

#endif
