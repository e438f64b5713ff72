#include "grid/tiles.h"

/* So many columns' sums fit the registers. */
enum { HELD = 8 };

/* The loops over lanes and columns are written out, since only then does gcc keep all sums in
 * registers. */

/* The guard stays 0 unless a sum is not finite. */
US_INLINE void store(const struct us_tile *tile, const us_floats *sums, double *target,
                     us_floats *guard)
{
    *guard += 0 * *sums;
    const us_doubles *units = (const us_doubles *)tile->units;
    for (size_t half = 0; half < 2; half++) {
        const us_doubles values =
            units[half] * __builtin_convertvector(((const us_four_floats *)sums)[half], us_doubles);
        const size_t *bins = tile->bins + half * US_DOUBLE_LANES;
        target[bins[0]] = values[0];
        target[bins[1]] = values[1];
        target[bins[2]] = values[2];
        target[bins[3]] = values[3];
    }
}

US_INLINE bool is_zero(const us_floats *guard)
{
    bool zero = true;
    for (int b = 0; b < US_TILE_BINS; b++)
        zero &= (*guard)[b] == 0;
    return zero;
}

/* The small features come last, so summing backwards rounds least. */
US_INLINE void times_vector_body(const struct us_tiles *tiles, const float *features,
                                 const struct us_outputs *outputs, bool *finite)
{
    const bool two = outputs->count == 2;
    us_floats guard = {0};
    for (const struct us_tile *tile = tiles->items; tile < tiles->items + tiles->count; tile++) {
        us_floats first = {0}, second = {0};
        for (size_t order = tiles->order_count; order-- > 0;) {
            const us_floats *numbers = (const us_floats *)tile->strips[order].numbers;
            us_floats sums[US_STRIP_STEP] = {{0}};
            for (size_t f = tile->strips[order].width; f > 0; f -= US_STRIP_STEP) {
                sums[0] += numbers[f - 4] * features[f - 4];
                sums[1] += numbers[f - 3] * features[f - 3];
                sums[2] += numbers[f - 2] * features[f - 2];
                sums[3] += numbers[f - 1] * features[f - 1];
            }
            const us_floats sum = (sums[3] + sums[2]) + (sums[1] + sums[0]);
            first += (float)outputs->weights[0][order] * sum;
            if (two)
                second += (float)outputs->weights[1][order] * sum;
        }
        store(tile, &first, outputs->targets[0], &guard);
        if (two)
            store(tile, &second, outputs->targets[1], &guard);
    }
    *finite = is_zero(&guard);
}

US_DISPATCH(times_vector,
            (const struct us_tiles *tiles, const float *features, const struct us_outputs *outputs,
             bool *finite),
            (tiles, features, outputs, finite))

bool us_tiles_times_vector(const struct us_tiles *tiles, const float *features,
                           const struct us_outputs *outputs)
{
    bool finite;
    times_vector(tiles, features, outputs, &finite);
    return finite;
}

US_INLINE void multiply_strip(const struct us_strip *strip, const float *features,
                              us_floats products[HELD])
{
    const us_floats *numbers = (const us_floats *)strip->numbers;
    us_floats s0 = {0}, s1 = {0}, s2 = {0}, s3 = {0}, s4 = {0}, s5 = {0}, s6 = {0}, s7 = {0};
    for (size_t f = strip->width; f-- > 0;) {
        const us_floats column = numbers[f];
        const float *row = features + f * US_COLUMNS;
        s0 += column * row[0];
        s1 += column * row[1];
        s2 += column * row[2];
        s3 += column * row[3];
        s4 += column * row[4];
        s5 += column * row[5];
        s6 += column * row[6];
        s7 += column * row[7];
    }
    products[0] = s0;
    products[1] = s1;
    products[2] = s2;
    products[3] = s3;
    products[4] = s4;
    products[5] = s5;
    products[6] = s6;
    products[7] = s7;
}

US_INLINE void times_matrix_body(const struct us_tiles *tiles, const float *features,
                                 const struct us_outputs *outputs, bool *finite)
{
    us_floats guard = {0};
    for (const struct us_tile *tile = tiles->items; tile < tiles->items + tiles->count; tile++)
        for (size_t first = 0; first < outputs->count; first += HELD) {
            const size_t count = outputs->count - first < HELD ? outputs->count - first : HELD;
            us_floats totals[HELD], products[HELD];
            /* Order 0 has the weight 1. */
            multiply_strip(&tile->strips[0], features + first, totals);
            for (size_t order = 1; order < tiles->order_count; order++) {
                multiply_strip(&tile->strips[order], features + first, products);
                for (size_t c = 0; c < count; c++)
                    totals[c] += (float)outputs->weights[first + c][order] * products[c];
            }
            for (size_t c = 0; c < count; c++)
                store(tile, &totals[c], outputs->targets[first + c], &guard);
        }
    *finite = is_zero(&guard);
}

US_DISPATCH(times_matrix,
            (const struct us_tiles *tiles, const float *features, const struct us_outputs *outputs,
             bool *finite),
            (tiles, features, outputs, finite))

bool us_tiles_times_matrix(const struct us_tiles *tiles, const float *features,
                           const struct us_outputs *outputs)
{
    bool finite;
    times_matrix(tiles, features, outputs, &finite);
    return finite;
}
