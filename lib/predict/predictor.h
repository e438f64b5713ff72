/* The step of a fit: from a model to the values of all bins. See also unisigma.h. */
#ifndef US_PREDICT_PREDICTOR_H
#define US_PREDICT_PREDICTOR_H

#include "data/prediction.h"
#include "grid/selection.h"
#include "model/model.h"

/* The grid is borrowed. The name is for messages. */
us_predictor *us_predictor_new(const struct us_grid *sigma, const char *name,
                               struct us_selection selection, us_error *error);

/* For another thread. It shares the numbers of the original, and must be freed before it. */
us_predictor *us_predictor_clone(const us_predictor *predictor, us_error *error);

/* From now on us_predict sums the values in double precision. They are no more accurate, and take
 * longer, but they are smooth in the parameters to about 1e-14. Clones do not inherit this. */
bool us_predictor_make_smooth(us_predictor *predictor, us_error *error);

const struct us_binning *us_predictor_binning(const us_predictor *predictor);

/* The values with their Monte Carlo errors and covariance. */
bool us_predictor_prediction(us_predictor *predictor, const us_model *model, struct us_pool *pool,
                             struct us_prediction *prediction, us_error *error);

/* The same without the covariance, whose size is the square of the number of bins. */
bool us_predictor_values(us_predictor *predictor, const us_model *model, struct us_pool *pool,
                         struct us_prediction *prediction, us_error *error);

/* Gives a warning if a bin's error, as measured on the events themselves, is above the tolerance.
 * us_predictor_check does so too. */
void us_predictor_warn(const us_predictor *predictor, const us_error *error);

/* Estimates each bin's relative quadrature error for this model into errors[bin] (unless NULL),
 * and gives a notice that says how to retune if one is above the tolerance. */
bool us_predictor_check(us_predictor *predictor, const us_model *model, double *errors,
                        us_error *error);

#endif
