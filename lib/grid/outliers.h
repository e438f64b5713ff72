/* Finds runs that disagree with the others by more than their statistics allow. */
#ifndef US_GRID_OUTLIERS_H
#define US_GRID_OUTLIERS_H

#include "grid/grid.h"

struct us_run_summary {
    const char *name;
    const struct us_calculation *pool; /* that the run went into */
    double trials;
    double *means, *variances; /* [bin of the calculation]; of the mean */
};

/* Zero-initialised, it is empty. Free it with us_pool_free(&runs->pool). */
struct us_run_summaries {
    struct us_pool pool;
    size_t count, capacity;
    struct us_run_summary *items;
};

bool us_summarise_run(struct us_run_summaries *runs, const char *name, const struct us_tally *tally,
                      const struct us_calculation *into, us_error *error);
/* Gives a notice for each outlier, up to a few. */
bool us_report_outliers(struct us_run_summaries *runs, const struct us_grid *grid, us_error *error);

#endif
