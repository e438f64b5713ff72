/* A leg's densities as a table in x and the scale, for a generator that needs them at every event.
 * Its interpolation is good to about 1e-6 up to x = 0.9. */
#ifndef US_MODEL_TABLE_H
#define US_MODEL_TABLE_H

#include "model/leg.h"

typedef struct us_model_table us_model_table;

const us_model_table *us_model_table_new(struct us_leg leg, double lowest_x, double lowest_scale,
                                         double highest_scale, struct us_pool *pool,
                                         us_error *error);
/* Fills xf[count][US_PARTONS] at a scale within the table, with zeros from x = 1 on. */
void us_model_table_xf(const us_model_table *table, double scale, const double *x, size_t count,
                       double *xf);

#endif
