/* Where an integrand puts the rows of one trial. */
#ifndef US_PROCESS_SINK_H
#define US_PROCESS_SINK_H

#include "events/events.h"

typedef struct us_sink us_sink;

/* Adds factor * weights[channel] to the trial; row->trial is ignored. The sink applies the bin's
 * factor (widths and unit), sums rows that agree in bin, term, x and scales, and drops those that
 * are zero or have x >= 1. A weight that is not finite fails the run. */
void us_emit(us_sink *sink, const struct us_row *row, const double *weights, double factor);

#endif
