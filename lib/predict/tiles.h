/* Packed Sigma as the vector loops read it: up to 16 bins side by side. */
#ifndef US_PREDICT_TILES_H
#define US_PREDICT_TILES_H

#include "base/pool.h"

/* Models, or derivatives, go through the matrix-matrix loop US_COLUMNS at a time. */
enum { US_TILE_BINS = 16, US_COLUMNS = 8, US_STRIP_STEP = 4 };

/* One order of the series in the coupling. Packing leaves the small numbers of a row as multiples
 * of a power of two, so that 16 bits hold them exactly, and the step reads half as many bytes. Both
 * arrays go on for a whole vector after their last number. */
struct us_strip {
    size_t head, width; /* in features; multiples of US_STRIP_STEP */
    float *floats;      /* [feature below head][bin of the tile] */
    int16_t *counts;    /* [feature - head][bin of the tile] */
    float quanta[US_TILE_BINS];
};

struct us_tile {
    size_t bin_count;
    const size_t *bins;
    double units[US_TILE_BINS];
    struct us_strip *strips; /* [order] */
};

struct us_tiles {
    size_t count, order_count;
    struct us_tile *items;
};

/* Takes numbers[feature][US_TILE_BINS] for a strip whose width is set. */
bool us_strip_fill(struct us_strip *strip, size_t bin_count, const double *numbers,
                   struct us_pool *pool, us_error *error);

/* A strip times features[feature] for one bin of its tile, in double precision. */
double us_strip_smooth_product(const struct us_strip *strip, size_t bin_count, size_t bin,
                               const double *features);

#endif
