/* The contours of steepest descent of Kosower, hep-ph/9708392, sections 5 and 6. */
#ifndef US_CONTOUR_SADDLE_H
#define US_CONTOUR_SADDLE_H

#include "contour/integrand.h"

enum { US_SADDLE_DERIVATIVES = 4 };

/* The minimum of F on the real axes. */
struct us_saddle {
    size_t leg_count;
    double c[US_MAX_LEGS];
    /* F^(j1,j2) / F, for j1 + j2 up to 3. They include the derivatives of the input moments. */
    double f[US_SADDLE_DERIVATIVES][US_SADDLE_DERIVATIVES];
};

/* F is the sum over the bins of strata[i] times the bin's integrand. */
bool us_saddle_find(const struct us_integrand *integrand, const size_t *bins, const double *strata,
                    size_t bin_count, struct us_saddle *saddle, us_error *error);

/* Both set the group's rules and crossing, from n points of Gauss-Laguerre quadrature. */
bool us_saddle_parabolas(const struct us_saddle *saddle, size_t n, struct us_group *group,
                         struct us_pool *pool, us_error *error);
bool us_saddle_surface(const struct us_saddle *saddle, size_t n, struct us_group *group,
                       struct us_pool *pool, us_error *error);

#endif
