/* The sum rules of a model, and the shares of the partons in the momentum or the spin; see xfx(1).
 */
#ifndef US_MODEL_INTEGRALS_H
#define US_MODEL_INTEGRALS_H

#include "model/members.h"

#include <stdio.h>

/* Writes the table at these scales, which have commas between them, or for NULL at q0. It has bands
 * unless the members are NULL. */
bool us_integrals_write(const us_model *model, const struct us_members *members, const char *scales,
                        FILE *file, us_error *error);

/* Appends the keys `numbers` and `momenta`, or `helicities`, of a fit's report, with bands if there
 * are members; or nothing, if they cannot be found. */
void us_integrals_describe(const us_model *model, const struct us_members *members,
                           struct us_text *yaml);

#endif
