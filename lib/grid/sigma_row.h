/* Sigma in full: a bin's complex numbers for each two eigendistributions and each pair of nodes. */
#ifndef US_GRID_SIGMA_ROW_H
#define US_GRID_SIGMA_ROW_H

#include "grid/pairs.h"

/* A block is first * US_INPUTS + second, for the legs' eigendistributions; for one hadron the
 * second is 0. The value is the real part of the sum of the numbers times the two moments. */
enum { US_FLAVOUR_PAIRS = US_INPUTS * US_INPUTS };

/* A file counts nine eigendistributions for a leg, unless bottom is an input. */
static inline size_t us_stored_inputs(size_t input_count)
{
    return input_count > US_INPUT_B ? US_INPUTS : US_INPUT_B;
}

struct us_sigma {
    double *blocks[US_FLAVOUR_PAIRS]; /* [re, im][pair], or NULL if empty */
};

/* Makes the block if it is empty. */
double *us_sigma_block(struct us_sigma *sigma, size_t block, size_t pair_count,
                       struct us_pool *pool, us_error *error);
bool us_sigma_add(struct us_sigma *sum, double factor, const struct us_sigma *term,
                  size_t pair_count, struct us_pool *pool, us_error *error);
void us_sigma_scale(struct us_sigma *sigma, double factor, size_t pair_count);

#endif
