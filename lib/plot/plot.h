/* Pictures of densities, of data against theory, and of chi-square scans. */
#ifndef US_PLOT_PLOT_H
#define US_PLOT_PLOT_H

#include "base/error.h"

#include <stdio.h>

enum us_plot_format { US_PLOT_SVG, US_PLOT_PNG, US_PLOT_PDF, US_PLOT_TEXT, US_PLOT_GNUPLOT };

/* In the order above, ended by NULL. */
extern const char *const us_plot_formats[];

struct us_names {
    const char *const *items;
    size_t count;
};

struct us_plot {
    enum us_plot_format format;
    struct us_names paths;  /* each holds one stream or more, all of one kind */
    struct us_names labels; /* of the streams, in order */
    struct us_names sets;   /* the data sets to draw; none means all */
    const char *title;      /* or NULL */
    const char *against;    /* the observable along the horizontal axis, or NULL */
    bool ratio;
};

/* Runs gnuplot, and writes nothing unless the picture is whole. */
bool us_plot_write(const struct us_plot *plot, FILE *file, us_error *error);

#endif
