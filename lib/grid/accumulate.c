#include "grid/accumulate.h"

#include "grid/planes.h"
#include "lattice/own_nodes.h"
#include "lattice/rounding.h"
#include "lattice/spread.h"
#include "model/built_in.h"

bool us_contour_start(const struct us_event_header *header,
                      const struct us_lattice_request *request, struct us_contour *contour,
                      us_error *error)
{
    *contour =
        (struct us_contour){.leg_count = header->leg_count,
                            .beams = {header->beams[0], header->beams[1]},
                            .folded = request->folded && header->leg_count == 2,
                            .tolerance = request->tolerance,
                            .spacing = us_spacing_for_rows(request->tolerance, header->leg_count),
                            .model = us_model_for_kind(request->model, header->kind, error)};
    return contour->model &&
           us_binning_copy(&header->binning, &contour->pool, &contour->binning, error);
}

/* On the lattice, since that is the way of every plane to Sigma. */
static bool value_of(const struct us_spread *spread, const struct us_plane *plane, double *value,
                     us_error *error)
{
    struct us_planes spread_out = {0};
    const bool ok =
        (!plane->own_x[0] ||
         us_own_nodes_spread(plane, &spread->lattice, spread->stride, &spread_out, error)) &&
        us_profile_add_plane(NULL, &spread->lattice, &spread->densities,
                             plane->own_x[0] ? spread_out.items : plane, value, NULL, error);
    us_planes_clear(&spread_out);
    return ok;
}

/* The value of each plane, after rounding, goes beside the direct sum of the same rows. */
static bool store_planes(const struct us_spread *spread, size_t number, void *context,
                         us_error *error)
{
    struct us_calculation *calculation = context;
    const struct us_layout *layout = &calculation->layout;
    const struct us_planes *planes = &spread->planes[number];
    struct us_grid_bin *bin = &calculation->bins[number];
    bool ok = planes->count == 0 || us_round_planes(spread, number, error);
    for (size_t p = 0; ok && p < planes->count; p++) {
        const struct us_plane *plane = &planes->items[p];
        struct us_pool work = {0};
        struct us_stored_plane stored;
        double value = 0;
        ok = value_of(spread, plane, &value, error) &&
             us_plane_store(plane, layout, &stored, &work, error) &&
             us_grid_bin_add_plane(bin, layout, &stored, error);
        calculation->tally
            .quadrature[number * layout->name_count + layout->terms[plane->term].name] += value;
        bin->profile.size += fabs(value);
        us_pool_free(&work);
    }
    return ok;
}

bool us_accumulate(struct us_grid *grid, us_event_reader *events, int threads, us_error *error)
{
    struct us_contour *contour = &grid->contour;
    const struct us_event_header *header = us_event_reader_header(events);
    if (!us_contour_serves(contour, header, "events", error) ||
        !us_binning_copy(&header->binning, &contour->pool, &contour->binning, error) ||
        !us_contour_record(contour, header->history, header->history_count, error))
        return false;
    grid->in_x = true;
    grid->lattice_tolerance = contour->tolerance;
    grid->reference = us_model_copy(contour->model, error);
    struct us_calculation *calculation =
        us_grid_new_calculation(grid, header, 0, header->binning.bin_count, error);
    if (!grid->reference || !calculation)
        return false;

    const struct us_spread_request request = {.model = grid->reference,
                                              .tolerance = contour->tolerance,
                                              .spacing = contour->spacing,
                                              .folded = contour->folded,
                                              .threads = threads,
                                              .drain = store_planes,
                                              .context = calculation};
    struct us_spread spread;
    const bool ok = us_spread_read(&spread, events, &request, error) &&
                    us_tally_add(&calculation->tally, &spread.tally, &calculation->pool, error) &&
                    us_calculation_add_run(calculation, us_event_reader_checksum(events), error);
    us_spread_free(&spread);
    return ok;
}
