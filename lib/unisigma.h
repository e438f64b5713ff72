/* unisigma: fits of parton densities through universal cross sections in Mellin space.
 * This is the whole public interface; see unisigma(3). SPDX-License-Identifier: GPL-3.0-or-later
 *
 * A function that can fail returns false or NULL, and leaves the reason in its last argument. */
#ifndef UNISIGMA_H
#define UNISIGMA_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define US_VERSION "1.0.0"

#if defined(__GNUC__)
#define US_PUBLIC __attribute__((visibility("default")))
#else
#define US_PUBLIC
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* The reason for a failure. */
typedef struct us_error us_error;
US_PUBLIC us_error *us_error_new(void);
US_PUBLIC const char *us_error_message(const us_error *error);
US_PUBLIC void us_error_free(us_error *error);

/* A model card: a theory, and input densities that depend on named parameters. */
typedef struct us_model us_model;
US_PUBLIC us_model *us_model_read(const char *path, us_error *error);
US_PUBLIC size_t us_model_parameter_count(const us_model *model);
US_PUBLIC const char *us_model_parameter_name(const us_model *model, size_t parameter);
US_PUBLIC double us_model_parameter_value(const us_model *model, size_t parameter);
/* Sets every parameter, and solves the sum rules. After a failure the model is as it was. */
US_PUBLIC bool us_model_set_parameters(us_model *model, const double *values, us_error *error);
US_PUBLIC void us_model_free(us_model *model);

/* A universal cross section, ready to be contracted. One thread may use it at a time. */
typedef struct us_predictor us_predictor;
/* terms is a list of term names with commas between them, or NULL for all. */
US_PUBLIC us_predictor *us_predictor_read(const char *path, const char *terms, us_error *error);
US_PUBLIC size_t us_predictor_bin_count(const us_predictor *predictor);
/* Fills values[bin] and, unless it is NULL, derivatives[parameter * bin_count + bin]; those by a
 * fixed parameter are zero. Fails for a model of another theory, or whose poles reach the contour.
 */
US_PUBLIC bool us_predict(us_predictor *predictor, const us_model *model, double *values,
                          double *derivatives, us_error *error);
/* Fills values[model * bin_count + bin] for many models, which is faster than one by one. */
US_PUBLIC bool us_predict_many(us_predictor *predictor, const us_model *const *models,
                               size_t model_count, double *values, us_error *error);
US_PUBLIC void us_predictor_free(us_predictor *predictor);

/* The chi-square of a fit card, as a smooth function of the free parameters of its model. */
typedef struct us_chisquare us_chisquare;
/* A model_path of NULL stands for the model that the fit card names. */
US_PUBLIC us_chisquare *us_chisquare_read(const char *path, const char *model_path,
                                          us_error *error);
US_PUBLIC size_t us_chisquare_parameter_count(const us_chisquare *chisquare);
/* Returns the name, and gives the card's value and bounds; NULL if there is no such parameter. */
US_PUBLIC const char *us_chisquare_parameter(const us_chisquare *chisquare, size_t parameter,
                                             double *start, double *low, double *high);
/* Fills *value and, unless it is NULL, gradient[parameter]. After a failure, try another point. */
US_PUBLIC bool us_chisquare_evaluate(us_chisquare *chisquare, const double *parameters,
                                     double *value, double *gradient, us_error *error);
/* Takes t0 and the Monte Carlo errors from this point, and tunes raw grids for it. */
US_PUBLIC bool us_chisquare_settle(us_chisquare *chisquare, const double *parameters,
                                   us_error *error);
US_PUBLIC void us_chisquare_free(us_chisquare *chisquare);

/* An event stream that your own generator writes; see unisigma-writer(3). */
typedef struct us_events us_events;
/* header is the stream's YAML header, without the leading "# ". A path of "-" is standard output.
 */
US_PUBLIC us_events *us_events_open(const char *path, const char *header, bool binary,
                                    us_error *error);
/* One row. Bins and terms count from 0, and x2 is ignored for one beam. */
US_PUBLIC bool us_events_add(us_events *events, int64_t trial, int bin, int term, double x1,
                             double x2, double mur, double muf, const double *weights,
                             int channel_count, us_error *error);
/* Ends the stream, unless any call on it has failed. trials counts those without rows too. */
US_PUBLIC bool us_events_finish(us_events *events, int64_t trials, us_error *error);
/* A stream that was not finished is left so that every reader refuses it. */
US_PUBLIC void us_events_free(us_events *events);

#ifdef __cplusplus
}
#endif

#endif
