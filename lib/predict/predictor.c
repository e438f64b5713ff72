/* Lays Sigma out for the step of a fit. */
#include "grid/grid_file.h"
#include "math/loops.h"
#include "predict/predictor_internal.h"
#include "sigma/evolve.h"

#include <string.h>

struct builder {
    us_predictor *predictor;
    struct us_selection selection;
    double *sums; /* [feature][bin of the tile] */
};

static bool is_chosen(const struct builder *builder, const struct us_calculation *calculation,
                      size_t part)
{
    const struct us_selection *selection = &builder->selection;
    return us_term_is_listed(selection->terms,
                             calculation->names[part / calculation->family_count]) &&
           (!selection->one_family || part % calculation->family_count == selection->family);
}

/* Adds one bin's chosen rows of one order to the sums, or else to sigma; *length grows to theirs.
 */
static bool sum_rows(const struct builder *builder, size_t number, size_t order,
                     struct us_sigma *sigma, size_t *length, us_error *error)
{
    const struct us_grid *grid = builder->predictor->shared.grid;
    const struct us_contour *contour = &grid->contour;
    const size_t pairs =
        us_pair_count(&contour->groups[contour->group_of_bin[number]], contour->leg_count);
    for (size_t c = 0; c < grid->calculation_count; c++) {
        const struct us_calculation *calculation = grid->calculations[c];
        const struct us_grid_bin *bin = us_calculation_bin(calculation, number);
        for (size_t part = 0; bin && order < bin->order_count && part < us_part_count(calculation);
             part++) {
            if (!is_chosen(builder, calculation, part))
                continue;
            const struct us_row_of_sigma *row = &bin->rows[part * bin->order_count + order];
            if (sigma &&
                !us_sigma_add(sigma, 1, row->full, pairs, &builder->predictor->pool, error))
                return false;
            for (size_t f = 0; builder->sums && f < row->length; f++)
                builder->sums[f * US_TILE_BINS] += row->packed[f];
            *length = row->length > *length ? row->length : *length;
        }
    }
    return true;
}

static bool build_sigmas(const struct builder *builder, struct us_step_group *step, us_error *error)
{
    const size_t orders = step->tiles.order_count, count = step->group->bin_count * orders;
    size_t length = 0;
    bool ok = (step->sigmas = US_NEW(&builder->predictor->pool, count, struct us_sigma, error));
    for (size_t i = 0; ok && i < count; i++)
        ok = sum_rows(builder, step->group->bins[i / orders], i % orders, &step->sigmas[i], &length,
                      error);
    return ok;
}

static bool build_strip(const struct builder *builder, struct us_tile *tile, size_t order,
                        us_error *error)
{
    struct us_strip *strip = &tile->strips[order];
    for (size_t b = 0; b < tile->bin_count; b++) {
        const struct builder own = {builder->predictor, builder->selection, builder->sums + b};
        if (!sum_rows(&own, tile->bins[b], order, NULL, &strip->width, error))
            return false;
    }
    strip->width = us_round_up(strip->width, US_STRIP_STEP);
    if (!us_strip_fill(strip, tile->bin_count, builder->sums, &builder->predictor->pool, error))
        return false;
    memset(builder->sums, 0, strip->width * US_TILE_BINS * sizeof *builder->sums);
    return true;
}

static bool build_tiles(struct builder *builder, struct us_step_group *step, us_error *error)
{
    struct us_pool *pool = &builder->predictor->pool;
    const size_t bins = step->group->bin_count;
    struct us_tiles *tiles = &step->tiles;
    tiles->count = us_round_up(bins, US_TILE_BINS) / US_TILE_BINS;
    tiles->items = US_NEW(pool, tiles->count, struct us_tile, error);
    struct us_strip *strips =
        US_NEW(pool, tiles->count * tiles->order_count, struct us_strip, error);
    builder->sums = US_NEW(pool, step->feature_count * US_TILE_BINS, double, error);
    step->features = US_NEW(pool, step->feature_count, struct us_feature, error);
    bool ok = tiles->items && strips && builder->sums && step->features;
    const int32_t *pair = step->packing->features;
    for (size_t f = 0; ok && f < step->packing->feature_count; f++, pair += US_MAX_LEGS)
        step->features[f] = (struct us_feature){(uint16_t)pair[0], (uint16_t)pair[1]};
    for (size_t t = 0; ok && t < tiles->count; t++) {
        struct us_tile *tile = &tiles->items[t];
        tile->strips = strips + t * tiles->order_count;
        const size_t first = t * US_TILE_BINS;
        tile->bin_count = bins - first < US_TILE_BINS ? bins - first : US_TILE_BINS;
        tile->bins = step->group->bins + first;
        memcpy(tile->units, step->packing->units + first, tile->bin_count * sizeof(double));
        for (size_t order = 0; ok && order < tiles->order_count; order++)
            ok = build_strip(builder, tile, order, error);
    }
    us_pool_release(pool, builder->sums);
    builder->sums = NULL;
    return ok;
}

static bool build_projection(us_predictor *predictor, struct us_step_group *step, size_t leg,
                             us_error *error)
{
    struct us_projection *projection = &step->projections[leg];
    const size_t n = projection->node_count = step->group->rules[leg].count;
    for (size_t eigen = 0; eigen < US_INPUTS; eigen++) {
        const struct us_packing_basis *basis = &step->packing->bases[leg][eigen];
        double *matrix = projection->matrices[eigen] =
            US_NEW(&predictor->pool, 2 * n * us_round_up(basis->rank, US_RANK_STEP), double, error);
        if (!matrix)
            return false;
        for (size_t r = 0; r < basis->rank; r++)
            for (size_t i = 0; i < 2 * n; i++)
                matrix[((r / US_RANK_STEP * n + i % n) * 2 + i / n) * US_RANK_STEP +
                       r % US_RANK_STEP] = basis->vectors[r * 2 * n + i] / basis->sizes[i % n];
        projection->coordinate_count += projection->ranks[eigen] = basis->rank;
    }
    if (projection->coordinate_count > predictor->shared.most_coordinates)
        predictor->shared.most_coordinates = projection->coordinate_count;
    return true;
}

static bool build_group(struct builder *builder, size_t g, us_error *error)
{
    us_predictor *predictor = builder->predictor;
    struct us_contraction *shared = &predictor->shared;
    const struct us_grid *grid = shared->grid;
    struct us_step_group *step = &shared->groups[g];
    step->group = &grid->contour.groups[g];
    step->packing = &grid->packings[g];
    step->tiles.order_count = 1;
    for (size_t c = 0; c < grid->calculation_count; c++)
        for (size_t place = 0; place < step->group->bin_count; place++) {
            const struct us_grid_bin *bin =
                us_calculation_bin(grid->calculations[c], step->group->bins[place]);
            if (bin && bin->order_count > step->tiles.order_count)
                step->tiles.order_count = bin->order_count;
        }
    step->feature_count = us_round_up(step->packing->feature_count, US_FEATURE_STEP);
    if (step->feature_count > shared->most_features)
        shared->most_features = step->feature_count;

    shared->crossing = fmin(shared->crossing, step->group->crossing);

    bool ok = step->packing->packed ? build_tiles(builder, step, error)
                                    : build_sigmas(builder, step, error);
    for (size_t leg = 0; ok && leg < US_MAX_LEGS; leg++)
        ok = build_projection(predictor, step, leg, error);
    step->first_coordinate = shared->all_coordinates;
    shared->all_coordinates += us_step_coordinates(step);
    return ok;
}

/* One list of nodes, so that one call finds the moments for all groups. */
static bool gather_nodes(us_predictor *predictor, us_error *error)
{
    struct us_contraction *shared = &predictor->shared;
    const struct us_contour *contour = &shared->grid->contour;
    size_t count = 0;
    for (size_t g = 0; g < contour->group_count; g++)
        for (size_t leg = 0; leg < US_MAX_LEGS; leg++) {
            shared->groups[g].first_nodes[leg] = count;
            count += contour->groups[g].rules[leg].count;
        }
    double *parts = US_NEW(&predictor->pool, 2 * count, double, error);
    if (!parts)
        return false;
    for (size_t g = 0; g < contour->group_count; g++)
        for (size_t leg = 0; leg < US_MAX_LEGS; leg++) {
            const struct us_rule *rule = &contour->groups[g].rules[leg];
            double *re = parts + shared->groups[g].first_nodes[leg];
            for (size_t j = 0; j < rule->count; j++) {
                re[j] = creal(rule->z[j]);
                re[count + j] = cimag(rule->z[j]);
            }
        }
    shared->nodes = (struct us_nodes){count, parts, parts + count};
    return true;
}

static bool make_workspace(us_predictor *predictor, us_error *error)
{
    const struct us_contraction *shared = &predictor->shared;
    const struct us_contour *contour = &shared->grid->contour;
    struct us_pool *pool = &predictor->pool;
    /* Projections are written in whole vectors. */
    const size_t coordinates = shared->most_coordinates + US_RANK_STEP;
    for (size_t leg = 0; leg < US_MAX_LEGS; leg++) {
        predictor->own[leg] = US_NEW(pool, coordinates + US_HELD_COORDINATES, float, error);
        predictor->coordinates[leg] = US_NEW(pool, coordinates * US_COLUMNS, float, error);
        if (!predictor->own[leg] || !predictor->coordinates[leg])
            return false;
    }
    predictor->moments_capacity = us_eigen_size(shared);
    predictor->moments = US_NEW(pool, predictor->moments_capacity, double, error);
    predictor->eigen = US_NEW(pool, (1 + US_COLUMNS) * us_eigen_size(shared), double, error);
    predictor->features_capacity = shared->most_features;
    predictor->features = US_NEW(pool, predictor->features_capacity, float, error);
    predictor->gradients = US_NEW(pool, US_MAX_LEGS * coordinates * US_TILE_BINS, float, error);
    predictor->luminosities = US_NEW(pool, contour->group_count, struct us_luminosity, error);
    bool ok = predictor->moments && predictor->eigen && predictor->features &&
              predictor->gradients && predictor->luminosities;
    for (size_t g = 0; ok && g < contour->group_count; g++) {
        const struct us_step_group *step = &shared->groups[g];
        if (step->packing->packed)
            continue;
        struct us_luminosity *luminosity = &predictor->luminosities[g];
        ok = us_luminosity_init(luminosity, step->group, contour->leg_count,
                                shared->basis.input_count, pool, error);
        us_luminosity_restrict(luminosity, step->sigmas,
                               step->group->bin_count * step->tiles.order_count);
    }
    return ok;
}

static bool build(us_predictor *predictor, struct us_selection selection, us_error *error)
{
    struct us_contraction *shared = &predictor->shared;
    const struct us_contour *contour = &shared->grid->contour;
    if (!us_grid_is_evolved(shared->grid))
        return us_fail(error,
                       "this is a raw grid%s, not Sigma; pass it through evolve -m MODEL first",
                       shared->grid->in_x ? "" : " of format 1");
    if (selection.one_family && contour->evolution.split != US_SPLIT_CHANNELS)
        return us_fail(error, "its channels were summed; evolve the raw grid with --keep-channels");
    us_basis_init(&shared->basis, us_model_theory(contour->evolution.model));
    shared->loops = us_widest_loops() ? us_widest_loops()
                    : us_wide_loops() ? us_wide_loops()
                                      : us_plain_loops();
    shared->crossing = INFINITY;
    shared->partial = selection.terms || selection.one_family;
    shared->groups = US_NEW(&predictor->pool, contour->group_count, struct us_step_group, error);
    shared->chosen = us_choose_terms(shared->grid, selection.terms, &predictor->pool, error);
    bool ok = shared->groups && shared->chosen &&
              us_check_terms(shared->grid, selection.terms, error) &&
              us_coupling_range(&contour->evolution, &shared->couplings, error) &&
              gather_nodes(predictor, error);
    struct builder builder = {.predictor = predictor, .selection = selection};
    for (size_t g = 0; ok && g < contour->group_count; g++)
        ok = build_group(&builder, g, error);
    return ok && make_workspace(predictor, error);
}

static us_predictor *allocate(struct us_contraction shared, us_error *error)
{
    us_predictor *predictor = US_NEW_OWNER(us_predictor, error);
    if (predictor)
        *predictor = (us_predictor){.pool = predictor->pool, .shared = shared};
    return predictor;
}

us_predictor *us_predictor_new(const struct us_grid *sigma, const char *name,
                               struct us_selection selection, us_error *error)
{
    us_predictor *predictor = allocate((struct us_contraction){.grid = sigma}, error);
    if (predictor && (predictor->shared.name = us_pool_string(&predictor->pool, name, error)) &&
        build(predictor, selection, error))
        return predictor;
    us_error_prefix(error, "%s", name);
    us_predictor_free(predictor);
    return NULL;
}

us_predictor *us_predictor_read(const char *path, const char *terms, us_error *error)
{
    struct us_grid grid;
    us_predictor *predictor = us_grid_read_path(path, &grid, error)
                                  ? us_predictor_new(&grid, path ? path : "-",
                                                     (struct us_selection){.terms = terms}, error)
                                  : NULL;
    if (predictor &&
        (predictor->owned = us_pool_copy(&predictor->pool, &grid, 1, sizeof grid, error))) {
        predictor->shared.grid = predictor->owned;
        return predictor;
    }
    us_predictor_free(predictor);
    us_grid_free(&grid);
    return NULL;
}

us_predictor *us_predictor_clone(const us_predictor *predictor, us_error *error)
{
    us_predictor *clone = allocate(predictor->shared, error);
    if (clone && make_workspace(clone, error))
        return clone;
    us_predictor_free(clone);
    return NULL;
}

void us_predictor_free(us_predictor *predictor)
{
    if (!predictor)
        return;
    if (predictor->owned)
        us_grid_free(predictor->owned);
    us_pool_free(&predictor->pool);
}

size_t us_predictor_bin_count(const us_predictor *predictor)
{
    return us_predictor_binning(predictor)->bin_count;
}

const struct us_binning *us_predictor_binning(const us_predictor *predictor)
{
    return &predictor->shared.grid->contour.binning;
}
