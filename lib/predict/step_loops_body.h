/* The loops of step_loops.h. A file that includes this one has defined LANES, the floats in a
 * vector; TARGET, the instructions to use; widen(), which converts LANES counts to floats; and
 * pair_quickly(), which may find the features in a way of its own.
 *
 * The small features come last, so summing backwards rounds least. Loops over a few sums are
 * unrolled, since only then do they stay in registers. Lanes beyond a short tile's bins hold the
 * next feature's numbers, and their sums are never stored. */
#ifndef US_PREDICT_STEP_LOOPS_BODY_H
#define US_PREDICT_STEP_LOOPS_BODY_H

#include "math/loops.h"
#include "predict/step_loops.h"

#include <string.h>

#define UNROLLED _Pragma("GCC unroll 16")
#define HELPER TARGET US_INLINE

enum { PARTS = US_TILE_BINS / LANES, HALF = LANES / 2, RANK_PARTS = US_RANK_STEP / HALF };
typedef float floats __attribute__((vector_size(4 * LANES), aligned(4), may_alias));
typedef float few_floats __attribute__((vector_size(2 * LANES), aligned(4), may_alias));
typedef double doubles __attribute__((vector_size(4 * LANES), aligned(8), may_alias));

/* The sums cancel strongly, so they are done in double precision. */
static TARGET void project(const struct us_projection *projection, struct us_leg_moments moments,
                           float *coordinates)
{
    for (size_t eigen = 0; eigen < US_INPUTS; eigen++) {
        const double *re = moments.numbers + 2 * eigen * moments.stride, *im = re + moments.stride;
        const doubles *matrix = (const doubles *)projection->matrices[eigen];
        for (size_t first = 0; first < projection->ranks[eigen]; first += US_RANK_STEP) {
            doubles of_re[RANK_PARTS] = {{0}}, of_im[RANK_PARTS] = {{0}};
            for (size_t j = 0; j < projection->node_count; j++, matrix += 2 * RANK_PARTS) {
                UNROLLED
                for (size_t p = 0; p < RANK_PARTS; p++) {
                    of_re[p] += re[j] * matrix[p];
                    of_im[p] += im[j] * matrix[RANK_PARTS + p];
                }
            }
            UNROLLED
            for (size_t p = 0; p < RANK_PARTS; p++)
                ((few_floats *)(coordinates + first))[p] =
                    __builtin_convertvector(of_re[p] + of_im[p], few_floats);
        }
        coordinates += projection->ranks[eigen];
    }
}

static TARGET void pair(const struct us_feature_list *pairing, float *features)
{
    if (pair_quickly(pairing, features))
        return;
    const float *first = pairing->own[0], *second = pairing->own[1];
    const struct us_feature *next = pairing->features, *const end = next + pairing->count;
    for (us_four_floats *four = (us_four_floats *)features; next < end; next += 4)
        *four++ = (us_four_floats){first[next[0].first], first[next[1].first], first[next[2].first],
                                   first[next[3].first]} *
                  (us_four_floats){second[next[0].second], second[next[1].second],
                                   second[next[2].second], second[next[3].second]};
}

/* One part of a tile's bins. The guard stays 0 unless a sum is not finite. */
HELPER void store(const struct us_tile *tile, size_t part, floats sums, double *target,
                  floats *guard)
{
    *guard += 0 * sums;
    const size_t first = part * LANES;
    double values[LANES];
    UNROLLED
    for (size_t half = 0; half < 2; half++)
        ((doubles *)values)[half] = ((const doubles *)(tile->units + first))[half] *
                                    __builtin_convertvector(((few_floats *)&sums)[half], doubles);
    if (first + LANES <= tile->bin_count) {
        UNROLLED
        for (size_t b = 0; b < LANES; b++)
            target[tile->bins[first + b]] = values[b];
    } else {
        for (size_t b = 0; first + b < tile->bin_count; b++)
            target[tile->bins[first + b]] = values[b];
    }
}

HELPER bool is_zero(floats guard)
{
    bool zero = true;
    for (int b = 0; b < LANES; b++)
        zero &= guard[b] == 0;
    return zero;
}

HELPER void dot_strip(const struct us_strip *strip, size_t stride, const float *features,
                      floats products[PARTS])
{
    floats sums[US_STRIP_STEP][PARTS] = {{{0}}};
    for (size_t f = strip->width; f > strip->head; f -= US_STRIP_STEP) {
        const int16_t *counts = strip->counts + (f - US_STRIP_STEP - strip->head) * stride;
        UNROLLED
        for (size_t k = 0; k < US_STRIP_STEP * PARTS; k++)
            sums[k / PARTS][k % PARTS] += widen(counts + k / PARTS * stride + k % PARTS * LANES) *
                                          features[f - US_STRIP_STEP + k / PARTS];
    }
    UNROLLED
    for (size_t k = 0; k < US_STRIP_STEP * PARTS; k++)
        sums[k / PARTS][k % PARTS] *= ((const floats *)strip->quanta)[k % PARTS];
    for (size_t f = strip->head; f > 0; f -= US_STRIP_STEP) {
        const float *numbers = strip->floats + (f - US_STRIP_STEP) * stride;
        UNROLLED
        for (size_t k = 0; k < US_STRIP_STEP * PARTS; k++)
            sums[k / PARTS][k % PARTS] +=
                ((const floats *)(numbers + k / PARTS * stride))[k % PARTS] *
                features[f - US_STRIP_STEP + k / PARTS];
    }
    UNROLLED
    for (size_t p = 0; p < PARTS; p++)
        products[p] = (sums[3][p] + sums[2][p]) + (sums[1][p] + sums[0][p]);
}

static TARGET bool times_vector(const struct us_tiles *tiles, const float *features,
                                const struct us_outputs *outputs)
{
    const bool two = outputs->count == 2;
    floats guard = {0};
    for (const struct us_tile *tile = tiles->items; tile < tiles->items + tiles->count; tile++) {
        floats first[PARTS] = {{0}}, second[PARTS] = {{0}}, products[PARTS];
        for (size_t order = tiles->order_count; order-- > 0;) {
            dot_strip(&tile->strips[order], tile->bin_count, features, products);
            UNROLLED
            for (size_t p = 0; p < PARTS; p++) {
                first[p] += (float)outputs->weights[0][order] * products[p];
                if (two)
                    second[p] += (float)outputs->weights[1][order] * products[p];
            }
        }
        UNROLLED
        for (size_t p = 0; p < PARTS; p++) {
            store(tile, p, first[p], outputs->targets[0], &guard);
            if (two)
                store(tile, p, second[p], outputs->targets[1], &guard);
        }
    }
    return is_zero(guard);
}

HELPER void add_outer(floats numbers, const float *row, floats sums[US_COLUMNS])
{
    UNROLLED
    for (size_t c = 0; c < US_COLUMNS; c++)
        sums[c] += numbers * row[c];
}

HELPER void multiply_strip(const struct us_strip *strip, size_t stride, size_t part,
                           const float *features, floats products[US_COLUMNS])
{
    floats sums[US_COLUMNS] = {{0}};
    for (size_t f = strip->width; f-- > strip->head;)
        add_outer(widen(strip->counts + (f - strip->head) * stride + part * LANES),
                  features + f * US_COLUMNS, sums);
    UNROLLED
    for (size_t c = 0; c < US_COLUMNS; c++)
        sums[c] *= ((const floats *)strip->quanta)[part];
    for (size_t f = strip->head; f-- > 0;)
        add_outer(((const floats *)(strip->floats + f * stride))[part], features + f * US_COLUMNS,
                  sums);
    UNROLLED
    for (size_t c = 0; c < US_COLUMNS; c++)
        products[c] = sums[c];
}

static TARGET bool times_matrix(const struct us_tiles *tiles, const float *features,
                                const struct us_outputs *outputs)
{
    floats guard = {0};
    for (const struct us_tile *tile = tiles->items; tile < tiles->items + tiles->count; tile++)
        for (size_t part = 0; part * LANES < tile->bin_count; part++) {
            floats totals[US_COLUMNS] = {{0}}, products[US_COLUMNS];
            for (size_t order = tiles->order_count; order-- > 0;) {
                multiply_strip(&tile->strips[order], tile->bin_count, part, features, products);
                for (size_t c = 0; c < outputs->count; c++)
                    totals[c] += (float)outputs->weights[c][order] * products[c];
            }
            for (size_t c = 0; c < outputs->count; c++)
                store(tile, part, totals[c], outputs->targets[c], &guard);
        }
    return is_zero(guard);
}

/* The orders are summed for this many features at a time, which stay in the first cache. */
enum { BLOCK = 128 };

HELPER void sum_orders(const struct us_tile *tile, size_t order_count, const double *weights,
                       size_t first, floats block[BLOCK][PARTS])
{
    const size_t stride = tile->bin_count;
    memset(block, 0, BLOCK * sizeof *block);
    for (size_t order = order_count; order-- > 0;) {
        const struct us_strip *strip = &tile->strips[order];
        const size_t head = strip->head;
        const size_t end = strip->width < first + BLOCK ? strip->width : first + BLOCK;
        const float weight = (float)weights[order];
        for (size_t p = 0; p < PARTS; p++) {
            const floats quanta = weight * ((const floats *)strip->quanta)[p];
            const float *numbers = strip->floats + p * LANES;
            const int16_t *counts = strip->counts + p * LANES;
            size_t f = first;
            for (; f < head && f < end; f++)
                block[f - first][p] += weight * *(const floats *)(numbers + f * stride);
            for (; f < end; f++)
                block[f - first][p] += quanta * widen(counts + (f - head) * stride);
        }
    }
}

HELPER void find_gradients(const struct us_tile *tile, size_t order_count, struct us_chain chain)
{
    floats *of_first = (floats *)chain.gradients,
           *of_second = of_first + chain.pairing.counts[0] * PARTS;
    memset(of_first, 0,
           (chain.pairing.counts[0] + chain.pairing.counts[1]) * US_TILE_BINS * sizeof(float));
    size_t f = 0;
    for (size_t order = 0; order < order_count; order++)
        f = tile->strips[order].width > f ? tile->strips[order].width : f;
    while (f > 0) {
        const size_t first = (f - 1) / BLOCK * BLOCK;
        _Alignas(sizeof(floats)) floats block[BLOCK][PARTS];
        sum_orders(tile, order_count, chain.weights, first, block);
        while (f > first) {
            f--;
            const size_t i = chain.pairing.features[f].first, j = chain.pairing.features[f].second;
            UNROLLED
            for (size_t p = 0; p < PARTS; p++) {
                of_first[i * PARTS + p] += chain.pairing.own[1][j] * block[f - first][p];
                if (chain.pairing.counts[1] > 0)
                    of_second[j * PARTS + p] += chain.pairing.own[0][i] * block[f - first][p];
            }
        }
    }
}

static TARGET bool differentiate(const struct us_tiles *tiles, const struct us_chain *chain)
{
    const size_t count = chain->pairing.counts[0] + chain->pairing.counts[1];
    const struct us_strip gradients = {.head = count, .width = count, .floats = chain->gradients};
    floats guard = {0};
    for (const struct us_tile *tile = tiles->items; tile < tiles->items + tiles->count; tile++) {
        find_gradients(tile, tiles->order_count, *chain);
        for (size_t first = 0; first < chain->column_count; first += US_COLUMNS)
            for (size_t part = 0; part * LANES < tile->bin_count; part++) {
                floats products[US_COLUMNS];
                multiply_strip(&gradients, US_TILE_BINS, part, chain->columns + first * count,
                               products);
                for (size_t c = 0; c < US_COLUMNS && first + c < chain->column_count; c++)
                    store(tile, part, products[c], chain->targets[first + c], &guard);
            }
    }
    return is_zero(guard);
}

static const struct us_step_loops LOOPS = {project, pair, times_vector, times_matrix,
                                           differentiate};

#endif
