/* Sigma in full: a bin's complex numbers for each two eigendistributions and each pair of nodes. */
#ifndef US_GRID_SIGMA_H
#define US_GRID_SIGMA_H

#include "contour/pairs.h"

/* A block is first * US_INPUTS + second, for the legs' eigendistributions; for one hadron the
 * second is 0. The value is the real part of the sum of the numbers times the two moments. */
enum { US_BLOCKS = US_INPUTS * US_INPUTS };

struct us_sigma {
    double *blocks[US_BLOCKS]; /* [re, im][pair], or NULL if empty */
};

/* Makes the block if it is empty. */
double *us_sigma_block(struct us_sigma *sigma, size_t block, size_t pair_count,
                       struct us_pool *pool, us_error *error);
bool us_sigma_add(struct us_sigma *sum, double factor, const struct us_sigma *term,
                  size_t pair_count, struct us_pool *pool, us_error *error);
void us_sigma_scale(struct us_sigma *sigma, double factor, size_t pair_count);

/* One leg's moments of the eigendistributions: [eigendistribution][re, im][stride]. */
struct us_leg_moments {
    const double *numbers;
    size_t stride;
};

/* The products of the legs' moments that Sigma multiplies: [block][re, -im][pair]. */
struct us_luminosity {
    struct us_pairs pairs;
    size_t leg_count, input_count;
    bool needed[US_BLOCKS];
    double *products;
    double *spread; /* each leg's moments at the pairs */
};

bool us_luminosity_init(struct us_luminosity *luminosity, const struct us_group *group,
                        size_t leg_count, size_t input_count, struct us_pool *pool,
                        us_error *error);
/* From now on only the blocks that these have are computed. */
void us_luminosity_restrict(struct us_luminosity *luminosity, const struct us_sigma *sigmas,
                            size_t count);
void us_luminosity_clear(struct us_luminosity *luminosity);
void us_luminosity_add(struct us_luminosity *luminosity, struct us_leg_moments first,
                       struct us_leg_moments second);
double us_sigma_value(const struct us_sigma *sigma, const struct us_luminosity *luminosity);

/* The moments of an input at a rule's nodes. */
bool us_leg_moments_of(const struct us_input *input, const struct us_basis *basis,
                       const struct us_rule *rule, struct us_leg_moments *moments,
                       struct us_pool *pool, us_error *error);
/* Both steps at once, for a group and an input. */
bool us_luminosity_of(struct us_luminosity *luminosity, const struct us_input *input,
                      const struct us_theory *theory, const struct us_contour *contour,
                      size_t group, struct us_pool *pool, us_error *error);

#endif
