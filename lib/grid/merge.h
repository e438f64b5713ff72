/* Many grids into one, in the memory of two. */
#ifndef US_GRID_MERGE_H
#define US_GRID_MERGE_H

#include "grid/grid.h"

/* Pools runs of one calculation by their trials, and adds runs of different terms. With `join`,
 * grids of other bins are put side by side. Gives notice of runs that are statistical outliers.
 * No path means standard input. */
bool us_grids_merge(const char *const *paths, size_t path_count, bool join, struct us_grid *merged,
                    us_error *error);

#endif
