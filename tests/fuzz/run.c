/* Run cards, and a sampling state. */
#include "process/run.h"
#include "process/sampler/sampling.h"
#include "support/support.h"

bool fuzz(struct input input, us_error *error)
{
    const struct us_run_options options = {US_FROM_CARD, US_FROM_CARD, US_FROM_CARD, NULL, ""};
    struct us_run *run = us_run_read(input_file(input_part(&input), "input"), &options, error);
    const bool ok = run && (input.size == 0 || run->dimension == 0 ||
                            us_sampling_read(run, input_file(input, "state"), error));
    us_run_free(run);
    return ok;
}
