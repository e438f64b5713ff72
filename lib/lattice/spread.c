#include "lattice/spread.h"

#include "base/limits.h"
#include "base/parallel.h"
#include "lattice/own_nodes.h"
#include "math/loops.h"
#include "qcd/coupling.h"

#include <gsl/gsl_cblas.h>
#include <gsl/gsl_minmax.h>
#include <string.h>

/* A batch is sorted by bin and term, so that the cells being filled stay in the cache. */
enum { BATCH_BYTES = 6 * US_MEBIBYTE, SMALLEST_BATCH = 256 };

/* Tables come bin after bin, so draining them early costs nothing; a Monte Carlo returns to every
 * plane, and is drained early only to save the machine. */
static const size_t TABLE_BYTES = (size_t)128 * US_MEBIBYTE;
static const size_t MONTE_CARLO_BYTES = (size_t)2048 * US_MEBIBYTE;

struct batch {
    struct us_rows rows;
    double *values;
    uint32_t *by_term, *by_bin; /* places of the rows, sorted */
    size_t *bin_ends;
    struct us_region reach;
};

/* While one batch is filled, the one before it is tallied and replaced by the one after it. */
struct pass {
    struct us_spread *spread;
    us_event_reader *reader;
    struct batch *filling, *reading;
    size_t *term_ends;
    struct us_trial trial;
};

static void add_row(struct us_region *reach, const struct us_event_header *header,
                    const struct us_row *row)
{
    const bool second = header->leg_count == 2 && row->x[1] < row->x[0];
    us_region_add(reach, row->x[second], row->mur, row->muf);
}

static bool check_limits(const struct us_theory *theory, const struct us_region *reach,
                         us_error *error)
{
    if (reach->x_low < US_LOWEST_X)
        return us_fail(error, "the events reach x = %g, below the limit of %g", reach->x_low,
                       US_LOWEST_X);
    const double low = fmin(reach->mur.low, reach->muf.low);
    const double high = fmax(reach->mur.high, reach->muf.high);
    if (high > US_HIGHEST_SCALE)
        return us_fail(error,
                       "the events have a scale of %g GeV, above the limit of %g GeV; scales are "
                       "in GeV, and not squared",
                       high, US_HIGHEST_SCALE);
    if (low < US_LOWEST_SCALE)
        return us_fail(error, "the events have a scale of %g GeV, below the limit of %g GeV", low,
                       US_LOWEST_SCALE);
    double alphas;
    return us_alphas(theory, low, &alphas, error);
}

/* Only if the batch as a whole fails are its rows tried one by one, to name a bin. */
static bool check_reach(const struct us_spread *spread, const struct batch *batch, us_error *error)
{
    const struct us_theory *theory = us_model_theory(spread->request.model);
    if (batch->rows.count == 0 || check_limits(theory, &batch->reach, error))
        return true;
    for (size_t i = 0; i < batch->rows.count; i++) {
        const struct us_row *row = &batch->rows.rows[i];
        struct us_region reach = US_EMPTY_REGION;
        add_row(&reach, spread->header, row);
        if (!check_limits(theory, &reach, error))
            return us_fail(
                error,
                "%s: %s; to leave the bin out, give the importer --bins, or the run card a cut",
                us_bin_label(&spread->header->binning, row->bin).text, us_error_message(error));
    }
    return false;
}

static void counts_to_starts(size_t *counts, size_t size)
{
    size_t start = 0;
    for (size_t i = 0; i < size; i++) {
        const size_t count = counts[i];
        counts[i] = start;
        start += count;
    }
}

/* Two stable counting sorts. */
static void sort_batch(const struct pass *pass, struct batch *batch)
{
    const struct us_event_header *header = pass->spread->header;
    const struct us_row *rows = batch->rows.rows;
    memset(pass->term_ends, 0, header->term_count * sizeof(size_t));
    memset(batch->bin_ends, 0, header->binning.bin_count * sizeof(size_t));
    struct us_region reach = US_EMPTY_REGION;
    for (size_t i = 0; i < batch->rows.count; i++) {
        const struct us_row *row = &rows[i];
        pass->term_ends[row->term]++;
        batch->bin_ends[row->bin]++;
        add_row(&reach, header, row);
    }
    batch->reach = reach;
    counts_to_starts(pass->term_ends, header->term_count);
    counts_to_starts(batch->bin_ends, header->binning.bin_count);
    for (uint32_t i = 0; i < batch->rows.count; i++)
        batch->by_term[pass->term_ends[rows[i].term]++] = i;
    for (size_t i = 0; i < batch->rows.count; i++)
        batch->by_bin[batch->bin_ends[rows[batch->by_term[i]].bin]++] = batch->by_term[i];
}

static bool tally_trials(struct pass *pass, const struct batch *batch, us_error *error)
{
    struct us_spread *spread = pass->spread;
    for (size_t i = 0; i < batch->rows.count; i++) {
        const struct us_row *row = &batch->rows.rows[i];
        if (row->trial != pass->trial.number) {
            if (!us_trial_close(&pass->trial, &spread->tally, &spread->pool, error))
                return false;
            pass->trial.number = row->trial;
        }
        const size_t slot =
            row->bin * spread->tally.name_count + spread->layout.terms[row->term].name;
        us_trial_add(&pass->trial, (uint32_t)slot, batch->values[i]);
    }
    return true;
}

static bool replace_batch(struct pass *pass, struct batch *batch, us_error *error)
{
    if (!tally_trials(pass, batch, error) ||
        !us_event_reader_next(pass->reader, &batch->rows, error))
        return false;
    sort_batch(pass, batch);
    return check_reach(pass->spread, batch, error);
}

/* Task 0 reads; each of the others fills a bin. */
static bool read_or_fill(size_t task, void *context, us_error *error)
{
    struct pass *pass = context;
    if (task == 0)
        return replace_batch(pass, pass->reading, error);
    const size_t bin = task - 1;
    const struct batch *batch = pass->filling;
    const size_t start = bin > 0 ? batch->bin_ends[bin - 1] : 0;
    const struct us_fill_job job = {
        pass->spread, bin, &batch->rows, batch->by_bin + start, batch->bin_ends[bin] - start,
        batch->values};
    return us_fill_bin(&job, error);
}

static struct us_region reach_of_planes(const struct us_spread *spread)
{
    struct us_region reach = US_EMPTY_REGION;
    int x_count = 1;
    for (size_t bin = 0; bin < spread->tally.bin_count; bin++)
        for (size_t p = 0; p < spread->planes[bin].count; p++) {
            const struct us_plane *plane = &spread->planes[bin].items[p];
            x_count =
                GSL_MAX(x_count, us_lattice_reach(&spread->lattice, plane->windows, plane->own_x));
            us_region_add(&reach, 1, plane->mur, plane->muf);
        }
    reach.x_low = us_lattice_x(&spread->lattice, x_count - 1);
    return reach;
}

static bool drain_bin(size_t bin, void *context, us_error *error)
{
    struct us_spread *spread = context;
    for (size_t p = 0; p < spread->planes[bin].count; p++) {
        struct us_plane *plane = &spread->planes[bin].items[p];
        if (plane->own_x[0] &&
            !us_own_nodes_sort(&spread->planes[bin], plane, spread->stride, error))
            return false;
        const double coupling = us_pdf_table_coupling(&spread->densities, plane->mur,
                                                      &spread->layout.terms[plane->term].term);
        cblas_dscal(plane->windows[0].count * plane->windows[1].count * (int)spread->stride,
                    1 / coupling, plane->cells, 1);
    }
    const bool ok = spread->request.drain(spread, bin, spread->request.context, error);
    us_planes_clear(&spread->planes[bin]);
    return ok;
}

static bool drain(struct us_spread *spread, us_error *error)
{
    const struct us_region reach = reach_of_planes(spread);
    if (!us_pdf_table_cover(&spread->densities, &reach, error))
        return false;
    return us_parallel_for(spread->tally.bin_count, spread->request.threads, drain_bin, spread,
                           error);
}

static bool is_full(const struct us_spread *spread)
{
    size_t bytes = 0;
    for (size_t bin = 0; bin < spread->tally.bin_count; bin++)
        bytes += spread->planes[bin].bytes;
    return bytes > (spread->header->exact_scales ? TABLE_BYTES : MONTE_CARLO_BYTES);
}

static bool finish_tally(struct pass *pass, us_error *error)
{
    struct us_spread *spread = pass->spread;
    struct us_tally *tally = &spread->tally;
    tally->trials = us_event_reader_trials(pass->reader);
    if (!tally_trials(pass, pass->reading, error))
        return false;
    /* A stream of one trial is exact, and has no error to find. */
    if (tally->trials > 1 && !us_trial_close(&pass->trial, tally, &spread->pool, error))
        return false;
    for (size_t slot = 0; slot < tally->bin_count * tally->name_count; slot++)
        if (!isfinite(tally->magnitude[slot] * tally->magnitude[slot]))
            return us_fail(error, "the weights of %s are so large that their sum overflows",
                           us_bin_label(&spread->header->binning, slot / tally->name_count).text);
    return true;
}

/* Kernels are applied on the lattice in any case, so nodes of its own would not serve such a
 * stream. */
static bool is_table(const struct us_event_header *header, const struct us_rows *first_batch)
{
    bool table = first_batch->count > 0 &&
                 first_batch->rows[0].trial == first_batch->rows[first_batch->count - 1].trial;
    for (size_t t = 0; t < header->term_count; t++)
        table = table && !header->terms[t].kernels[0] && !header->terms[t].kernels[1];
    return table;
}

static bool run_pass(struct pass *pass, us_error *error)
{
    struct us_spread *spread = pass->spread;
    if (!replace_batch(pass, pass->filling, error))
        return false;
    spread->is_table = is_table(spread->header, &pass->filling->rows);
    while (pass->filling->rows.count > 0) {
        if (!us_pdf_table_cover(&spread->densities, &pass->filling->reach, error) ||
            !us_parallel_for(1 + spread->tally.bin_count, spread->request.threads, read_or_fill,
                             pass, error) ||
            (is_full(spread) && !drain(spread, error)))
            return false;
        struct batch *filled = pass->filling;
        pass->filling = pass->reading;
        pass->reading = filled;
    }
    return finish_tally(pass, error) && drain(spread, error);
}

static bool init_batch(struct batch *batch, const struct us_event_header *header,
                       struct us_pool *pool, us_error *error)
{
    const size_t row_bytes = sizeof(struct us_row) + header->channel_count * sizeof(double);
    const size_t capacity = SMALLEST_BATCH + BATCH_BYTES / row_bytes;
    batch->values = US_NEW(pool, capacity, double, error);
    batch->by_term = US_NEW(pool, capacity, uint32_t, error);
    batch->by_bin = US_NEW(pool, capacity, uint32_t, error);
    batch->bin_ends = US_NEW(pool, header->binning.bin_count, size_t, error);
    return batch->values && batch->by_term && batch->by_bin && batch->bin_ends &&
           us_rows_alloc(&batch->rows, capacity, header->channel_count, pool, error);
}

static bool init_lattice(struct us_spread *spread, us_error *error)
{
    struct us_lattice *lattice = &spread->lattice;
    us_lattice_init(lattice, &spread->request.spacing, us_model_theory(spread->request.model));
    spread->scale_nodes = US_NEW(&spread->pool, lattice->scale_count, double, error);
    if (!spread->scale_nodes)
        return false;
    for (int node = 0; node < lattice->scale_count; node++)
        spread->scale_nodes[node] = us_lattice_scale(lattice, node);
    return true;
}

static bool init_sample(struct us_spread *spread, us_error *error)
{
    const struct us_event_header *header = spread->header;
    const struct us_spread_request *request = &spread->request;
    const size_t bins = header->binning.bin_count;
    if (!us_layout_init(&spread->layout, header, request->folded, &spread->pool, error) ||
        !init_lattice(spread, error) ||
        !us_tally_init(&spread->tally, bins, spread->layout.name_count, &spread->pool, error))
        return false;
    spread->stride = us_cell_stride(&spread->layout);
    spread->planes = US_NEW(&spread->pool, bins, struct us_planes, error);
    const struct us_pdf_table_request densities = {.leg = us_model_leg(request->model),
                                                   .layout = &spread->layout,
                                                   .tolerance = request->tolerance};
    return spread->planes && us_pdf_table_init(&spread->densities, &densities, error);
}

bool us_spread_read(struct us_spread *spread, us_event_reader *reader,
                    const struct us_spread_request *request, us_error *error)
{
    *spread = (struct us_spread){.request = *request, .header = us_event_reader_header(reader)};
    struct us_pool work = {0};
    struct batch batches[2] = {0};
    struct pass pass = {.spread = spread,
                        .reader = reader,
                        .filling = &batches[0],
                        .reading = &batches[1],
                        .term_ends = US_NEW(&work, spread->header->term_count, size_t, error)};
    const bool ok = pass.term_ends && init_sample(spread, error) &&
                    init_batch(&batches[0], spread->header, &work, error) &&
                    init_batch(&batches[1], spread->header, &work, error) &&
                    us_trial_init(&pass.trial, &spread->tally, &work, error) &&
                    run_pass(&pass, error);
    us_pool_free(&work);
    return ok;
}

void us_spread_free(struct us_spread *spread)
{
    for (size_t bin = 0; spread->planes && bin < spread->tally.bin_count; bin++)
        us_planes_clear(&spread->planes[bin]);
    us_pool_free(&spread->densities.pool);
    us_pool_free(&spread->pool);
}
