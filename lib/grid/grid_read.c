#include "grid/grid_file.h"

#include "base/limits.h"
#include "grid/contour_file.h"
#include "grid/planes.h"
#include "lattice/own_nodes.h"

#include <stdlib.h>

struct body {
    us_reader *reader;
    const us_source *source;
    struct us_grid *grid;
    size_t input_count;
    int x_count; /* of the lattice, as far as any row can reach */
    us_error *error;
};

static bool damaged(const struct body *body, const char *what)
{
    return us_fail(body->error, "%s: the grid is damaged: %s out of range; make it again",
                   us_source_name(body->source), what);
}

static bool read_count(const struct body *body, size_t limit, const char *what, size_t *count)
{
    int32_t number;
    if (!us_reader_numbers(body->reader, US_INT32, &number, 1, body->error))
        return false;
    *count = (size_t)number;
    return (number >= 0 && *count <= limit) || damaged(body, what);
}

static bool read_doubles(const struct body *body, double *numbers, size_t count)
{
    return us_reader_numbers(body->reader, US_DOUBLE, numbers, count, body->error);
}

static void *read_array(const struct body *body, enum us_number_type type, size_t count,
                        struct us_pool *pool)
{
    return us_reader_array(body->reader, type, count, pool, body->error);
}

static bool all_positive(const double *numbers, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (numbers[i] <= 0)
            return false;
    return true;
}

static bool read_basis(const struct body *body, size_t nodes, bool active,
                       struct us_packing_basis *basis)
{
    struct us_pool *pool = &body->grid->contour.pool;
    if (!read_count(body, active ? 2 * nodes : 0, "a rank is", &basis->rank))
        return false;
    if (basis->rank == 0)
        return true;
    return (basis->sizes = read_array(body, US_DOUBLE, nodes, pool)) &&
           (basis->vectors = read_array(body, US_DOUBLE, basis->rank * 2 * nodes, pool)) &&
           (all_positive(basis->sizes, nodes) || damaged(body, "a size is"));
}

static bool read_packing(const struct body *body, const struct us_group *group,
                         struct us_packing *packing)
{
    struct us_contour *contour = &body->grid->contour;
    size_t packed;
    if (!read_count(body, group->surface ? 0 : 1, "a packing is", &packed))
        return false;
    packing->packed = packed;
    if (!packed)
        return true;
    size_t ranks[US_MAX_LEGS] = {0, contour->leg_count == 1};
    for (size_t leg = 0; leg < US_MAX_LEGS && leg < contour->leg_count; leg++)
        for (size_t eigen = 0; eigen < us_stored_inputs(body->input_count); eigen++) {
            struct us_packing_basis *basis = &packing->bases[leg][eigen];
            if (!read_basis(body, group->rules[leg].count, eigen < body->input_count, basis))
                return false;
            ranks[leg] += basis->rank;
        }
    if (!read_count(body, ranks[0] * ranks[1], "a number of features is", &packing->feature_count))
        return false;
    const size_t count = packing->feature_count * US_MAX_LEGS;
    if (!(packing->features = read_array(body, US_INT32, count, &contour->pool)) ||
        !(packing->units = read_array(body, US_DOUBLE, group->bin_count, &contour->pool)))
        return false;
    for (size_t i = 0; i < count; i++)
        if ((size_t)packing->features[i] >= ranks[i % US_MAX_LEGS])
            return damaged(body, "a feature is");
    return all_positive(packing->units, group->bin_count) || damaged(body, "a unit is");
}

static bool read_tally(const struct body *body, struct us_calculation *calculation)
{
    struct us_tally *tally = &calculation->tally;
    const size_t slots = tally->bin_count * tally->name_count;
    size_t count;
    if (!read_doubles(body, tally->direct, slots) || !read_doubles(body, tally->magnitude, slots) ||
        !read_doubles(body, tally->quadrature, slots) ||
        !read_count(body, INT32_MAX, "a number of products is", &count))
        return false;
    for (size_t p = 0; p < count; p++) {
        size_t first, second;
        double sum;
        if (!read_count(body, slots - 1, "a slot is", &first) ||
            !read_count(body, slots - 1, "a slot is", &second) || !read_doubles(body, &sum, 1))
            return false;
        const struct us_tally_product product = {(uint32_t)first, (uint32_t)second, sum};
        if (!us_tally_add_product(tally, product, &calculation->pool, body->error))
            return false;
    }
    return true;
}

static bool read_profile_part(const struct body *body, const struct us_layout *layout,
                              struct us_grid_bin *bin, struct us_profile_part *part)
{
    size_t term, first, count, components;
    double unit;
    if (!read_count(body, layout->leg_count - 1, "a leg is", &part->leg) ||
        !read_count(body, layout->term_count - 1, "a term is", &term) ||
        !read_count(body, (size_t)body->x_count, "a node in x is", &first) ||
        !read_count(body, (size_t)body->x_count - first, "a node in x is", &count) ||
        !read_count(body, US_COMPONENTS, "a number of flavours is", &components) ||
        !read_doubles(body, &unit, 1))
        return false;
    if (first == 0 || count == 0 || components == 0)
        return damaged(body, "a profile is");
    part->kernel = layout->terms[term].term.kernels[part->leg];
    part->window = (struct us_window){(int)first, (int)count};
    if (!(part->weights = US_NEW(&bin->pool, count * US_COMPONENTS, double, body->error)))
        return false;
    for (size_t i = 0; i < count; i++) {
        float weights[US_COMPONENTS];
        if (!us_reader_numbers(body->reader, US_FLOAT, weights, components, body->error))
            return false;
        for (size_t a = 0; a < components; a++)
            part->weights[i * US_COMPONENTS + a] = unit * weights[a];
    }
    return true;
}

static bool is_scale(double scale)
{
    return scale >= US_LOWEST_SCALE && scale <= US_HIGHEST_SCALE;
}

static bool read_block(const struct body *body, const struct us_layout *layout, size_t size,
                       struct us_grid_bin *bin)
{
    size_t term;
    double labels[3];
    if (!read_count(body, layout->term_count - 1, "a term is", &term) ||
        !read_doubles(body, labels, US_COUNT(labels)))
        return false;
    const struct us_moment_block like = {term, labels[0], labels[1], labels[2], NULL};
    if (!is_scale(like.mur) || !is_scale(like.muf))
        return damaged(body, "a scale is");
    struct us_moment_block *block = us_grid_bin_moments(bin, &like, 0, body->error);
    if (!block)
        return false;
    if (block->moments)
        return damaged(body, "a repeated block is");
    block->share = like.share;
    block->moments = read_array(body, US_DOUBLE, size, &bin->body);
    return block->moments != NULL;
}

static bool read_row(const struct body *body, size_t group, struct us_grid_bin *bin,
                     struct us_row_of_sigma *row)
{
    const struct us_contour *contour = &body->grid->contour;
    const struct us_packing *packing = &body->grid->packings[group];
    if (packing->packed)
        return read_count(body, packing->feature_count, "a length is", &row->length) &&
               (row->packed = read_array(body, US_FLOAT, row->length, &bin->body));

    size_t present;
    if (!read_count(body, US_FLAVOUR_PAIRS, "a number of blocks is", &present) ||
        !(row->full = US_NEW(&bin->body, 1, struct us_sigma, body->error)))
        return false;
    const size_t size = 2 * us_pair_count(&contour->groups[group], contour->leg_count);
    const size_t stored = us_stored_inputs(body->input_count);
    for (size_t i = 0; i < present; i++) {
        size_t block;
        if (!read_count(body, body->input_count * stored - 1, "a block is", &block))
            return false;
        if (block % stored >= (contour->leg_count == 2 ? body->input_count : 1))
            return damaged(body, "a block is");
        block = block / stored * US_INPUTS + block % stored;
        if (!(row->full->blocks[block] = read_array(body, US_DOUBLE, size, &bin->body)))
            return false;
    }
    return true;
}

static bool read_rows(const struct body *body, size_t group, size_t count, struct us_grid_bin *bin)
{
    size_t capacity = 0;
    for (size_t r = 0; r < count; r++) {
        if (!US_RESERVE(&bin->body, bin->rows, capacity, r + 1, body->error) ||
            !read_row(body, group, bin, &bin->rows[r]))
            return false;
    }
    return true;
}

static bool read_bin(const struct body *body, struct us_calculation *calculation, size_t number)
{
    const struct us_contour *contour = &body->grid->contour;
    const struct us_layout *layout = &calculation->layout;
    struct us_grid_bin *bin = &calculation->bins[number - calculation->first_bin];
    const bool evolved = us_grid_is_evolved(body->grid);
    const size_t max_orders = contour->evolution.alphas_range.high > 0 ? US_MAX_ORDERS : 1;
    double sums[4];
    size_t parts, count;
    if (!read_doubles(body, sums, US_COUNT(sums)) ||
        !read_count(body, US_MAX_LEGS * layout->term_count, "a number of profiles is", &parts) ||
        !read_count(body, evolved ? max_orders : INT32_MAX, "a number of blocks is", &count))
        return false;
    bin->profile = (struct us_profile){
        parts, parts, US_NEW(&bin->pool, parts, struct us_profile_part, body->error), sums[0],
        sums[1]};
    bin->evolution_loss = sums[2];
    bin->packing_loss = sums[3];
    if (!bin->profile.parts)
        return false;
    const double margin = 0.01;
    if (sums[0] < 0 ||
        (sums[0] > 0 &&
         !(us_profile_scale(&bin->profile) > us_scale_coordinate(US_LOWEST_SCALE) - margin &&
           us_profile_scale(&bin->profile) < us_scale_coordinate(US_HIGHEST_SCALE) + margin)))
        return damaged(body, "a profile's scale is");
    for (size_t p = 0; p < parts; p++)
        if (!read_profile_part(body, layout, bin, &bin->profile.parts[p]))
            return false;
    if (evolved) {
        bin->order_count = count;
        return (count > 0 || damaged(body, "a number of orders is")) &&
               read_rows(body, contour->group_of_bin[number], us_part_count(calculation) * count,
                         bin);
    }
    for (size_t b = 0; b < count; b++)
        if (!read_block(body, layout, us_moment_count(contour, calculation, number), bin))
            return false;
    return true;
}

static bool read_window(const struct body *body, size_t limit, struct us_window *window)
{
    size_t first, count;
    if (!read_count(body, limit, "a node in x is", &first) ||
        !read_count(body, limit - first, "a node in x is", &count))
        return false;
    *window = (struct us_window){(int)first, (int)count};
    return count > 0 || damaged(body, "a node in x is");
}

/* On the lattice, only the windows are checked. */
static bool read_nodes(const struct body *body, size_t leg_count, bool has_own,
                       struct us_stored_plane *plane, struct us_pool *work)
{
    for (size_t leg = 0; leg < leg_count; leg++) {
        const struct us_window window = plane->windows[leg];
        if (has_own ? window.first != 0 || window.count > US_MOST_OWN_NODES
                    : window.first + window.count > body->x_count)
            return damaged(body, "a node in x is");
        if (!has_own)
            continue;
        double *x = read_array(body, US_DOUBLE, (size_t)window.count, work);
        if (!x)
            return false;
        for (int i = 0; i < window.count; i++)
            if (!(x[i] >= US_LOWEST_X && x[i] < (i > 0 ? x[i - 1] : 1)))
                return damaged(body, "a node in x is");
        plane->own_x[leg] = x;
    }
    return true;
}

static bool read_plane(const struct body *body, const struct us_layout *layout,
                       struct us_grid_bin *bin, struct us_pool *work)
{
    struct us_stored_plane plane = {0};
    const size_t nodes = (size_t)body->x_count + US_MOST_OWN_NODES;
    size_t has_own = 0;
    if (!read_count(body, layout->term_count - 1, "a term is", &plane.term) ||
        !read_window(body, nodes, &plane.windows[0]) ||
        !read_window(body, layout->leg_count == 2 ? nodes : 1, &plane.windows[1]) ||
        !read_count(body, 1, "a kind of nodes is", &has_own) ||
        !read_count(body, INT32_MAX, "a length is", &plane.word_count) ||
        !read_doubles(body, &plane.mur, 1) || !read_doubles(body, &plane.muf, 1) ||
        !read_nodes(body, layout->leg_count, has_own, &plane, work))
        return false;
    plane.words = read_array(body, US_INT32, plane.word_count, work);
    if (!plane.words)
        return false;
    if (!is_scale(plane.mur) || !is_scale(plane.muf))
        return damaged(body, "a scale is");
    if (!us_stored_plane_is_sound(&plane, layout))
        return damaged(body, "a plane's cells are");
    return us_grid_bin_add_plane(bin, layout, &plane, body->error);
}

static bool read_planes(const struct body *body, const struct us_layout *layout,
                        struct us_grid_bin *bin)
{
    size_t count = 0;
    bool ok = read_doubles(body, &bin->profile.size, 1) &&
              read_count(body, INT32_MAX, "a number of planes is", &count);
    for (size_t p = 0; ok && p < count; p++) {
        struct us_pool work = {0};
        ok = read_plane(body, layout, bin, &work);
        us_pool_free(&work);
    }
    return ok;
}

static bool read_reference(const struct us_node *map, struct us_grid *grid, us_error *error)
{
    static const char *const keys[] = {"tolerance", "model", NULL};
    if (!map)
        return true;
    if (!us_node_keys(map, keys, error) ||
        !us_node_number(us_node_require(map, "tolerance", error), &grid->lattice_tolerance, error))
        return false;
    if (us_grid_is_evolved(grid) || grid->lattice_tolerance < US_TIGHTEST_TOLERANCE ||
        grid->lattice_tolerance > US_LOOSEST_TOLERANCE)
        return us_node_fail(map, error,
                            "only a raw grid has a reference, with a tolerance from %g to %g",
                            US_TIGHTEST_TOLERANCE, US_LOOSEST_TOLERANCE);
    grid->in_x = true;
    grid->reference = us_model_from_card(us_node_require(map, "model", error), error);
    return grid->reference != NULL;
}

static bool read_runs(const struct us_node *map, struct us_calculation *calculation,
                      us_error *error)
{
    const struct us_node *list = us_header_list(map, "runs", US_MAX_YAML_NODES, error);
    for (size_t run = 0; list && run < list->count; run++) {
        const char *text;
        char *end;
        if (!us_node_string(&list->items[run], &text, error))
            return false;
        const uint64_t checksum = strtoull(text, &end, 16);
        if (end == text || *end)
            return us_node_fail(&list->items[run], error, "a run is a hexadecimal checksum");
        if (!us_calculation_add_run(calculation, checksum, error))
            return false;
    }
    return list != NULL;
}

static bool read_parts(const struct us_node *map, enum us_split split,
                       struct us_calculation *calculation, us_error *error)
{
    const struct us_node *list = us_header_list(map, "parts", 2 * US_MAX_TERMS, error);
    if (!list ||
        !(calculation->names = US_NEW(&calculation->pool, list->count, const char *, error)))
        return false;
    calculation->name_count = list->count;
    calculation->family_count = split == US_SPLIT_CHANNELS ? calculation->header.channel_count : 1;
    for (size_t name = 0; name < list->count; name++) {
        const char *text;
        if (!us_node_string(&list->items[name], &text, error) ||
            !(calculation->names[name] = us_pool_string(&calculation->pool, text, error)))
            return false;
    }
    return true;
}

static bool read_calculation(const struct body *body, const struct us_node *map)
{
    static const char *const keys[] = {"first_bin", "bin_count", "trials", "terms",
                                       "channels",  "nf",        "scales", "masses",
                                       "parts",     "runs",      "kind",   NULL};
    struct us_contour *contour = &body->grid->contour;
    us_error *error = body->error;
    const int64_t bins = (int64_t)contour->binning.bin_count;
    int64_t first, count, trials;
    struct us_event_header header = {.leg_count = contour->leg_count,
                                     .beams = {contour->beams[0], contour->beams[1]}};
    if (!us_node_keys(map, keys, error) ||
        !us_node_integer(us_node_require(map, "first_bin", error), 0, bins - 1, &first, error) ||
        !us_node_integer(us_node_require(map, "bin_count", error), 1, bins - first, &count,
                         error) ||
        !us_node_integer(us_node_require(map, "trials", error), 1, INT64_MAX, &trials, error) ||
        !us_event_terms_read(map, &contour->pool, &header, error))
        return false;
    if (header.kind != us_contour_kind(contour))
        return damaged(body, "a kind is");
    struct us_calculation *calculation =
        us_grid_new_calculation(body->grid, &header, (size_t)first, (size_t)count, error);
    if (!calculation || !read_runs(map, calculation, error) ||
        (us_grid_is_evolved(body->grid) &&
         !read_parts(map, contour->evolution.split, calculation, error)) ||
        !read_tally(body, calculation))
        return false;
    calculation->tally.trials = (uint64_t)trials;
    for (size_t bin = 0; bin < calculation->bin_count; bin++)
        if (!(body->grid->in_x ? read_planes(body, &calculation->layout, &calculation->bins[bin])
                               : read_bin(body, calculation, calculation->first_bin + bin)))
            return false;
    return true;
}

static bool read_body(struct body *body)
{
    struct us_grid *grid = body->grid;
    struct us_contour *contour = &grid->contour;
    if (!read_reference(us_node_find(us_reader_header(body->reader), "reference"), grid,
                        body->error))
        return false;
    struct us_lattice lattice;
    us_grid_lattice(grid, &lattice);
    body->x_count = us_lattice_x_limit(&lattice);
    if (us_grid_is_evolved(grid)) {
        body->input_count = us_theory_input_count(us_model_theory(contour->evolution.model));
        grid->packings =
            US_NEW(&contour->pool, contour->group_count, struct us_packing, body->error);
        if (!grid->packings)
            return false;
        for (size_t g = 0; g < contour->group_count; g++)
            if (!read_packing(body, &contour->groups[g], &grid->packings[g]))
                return false;
    }
    const struct us_node *list = us_header_list(us_reader_header(body->reader), "calculations",
                                                US_MAX_CALCULATIONS, body->error);
    for (size_t c = 0; list && c < list->count; c++)
        if (!read_calculation(body, &list->items[c]))
            return false;
    return list != NULL;
}

bool us_grid_read(us_source *source, struct us_grid *grid, us_error *error)
{
    *grid = (struct us_grid){0};
    us_reader *reader = us_reader_open(source, "grid", US_GRID_VERSION, &grid->contour.pool, error);
    struct body body = {.reader = reader, .source = source, .grid = grid, .error = error};
    const bool ok = reader && us_contour_read_parts(reader, true, &grid->contour, error) &&
                    read_body(&body) && us_reader_finish(reader, NULL, error);
    us_reader_free(reader);
    return ok;
}

bool us_grid_read_path(const char *path, struct us_grid *grid, us_error *error)
{
    *grid = (struct us_grid){0};
    us_source *source = us_source_open(path, error);
    const bool ok =
        source && us_grid_read(source, grid, error) && us_expect_end(source, "grid", error);
    us_source_close(source);
    return ok;
}

static bool take_all(us_source *source, us_grid_taker *take, void *context, us_error *error)
{
    bool ok = true, at_end = false;
    while (ok && !at_end) {
        struct us_grid grid;
        ok = us_grid_read(source, &grid, error) &&
             take(&grid, us_source_name(source), context, error) &&
             us_source_at_end(source, &at_end, error);
        us_grid_free(&grid);
    }
    return ok;
}

bool us_grids_read(const char *const *paths, size_t path_count, us_grid_taker *take, void *context,
                   us_error *error)
{
    bool ok = true;
    for (size_t i = 0; ok && (i < path_count || i == 0); i++) {
        us_source *source = us_source_open(path_count > 0 ? paths[i] : NULL, error);
        ok = source && take_all(source, take, context, error);
        us_source_close(source);
    }
    return ok;
}
