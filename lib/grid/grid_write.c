#include "grid/grid_file.h"

#include "base/number.h"
#include "grid/contour_file.h"

#include <inttypes.h>

static void write_calculation_header(const struct us_calculation *calculation, struct us_text *yaml)
{
    us_text_printf(yaml, "  - first_bin: %zu\n    bin_count: %zu\n    trials: %" PRIu64 "\n",
                   calculation->first_bin, calculation->bin_count, calculation->tally.trials);
    struct us_text rest = {0};
    us_event_terms_write(&calculation->header, &rest);
    for (size_t name = 0; name < calculation->name_count; name++) {
        us_text_add(&rest, name == 0 ? "parts: [" : ", ");
        us_text_scalar(&rest, calculation->names[name]);
        us_text_add(&rest, name + 1 == calculation->name_count ? "]\n" : "");
    }
    us_text_add(&rest, "runs:\n");
    for (size_t run = 0; run < calculation->run_count; run++)
        us_text_printf(&rest, "  - \"%016" PRIx64 "\"\n", calculation->runs[run]);
    us_text_indent(yaml, "    ", us_text_string(&rest));
    yaml->failed |= rest.failed;
    us_text_free(&rest);
}

static void write_count(us_writer *writer, size_t count)
{
    us_writer_numbers(writer, US_INT32, &(int32_t){(int32_t)count}, 1);
}

static size_t stored_inputs(const struct us_contour *contour)
{
    return us_stored_inputs(us_theory_input_count(us_model_theory(contour->evolution.model)));
}

static void write_packing(const struct us_packing *packing, const struct us_group *group,
                          const struct us_contour *contour, us_writer *writer)
{
    write_count(writer, packing->packed);
    if (!packing->packed)
        return;
    for (size_t leg = 0; leg < contour->leg_count; leg++)
        for (size_t eigen = 0; eigen < stored_inputs(contour); eigen++) {
            const struct us_packing_basis *basis = &packing->bases[leg][eigen];
            const size_t nodes = group->rules[leg].count;
            write_count(writer, basis->rank);
            us_writer_numbers(writer, US_DOUBLE, basis->sizes, basis->rank > 0 ? nodes : 0);
            us_writer_numbers(writer, US_DOUBLE, basis->vectors, basis->rank * 2 * nodes);
        }
    write_count(writer, packing->feature_count);
    us_writer_numbers(writer, US_INT32, packing->features, packing->feature_count * US_MAX_LEGS);
    us_writer_numbers(writer, US_DOUBLE, packing->units, group->bin_count);
}

static void write_tally(const struct us_tally *tally, us_writer *writer)
{
    const size_t slots = tally->bin_count * tally->name_count;
    us_writer_numbers(writer, US_DOUBLE, tally->direct, slots);
    us_writer_numbers(writer, US_DOUBLE, tally->magnitude, slots);
    us_writer_numbers(writer, US_DOUBLE, tally->quadrature, slots);
    write_count(writer, tally->product_count);
    for (size_t p = 0; p < tally->product_count; p++) {
        const struct us_tally_product *product = &tally->products[p];
        const int32_t slot_pair[] = {(int32_t)product->first, (int32_t)product->second};
        us_writer_numbers(writer, US_INT32, slot_pair, US_COUNT(slot_pair));
        us_writer_numbers(writer, US_DOUBLE, &product->sum, 1);
    }
}

static void write_profile_part(const struct us_profile_part *part, const struct us_layout *layout,
                               us_writer *writer)
{
    size_t term = 0;
    while (layout->terms[term].term.kernels[part->leg] != part->kernel)
        term++;
    double largest = 0;
    int components = US_COMPONENTS_NO_TOP;
    for (int i = 0; i < part->window.count * US_COMPONENTS; i++) {
        largest = fmax(largest, fabs(part->weights[i]));
        if (i % US_COMPONENTS >= components && part->weights[i] != 0)
            components = US_COMPONENTS;
    }
    /* A power of two, so that reading and writing again changes nothing. */
    const double unit = largest > 0 ? ldexp(1, ilogb(largest)) : 1;
    const int32_t shape[] = {(int32_t)part->leg, (int32_t)term, part->window.first,
                             part->window.count, components};
    us_writer_numbers(writer, US_INT32, shape, US_COUNT(shape));
    us_writer_numbers(writer, US_DOUBLE, &unit, 1);
    for (int i = 0; i < part->window.count; i++) {
        float weights[US_COMPONENTS];
        for (int a = 0; a < US_COMPONENTS; a++)
            weights[a] = (float)(part->weights[i * US_COMPONENTS + a] / unit);
        us_writer_numbers(writer, US_FLOAT, weights, (size_t)components);
    }
}

static void write_full(const struct us_sigma *sigma, size_t pair_count, size_t stored,
                       us_writer *writer)
{
    size_t present = 0;
    for (size_t block = 0; block < US_FLAVOUR_PAIRS; block++)
        present += sigma->blocks[block] != NULL;
    write_count(writer, present);
    for (size_t block = 0; block < US_FLAVOUR_PAIRS; block++)
        if (sigma->blocks[block]) {
            write_count(writer, block / US_INPUTS * stored + block % US_INPUTS);
            us_writer_numbers(writer, US_DOUBLE, sigma->blocks[block], 2 * pair_count);
        }
}

static void write_planes(const struct us_grid_bin *bin, us_writer *writer)
{
    us_writer_numbers(writer, US_DOUBLE, &bin->profile.size, 1);
    write_count(writer, bin->plane_count);
    for (size_t p = 0; p < bin->plane_count; p++) {
        const struct us_stored_plane *plane = &bin->planes[p];
        const int32_t shape[] = {(int32_t)plane->term,      plane->windows[0].first,
                                 plane->windows[0].count,   plane->windows[1].first,
                                 plane->windows[1].count,   plane->own_x[0] != NULL,
                                 (int32_t)plane->word_count};
        const double scales[] = {plane->mur, plane->muf};
        us_writer_numbers(writer, US_INT32, shape, US_COUNT(shape));
        us_writer_numbers(writer, US_DOUBLE, scales, US_COUNT(scales));
        for (size_t leg = 0; leg < US_MAX_LEGS && plane->own_x[leg]; leg++)
            us_writer_numbers(writer, US_DOUBLE, plane->own_x[leg],
                              (size_t)plane->windows[leg].count);
        us_writer_numbers(writer, US_INT32, plane->words, plane->word_count);
    }
}

static void write_bin(const struct us_grid *grid, const struct us_calculation *calculation,
                      size_t number, us_writer *writer)
{
    const struct us_contour *contour = &grid->contour;
    const struct us_grid_bin *bin = us_calculation_bin(calculation, number);
    const double sums[] = {bin->profile.size, bin->profile.weighted_scale, bin->evolution_loss,
                           bin->packing_loss};
    const int32_t counts[] = {
        (int32_t)bin->profile.part_count,
        (int32_t)(us_grid_is_evolved(grid) ? bin->order_count : bin->block_count)};
    us_writer_numbers(writer, US_DOUBLE, sums, US_COUNT(sums));
    us_writer_numbers(writer, US_INT32, counts, US_COUNT(counts));
    for (size_t p = 0; p < bin->profile.part_count; p++)
        write_profile_part(&bin->profile.parts[p], &calculation->layout, writer);

    for (size_t b = 0; b < bin->block_count; b++) {
        const struct us_moment_block *block = &bin->blocks[b];
        const double labels[] = {block->mur, block->muf, block->share};
        write_count(writer, block->term);
        us_writer_numbers(writer, US_DOUBLE, labels, US_COUNT(labels));
        us_writer_numbers(writer, US_DOUBLE, block->moments,
                          us_moment_count(contour, calculation, number));
    }
    const size_t group = contour->group_of_bin[number];
    for (size_t r = 0; r < us_part_count(calculation) * bin->order_count; r++) {
        const struct us_row_of_sigma *row = &bin->rows[r];
        if (row->full) {
            write_full(row->full, us_pair_count(&contour->groups[group], contour->leg_count),
                       stored_inputs(contour), writer);
        } else {
            write_count(writer, row->length);
            us_writer_numbers(writer, US_FLOAT, row->packed, row->length);
        }
    }
}

bool us_grid_write(const struct us_grid *grid, FILE *file, bool binary, us_error *error)
{
    const struct us_contour *contour = &grid->contour;
    struct us_text header = {0};
    us_contour_write_header(contour, &header);
    if (grid->in_x) {
        us_text_printf(&header, "reference:\n  tolerance: %s\n  model:\n",
                       us_digits(grid->lattice_tolerance).text);
        us_contour_write_model(grid->reference, "    ", &header);
    }
    us_text_add(&header, "calculations:\n");
    for (size_t c = 0; c < grid->calculation_count; c++)
        write_calculation_header(grid->calculations[c], &header);
    us_writer *writer =
        us_writer_open(file, "grid", grid->in_x ? US_GRID_VERSION : 1, &header, binary, error);
    us_text_free(&header);
    if (!writer)
        return false;

    us_contour_write_nodes(contour, writer);
    for (size_t g = 0; us_grid_is_evolved(grid) && g < contour->group_count; g++)
        write_packing(&grid->packings[g], &contour->groups[g], contour, writer);
    for (size_t c = 0; c < grid->calculation_count; c++) {
        const struct us_calculation *calculation = grid->calculations[c];
        write_tally(&calculation->tally, writer);
        for (size_t bin = 0; bin < calculation->bin_count; bin++)
            if (grid->in_x)
                write_planes(&calculation->bins[bin], writer);
            else
                write_bin(grid, calculation, calculation->first_bin + bin, writer);
    }
    return us_writer_close(writer, error);
}
