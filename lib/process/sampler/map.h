/* The adapted map of one coordinate: cells of equal probability, as in VEGAS (Lepage,
 * J. Comput. Phys. 27 (1978) 192). */
#ifndef US_PROCESS_SAMPLER_MAP_H
#define US_PROCESS_SAMPLER_MAP_H

#include <stddef.h>

enum { US_MAP_CELLS = 64 };

struct us_map {
    double edges[US_MAP_CELLS + 1]; /* ascending, from 0 to 1 */
};

static inline size_t us_map_cell(double random)
{
    return (size_t)(random * US_MAP_CELLS);
}

/* The coordinate for a uniform random number; multiplies *weight by the Jacobian. */
static inline double us_map_apply(const struct us_map *map, double random, double *weight)
{
    const size_t cell = us_map_cell(random);
    const double width = map->edges[cell + 1] - map->edges[cell];
    *weight *= width * US_MAP_CELLS;
    return map->edges[cell] + (random * US_MAP_CELLS - (double)cell) * width;
}

struct us_map us_map_uniform(void);
/* Moves the edges towards the least variance, given the sum of squared weights in each cell. A
 * pace below 1 goes only that part of the way, and so averages the noise of several steps. */
void us_map_refine(struct us_map *map, const double squares[US_MAP_CELLS], double pace);

#endif
