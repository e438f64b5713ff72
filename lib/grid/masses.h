/* Which PDFs and scales a grid can serve, above all if its weights depend on quark masses. */
#ifndef US_GRID_MASSES_H
#define US_GRID_MASSES_H

#include "grid/grid.h"
#include "grid/pdf.h"

bool us_same_masses(const struct us_event_header *first, const struct us_event_header *second);

bool us_masses_allow_variation(const struct us_event_header *header, us_error *error);

/* Refuses another kind, other masses, another flavour scheme, and scale variations that would be
 * incomplete. */
bool us_check_masses(const struct us_grid *grid, const struct us_pdf *pdf,
                     struct us_variation variation, us_error *error);
/* The same for FONLL alone, whose kernels take their flavour numbers from the PDF. */
bool us_check_thresholds(const struct us_grid *grid, const struct us_pdf *pdf, us_error *error);
/* Tells of what is allowed but is not what the weights assume. */
void us_notice_masses(const struct us_grid *grid, const struct us_pdf *pdf, const us_error *error);

#endif
