/* From a model to the theory at every data point of a study. */
#ifndef US_FIT_CALCULATOR_H
#define US_FIT_CALCULATOR_H

#include "fit/study.h"

/* One thread may use it at a time. The study must outlive it. */
typedef struct us_calculator us_calculator;

us_calculator *us_calculator_new(const struct us_study *study, us_error *error);
void us_calculator_free(us_calculator *calculator);

/* Fills values[point] and, unless it is NULL, derivatives[parameter * points + point], for which
 * the model must have as many parameters as the study's. */
bool us_calculate(us_calculator *calculator, const us_model *model, struct us_bin_values theory,
                  us_error *error);

/* Fills errors[comparison] with the Monte Carlo errors at its points, zero where the card turns
 * them off. */
bool us_calculate_errors(us_calculator *calculator, const us_model *model, struct us_pool *pool,
                         struct us_prediction *errors, us_error *error);

/* Gives a notice for each grid whose contour does not suit the model. */
bool us_calculator_check(us_calculator *calculator, const us_model *model, us_error *error);

#endif
