/* The step in double precision, for minimisers that cannot bear the rounding of floats. */
#include "math/loops.h"
#include "predict/predictor_internal.h"

bool us_predictor_make_smooth(us_predictor *predictor, us_error *error)
{
    const struct us_contraction *shared = &predictor->shared;
    const size_t size = US_MAX_LEGS * (shared->most_coordinates + 1) + shared->most_features;
    return predictor->smooth || (predictor->smooth = US_NEW(&predictor->pool, size, double, error));
}

static void project(const struct us_packing_basis bases[US_INPUTS], size_t n,
                    struct us_leg_moments moments, double *coordinates)
{
    for (size_t eigen = 0; eigen < US_INPUTS; eigen++) {
        const struct us_packing_basis *basis = &bases[eigen];
        double scaled[2 * US_MAX_NODES];
        for (size_t i = 0; basis->rank > 0 && i < 2 * n; i++)
            scaled[i] =
                moments.numbers[(2 * eigen + i / n) * moments.stride + i % n] / basis->sizes[i % n];
        for (size_t r = 0; r < basis->rank; r++)
            *coordinates++ = us_dot(basis->vectors + r * 2 * n, scaled, 2 * n);
    }
}

static const double *find_features(us_predictor *predictor, const struct us_step_group *step)
{
    const struct us_contraction *shared = &predictor->shared;
    const size_t room = shared->most_coordinates + 1;
    double *first = predictor->smooth, *second = first + room, *features = second + room;
    second[0] = 1;
    for (size_t leg = 0; leg < US_MAX_LEGS; leg++)
        project(step->packing->bases[leg], step->projections[leg].node_count,
                us_step_moments(shared, step, leg, predictor->eigen), first + leg * room);
    for (size_t f = 0; f < step->feature_count; f++)
        features[f] = first[step->features[f].first] * second[step->features[f].second];
    return features;
}

bool us_step_set_smooth(us_predictor *predictor, const struct us_step_group *step,
                        const struct us_outputs *outputs)
{
    const double *features = find_features(predictor, step);
    const struct us_tiles *tiles = &step->tiles;
    bool finite = true;
    for (const struct us_tile *tile = tiles->items; tile < tiles->items + tiles->count; tile++)
        for (size_t b = 0; b < tile->bin_count; b++) {
            double products[US_MAX_ORDERS];
            for (size_t order = 0; order < tiles->order_count; order++)
                products[order] =
                    us_strip_smooth_product(&tile->strips[order], tile->bin_count, b, features);
            for (size_t c = 0; c < outputs->count; c++) {
                const double sum = us_dot(outputs->weights[c], products, tiles->order_count);
                outputs->targets[c][tile->bins[b]] = tile->units[b] * sum;
                finite &= isfinite(sum) != 0;
            }
        }
    return finite;
}
