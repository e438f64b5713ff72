/* The members of a fit, whose spread is its uncertainty; see fitpdf(1). They live in the pool. */
#ifndef US_FIT_ENSEMBLES_H
#define US_FIT_ENSEMBLES_H

#include "fit/fit.h"

/* A pair for each eigenvector of the curvature, where the chi-square has risen by tolerance^2. */
bool us_fit_hessian(const struct us_fit *fit, double tolerance, struct us_pool *pool,
                    struct us_members *members, us_error *error);

/* Replicas count from 1. Each depends on the fit's seed and its own number alone. */
struct us_replica_range {
    size_t first, last;
};
bool us_fit_replicas(const struct us_fit *fit, struct us_replica_range range, struct us_pool *pool,
                     struct us_members *members, us_error *error);

#endif
