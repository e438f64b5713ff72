/* Which bin of a prediction belongs to which data point; see chi2(1). */
#ifndef US_DATA_MATCH_H
#define US_DATA_MATCH_H

#include "data/dataset.h"
#include "data/prediction.h"

enum us_match_rule {
    US_MATCH_AUTO, /* by edges where both have them, else by order */
    US_MATCH_ORDER,
    US_MATCH_EDGES,
};
/* "auto", "order", "edges", NULL. */
extern const char *const us_match_rule_names[];

/* theory[point] = factors[point] * value[bins[point]]. Points run through the sets in order. */
struct us_match {
    size_t point_count;
    size_t bin_count;
    size_t *bins;
    double *factors; /* the change of unit, times the set's corrections */
};

/* Matches one binning to one or more sets, after their cuts. */
bool us_match_data(const struct us_dataset *sets, size_t set_count,
                   const struct us_binning *binning, enum us_match_rule rule, struct us_pool *pool,
                   struct us_match *match, us_error *error);

/* From by_bin[row * bin_count + bin] to by_point[row * stride + point]: one row for values, one
 * for each parameter for a Jacobian. */
void us_match_apply(const struct us_match *match, const double *by_bin, size_t row_count,
                    double *by_point, size_t stride);

/* The values, Monte Carlo errors and covariance at the points; the result has no edges. */
bool us_match_prediction(const struct us_match *match, const struct us_prediction *prediction,
                         struct us_pool *pool, struct us_prediction *at_points, us_error *error);

#endif
