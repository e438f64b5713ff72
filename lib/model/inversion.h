/* From Mellin space back to x. */
#ifndef US_MODEL_INVERSION_H
#define US_MODEL_INVERSION_H

#include "model/leg.h"

/* A generous rule for x_low <= x <= x_high < 1 and singularities at or left of `pole`. Its error
 * is about 1e-10 of the density, or of 3% of its peak above x = 0.01 if that is more. */
bool us_inversion_rule(double pole, double x_low, double x_high, struct us_pool *pool,
                       struct us_rule *rule, us_error *error);

struct us_inversion {
    struct us_leg leg;
    struct us_kernels kernels;
    const double *x; /* from the kind's lowest_x to 1 */
    size_t x_count;
    const double *scales;
    size_t scale_count;
    const bool *wanted; /* [kernel][scale], or NULL for all; the others are left zero */
};

/* Fills xf[scale][x][US_PARTONS] with x (K f)(x, scale). */
bool us_invert(const struct us_inversion *request, double *xf, us_error *error);
/* The same for each of many kernels in place of the request's, which is much faster than one by
 * one; fills xf[kernel][scale][x][US_PARTONS]. */
bool us_invert_many(const struct us_inversion *request, const struct us_kernels *kernels,
                    size_t kernel_count, double *xf, us_error *error);
/* The same at scattered points (x[i], scales[i]), with equal counts; fills xf[i][US_PARTONS]. */
bool us_invert_points(const struct us_inversion *request, double *xf, us_error *error);

#endif
