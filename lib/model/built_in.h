/* The models that stand in where none is given. */
#ifndef US_MODEL_BUILT_IN_H
#define US_MODEL_BUILT_IN_H

#include "model/model.h"

/* They evolve at this order, which is LO or NLO; but fragmentation functions always at LO, where
 * they stay positive at small z. */
us_model *us_model_built_in(enum us_kind_name kind, enum us_order order, us_error *error);

/* Fails unless the theory is of the kind that the events, or a grid of them, are for. */
bool us_kind_check(enum us_kind_name of_events, const struct us_theory *theory, const char *name,
                   us_error *error);

/* The model in plain numbers if it is of this kind, or for NULL the built-in one. */
us_model *us_model_for_kind(const us_model *model, enum us_kind_name kind, us_error *error);

#endif
