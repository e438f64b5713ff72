/* The step of a fit: from a model to the values of all bins. See also unisigma.h. */
#ifndef US_GRID_PREDICTOR_H
#define US_GRID_PREDICTOR_H

#include "data/prediction.h"
#include "model/model.h"

/* For another thread. It shares the numbers of the original, and must be freed before it. */
us_predictor *us_predictor_clone(const us_predictor *predictor, us_error *error);

const struct us_binning *us_predictor_binning(const us_predictor *predictor);
/* The tolerance that its contour was made for. */
double us_predictor_tolerance(const us_predictor *predictor);
/* False if it holds one coupling only; else the stored range of alphas(MZ). */
bool us_predictor_alphas_range(const us_predictor *predictor, struct us_interval *range);

/* Fills values[model][bin] with matrix-matrix kernels. */
bool us_predict_many(us_predictor *predictor, const us_model *const *models, size_t model_count,
                     double *values, us_error *error);

/* The values with their Monte Carlo errors and covariance. */
bool us_predictor_prediction(us_predictor *predictor, const us_model *model, struct us_pool *pool,
                             struct us_prediction *prediction, us_error *error);

/* Estimates each bin's relative quadrature error for this model into errors[bin] (unless NULL),
 * and gives a notice that says how to retune if one is above the tolerance. */
bool us_predictor_check(us_predictor *predictor, const us_model *model, double *errors,
                        us_error *error);

#endif
