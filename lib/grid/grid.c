#include "grid/grid.h"

#include "math/loops.h"

#include <string.h>

void us_calculation_free(struct us_calculation *calculation)
{
    if (!calculation)
        return;
    for (size_t bin = 0; calculation->bins && bin < calculation->bin_count; bin++) {
        us_pool_free(&calculation->bins[bin].body);
        us_pool_free(&calculation->bins[bin].pool);
    }
    us_pool_free(&calculation->pool);
}

void us_grid_free(struct us_grid *grid)
{
    for (size_t c = 0; c < grid->calculation_count; c++)
        us_calculation_free(grid->calculations[c]);
    us_model_free(grid->reference);
    us_contour_free(&grid->contour);
    *grid = (struct us_grid){0};
}

void us_grid_lattice(const struct us_grid *grid, struct us_lattice *lattice)
{
    us_lattice_init(lattice, &grid->contour.spacing, us_model_theory(us_grid_reference(grid)));
}

bool us_grid_adopt(struct us_grid *grid, struct us_calculation *calculation, us_error *error)
{
    if (grid->calculation_count == US_MAX_CALCULATIONS)
        return us_fail(error, "a grid holds at most %d sets of terms and bins",
                       US_MAX_CALCULATIONS);
    struct us_calculation **calculations =
        us_pool_reserve(&grid->contour.pool, grid->calculations, &grid->calculation_capacity,
                        grid->calculation_count + 1, sizeof(struct us_calculation *), error);
    if (!calculations)
        return false;
    grid->calculations = calculations;
    calculations[grid->calculation_count++] = calculation;
    return true;
}

struct us_calculation *us_grid_new_calculation(struct us_grid *grid,
                                               const struct us_event_header *header,
                                               size_t first_bin, size_t bin_count, us_error *error)
{
    struct us_pool first = {0};
    struct us_calculation *calculation = US_NEW(&first, 1, struct us_calculation, error);
    if (!calculation)
        return NULL;
    *calculation =
        (struct us_calculation){.pool = first, .first_bin = first_bin, .bin_count = bin_count};
    if (!us_grid_adopt(grid, calculation, error)) {
        us_calculation_free(calculation);
        return NULL;
    }
    struct us_pool *pool = &calculation->pool;
    struct us_event_header own = *header;
    own.binning = (struct us_binning){0};
    own.history_count = 0;
    calculation->bins = US_NEW(pool, bin_count, struct us_grid_bin, error);
    const bool ok =
        calculation->bins && us_event_header_copy(&own, pool, &calculation->header, error) &&
        us_layout_init(&calculation->layout, &calculation->header, grid->contour.folded, pool,
                       error) &&
        us_tally_init(&calculation->tally, bin_count, calculation->layout.name_count, pool, error);
    return ok ? calculation : NULL;
}

bool us_grid_supports(const struct us_grid *grid, double tolerance, bool folded, us_error *error)
{
    if (!grid->in_x)
        return us_fail(error,
                       "this is %s, which holds moments on its own contour alone; accumulate the "
                       "events again for a raw grid in x",
                       us_grid_is_evolved(grid) ? "Sigma" : "a raw grid of format 1");
    if (tolerance < us_lattice_tolerance(grid->lattice_tolerance))
        return us_fail(error,
                       "the raw grid's lattice supports tolerances down to %g, not %g; accumulate "
                       "the events again with --tol %g",
                       us_lattice_tolerance(grid->lattice_tolerance), tolerance, tolerance);
    return folded == grid->contour.folded ||
           us_fail(error,
                   "the raw grid was filled %s --no-fold, and its contour must be made likewise",
                   folded ? "with" : "without");
}

bool us_grid_set_contour(struct us_grid *grid, const struct us_contour *contour, us_error *error)
{
    struct us_contour *own = &grid->contour;
    const struct us_event_header events = {.binning = own->binning,
                                           .kind = us_contour_kind(own),
                                           .leg_count = own->leg_count,
                                           .beams = {own->beams[0], own->beams[1]}};
    return us_contour_serves(contour, &events, "raw grid", error) &&
           us_grid_supports(grid, contour->tolerance, contour->folded, error) &&
           us_contour_set_nodes(own, contour, error);
}

static bool same_channel(const struct us_channel *first, const struct us_channel *second)
{
    bool same = first->entry_count == second->entry_count;
    for (size_t e = 0; same && e < first->entry_count; e++)
        same = first->entries[e].factor == second->entries[e].factor &&
               !memcmp(first->entries[e].partons, second->entries[e].partons,
                       sizeof first->entries[e].partons);
    return same;
}

bool us_same_channels(const struct us_event_header *first, const struct us_event_header *second)
{
    bool same = first->channel_count == second->channel_count;
    for (size_t c = 0; same && c < first->channel_count; c++)
        same = same_channel(&first->channels[c], &second->channels[c]);
    return same;
}

bool us_calculation_add_run(struct us_calculation *calculation, uint64_t run, us_error *error)
{
    if (!US_RESERVE(&calculation->pool, calculation->runs, calculation->run_capacity,
                    calculation->run_count + 1, error))
        return false;
    calculation->runs[calculation->run_count++] = run;
    return true;
}

struct us_moment_block *us_grid_bin_moments(struct us_grid_bin *bin,
                                            const struct us_moment_block *like, size_t size,
                                            us_error *error)
{
    uint64_t key = us_scale_key(like->term, like->mur, like->muf);
    for (size_t position; (position = us_map_find(&bin->index, key)) != US_ABSENT; key++) {
        struct us_moment_block *block = &bin->blocks[position];
        if (block->term == like->term && block->mur == like->mur && block->muf == like->muf)
            return block;
    }
    struct us_moment_block *blocks = us_pool_reserve(&bin->body, bin->blocks, &bin->block_capacity,
                                                     bin->block_count + 1, sizeof *blocks, error);
    if (!blocks)
        return NULL;
    bin->blocks = blocks;
    struct us_moment_block *block = &blocks[bin->block_count];
    *block = (struct us_moment_block){like->term, like->mur, like->muf, 0,
                                      size > 0 ? US_NEW(&bin->body, size, double, error) : NULL};
    if ((size > 0 && !block->moments) ||
        !us_map_insert(&bin->index, key, bin->block_count, &bin->body, error))
        return NULL;
    bin->block_count++;
    return block;
}

bool us_grid_bin_add_moments(struct us_grid_bin *sum, const struct us_grid_bin *bin, size_t size,
                             us_error *error)
{
    for (size_t b = 0; b < bin->block_count; b++) {
        struct us_moment_block *block = us_grid_bin_moments(sum, &bin->blocks[b], size, error);
        if (!block)
            return false;
        block->share += bin->blocks[b].share;
        us_add_scaled(block->moments, 1, bin->blocks[b].moments, size);
    }
    return true;
}

size_t us_moment_count(const struct us_contour *contour, const struct us_calculation *calculation,
                       size_t bin)
{
    const struct us_group *group = &contour->groups[contour->group_of_bin[bin]];
    return calculation->layout.channel_count * 2 * us_pair_count(group, contour->leg_count);
}

void us_grid_bin_clear(struct us_grid_bin *bin)
{
    us_pool_free(&bin->body);
    *bin = (struct us_grid_bin){.pool = bin->pool,
                                .profile = bin->profile,
                                .evolution_loss = bin->evolution_loss,
                                .packing_loss = bin->packing_loss};
}

bool us_grid_bin_extend(struct us_grid_bin *bin, size_t part_count, size_t order_count,
                        us_error *error)
{
    if (order_count <= bin->order_count)
        return true;
    struct us_row_of_sigma *rows =
        US_NEW(&bin->body, part_count * order_count, struct us_row_of_sigma, error);
    struct us_sigma *empty =
        US_NEW(&bin->body, part_count * (order_count - bin->order_count), struct us_sigma, error);
    if (!rows || !empty)
        return false;
    for (size_t part = 0; part < part_count; part++)
        for (size_t order = 0; order < order_count; order++)
            rows[part * order_count + order].full =
                order < bin->order_count ? bin->rows[part * bin->order_count + order].full
                                         : empty++;
    bin->rows = rows;
    bin->order_count = order_count;
    return true;
}
