/* Tables of densities in x space: the stream that xfx writes. */
#ifndef US_MODEL_DENSITIES_H
#define US_MODEL_DENSITIES_H

#include "model/members.h"

#include <stdio.h>

#define US_DENSITIES_KIND "densities"
enum { US_DENSITIES_VERSION = 1 };

struct us_density_table {
    us_model *model; /* is left with the parameters that it came with, unless there is a failure */
    const struct us_members *band; /* or NULL */
    const char *partons;           /* formulas with commas between them, or NULL for every parton */
    bool top;                      /* whether every parton includes top */
    const char *command;

    /* The points are rows `x q` of the source; without one, a lattice from x_min at each scale. */
    us_source *source;
    bool row_by_row;    /* answers each row before it reads the next */
    const char *scales; /* numbers with commas between them */
    double x_min;
};

bool us_densities_write(const struct us_density_table *table, FILE *file, us_error *error);

/* Points that are evenly spaced in ln x + stretch x, from x_low to x_high. */
void us_x_lattice(double x_low, double x_high, double stretch, size_t count, double *x);

#endif
