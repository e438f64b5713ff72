/* gnuplot as a child process, with no shell and none of the user's start-up files. */
#ifndef US_PLOT_GNUPLOT_H
#define US_PLOT_GNUPLOT_H

#include "base/error.h"

#include <stdio.h>

/* Copies the script's output to the file, once gnuplot has succeeded. */
bool us_gnuplot_run(const char *script, FILE *file, us_error *error);

#endif
