/* Derived bins, and their derivatives by the parameters of a model. */
#ifndef US_PREDICT_DERIVED_H
#define US_PREDICT_DERIVED_H

#include "data/derive.h"
#include "predict/predictor.h"

/* us_derive, with the model's coupling. `rows` is 0, or the number of its parameters. */
bool us_derive_with_model(const us_derivation *derivation, const us_model *model,
                          struct us_bin_values joined, size_t rows, struct us_bin_values derived,
                          us_error *error);

/* Returns derivatives[parameter][bin] for the bins of these predictors, one after another, or for
 * those derived from them unless the derivation is NULL. */
const double *us_joined_derivatives(us_predictor *const *predictors, size_t count,
                                    const us_derivation *derivation, const us_model *model,
                                    struct us_pool *pool, us_error *error);

#endif
