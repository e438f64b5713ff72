/* From Mellin space back to x. */
#ifndef US_MODEL_INVERSION_H
#define US_MODEL_INVERSION_H

#include "base/pool.h"
#include "model/input.h"
#include "qcd/kernel.h"

/* A quadrature of the inverse transform: f(x) = sum of Re(weights[j] x^-z[j] f^z[j]). */
struct us_rule {
    size_t count;
    double complex *z;
    double complex *weights;
};

/* A generous rule for x_low <= x <= x_high < 1 and singularities at or left of `pole`. Its error
 * is about 1e-10 of the density, or of 3% of its peak above x = 0.01 if that is more. */
bool us_inversion_rule(double pole, double x_low, double x_high, struct us_pool *pool,
                       struct us_rule *rule, us_error *error);

struct us_inversion {
    const struct us_theory *theory;
    const struct us_input *input;
    const struct us_kernel *kernel; /* or NULL */
    int kernel_nf;                  /* or US_VARIABLE_NF for the theory's at each scale */
    const double *x;                /* 1e-20 <= x <= 1 */
    size_t x_count;
    const double *scales;
    size_t scale_count;
};

/* Fills xf[scale][x][US_PARTONS] with x (K f)(x, scale). */
bool us_invert(const struct us_inversion *request, double *xf, us_error *error);
/* The same at scattered points (x[i], scales[i]), with equal counts; fills xf[i][US_PARTONS]. */
bool us_invert_points(const struct us_inversion *request, double *xf, us_error *error);

#endif
