#include "grid/subgrid_plan.h"

#include "lattice/own_nodes.h"

#include "lattice/budget.h"
#include "lattice/channel_factors.h"

#include <gsl/gsl_cblas.h>
#include <stdlib.h>
#include <string.h>

static double largest_of(const double matrix[US_PARTON_PAIRS])
{
    return fabs(matrix[cblas_idamax(US_PARTON_PAIRS, matrix, 1)]);
}

bool us_mix_channel(const double channel[US_PARTON_PAIRS], const double first[US_PARTON_PAIRS],
                    const double second[US_PARTON_PAIRS], double mixed[US_PARTON_PAIRS])
{
    const int n = US_PARTONS;
    double half[US_PARTON_PAIRS];
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, n, n, n, 1, first, n, channel, n, 0,
                half, n);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, n, n, n, 1, half, n, second, n, 0, mixed,
                n);
    const double negligible = US_SPAN_ROUNDING * largest_of(channel);
    for (size_t i = 0; i < US_PARTON_PAIRS; i++)
        mixed[i] = fabs(mixed[i]) > negligible ? mixed[i] : 0;
    return largest_of(mixed) > 0;
}

static void channel_matrix(const struct us_layout *layout, size_t channel,
                           double matrix[US_PARTON_PAIRS])
{
    struct us_channel_factors factors;
    us_channel_factorise(layout, channel, &factors);
    const double gluon[US_PARTONS] = {[US_GLUON] = 1};
    for (size_t r = 0; r < factors.rank; r++)
        for (size_t i = 0; i < US_PARTONS; i++)
            us_add_scaled(matrix + i * US_PARTONS, factors.partons[0][r][i],
                          layout->leg_count == 2 ? factors.partons[1][r] : gluon, US_PARTONS);
}

static bool plan_terms(struct us_subgrid_plan *plan, struct us_variation variation, us_error *error)
{
    for (size_t c = 0; c < plan->grid->calculation_count; c++) {
        struct us_subgrid_source *source = &plan->sources[c];
        source->terms = (struct us_term_plan){.variation = variation, .sum_names = true};
        if (!us_plan_terms(&source->terms, plan->grid, source->calculation, &plan->pool, error))
            return false;
    }
    return true;
}

static bool can_export(const struct us_grid *grid, us_error *error)
{
    const enum us_kind_name kind = us_contour_kind(&grid->contour);
    if (kind != US_UNPOLARISED)
        return us_fail(error, "only grids for unpolarised PDFs can be exported; this one is for %s",
                       us_kinds[kind].plural);
    for (size_t c = 0; c < grid->calculation_count; c++) {
        const struct us_event_header *header = &grid->calculations[c]->header;
        for (size_t t = 0; t < header->term_count; t++)
            if (us_term_is_divided(&header->terms[t]))
                return us_fail(error,
                               "the term %s is divided by a series in alphas ('over'), which "
                               "cannot be exported",
                               header->terms[t].name);
    }
    return true;
}

static bool make_sources(struct us_subgrid_plan *plan, us_error *error)
{
    const struct us_grid *grid = plan->grid;
    if (!can_export(grid, error))
        return false;
    plan->sources = US_NEW(&plan->pool, grid->calculation_count, struct us_subgrid_source, error);
    if (!plan->sources)
        return false;
    for (size_t c = 0; c < grid->calculation_count; c++) {
        struct us_subgrid_source *source = &plan->sources[c];
        source->calculation = grid->calculations[c];
        const struct us_layout *layout = &source->calculation->layout;
        source->channels =
            us_pool_alloc(&plan->pool, layout->channel_count, sizeof *source->channels, error);
        if (!source->channels)
            return false;
        for (size_t channel = 0; channel < layout->channel_count; channel++)
            channel_matrix(layout, channel, source->channels[channel]);
    }
    plan->has_logarithms = plan_terms(plan, (struct us_variation){2, 2}, error);
    if (plan->has_logarithms)
        return true;
    us_notice(error, "the grid is written without scale logarithms, so do not vary its scales: %s",
              error->message);
    return plan_terms(plan, (struct us_variation){1, 1}, error);
}

static int compare_orders(const void *one, const void *other)
{
    const struct us_subgrid_order *first = one, *second = other;
    return first->electroweak != second->electroweak
               ? first->electroweak - second->electroweak
               : us_log_order_compare(&first->order, &second->order);
}

/* These two return the count if it is not there. */
static size_t order_place(const struct us_subgrid_plan *plan, const struct us_subgrid_order *order)
{
    size_t place = 0;
    while (place < plan->order_count && compare_orders(&plan->orders[place], order) != 0)
        place++;
    return place;
}

static size_t kernel_place(const struct us_subgrid_plan *plan, const struct us_kernels *kernels)
{
    size_t place = 0;
    while (place < plan->kernel_count &&
           us_kernels_compare(&plan->kernels[place].kernels, kernels) != 0)
        place++;
    return place;
}

static size_t series_of(const struct us_subgrid_plan *plan, const struct us_subgrid_source *source,
                        const struct us_stored_plane *plane,
                        struct us_log_term series[US_MAX_LOG_TERMS])
{
    const struct us_term_at at = {plane->term, plane->mur, plane->muf};
    return us_log_series(&source->terms, &plan->theory, at, series);
}

static struct us_subgrid_order order_of(const struct us_subgrid_source *source,
                                        const struct us_stored_plane *plane,
                                        const struct us_log_term *term)
{
    const char *name = source->calculation->layout.terms[plane->term].term.name;
    return (struct us_subgrid_order){term->order, strcmp(name, "ew") == 0};
}

size_t us_subgrid_terms(const struct us_subgrid_plan *plan, const struct us_subgrid_source *source,
                        const struct us_stored_plane *plane,
                        struct us_subgrid_term list[US_MAX_LOG_TERMS])
{
    struct us_log_term series[US_MAX_LOG_TERMS];
    const size_t count = series_of(plan, source, plane, series);
    for (size_t i = 0; i < count; i++) {
        const struct us_subgrid_order order = order_of(source, plane, &series[i]);
        list[i].order = order_place(plan, &order);
        list[i].coefficient = series[i].coefficient;
        for (size_t leg = 0; leg < US_MAX_LEGS; leg++)
            list[i].kernels[leg] = &plan->kernels[kernel_place(plan, &series[i].kernels[leg])];
    }
    return count;
}

static bool want_order(struct us_subgrid_plan *plan, struct us_subgrid_order order, us_error *error)
{
    if (order_place(plan, &order) < plan->order_count)
        return true;
    if (!US_RESERVE(&plan->pool, plan->orders, plan->order_capacity, plan->order_count + 1, error))
        return false;
    plan->orders[plan->order_count++] = order;
    return true;
}

static bool want_kernels(struct us_subgrid_plan *plan, const struct us_kernels *kernels,
                         struct us_window window, us_error *error)
{
    const size_t place = kernel_place(plan, kernels);
    if (place == plan->kernel_count) {
        if (!US_RESERVE(&plan->pool, plan->kernels, plan->kernel_capacity, place + 1, error))
            return false;
        plan->kernels[plan->kernel_count++].kernels = *kernels;
    }
    const size_t end = (size_t)window.first + (size_t)window.count;
    plan->kernels[place].rows = GSL_MAX(plan->kernels[place].rows, end);
    plan->node_count = GSL_MAX(plan->node_count, us_convolution_reach(kernels, end));
    return true;
}

static bool survey_plane(struct us_subgrid_plan *plan, const struct us_subgrid_source *source,
                         const struct us_stored_plane *plane, us_error *error)
{
    const struct us_layout *layout = &source->calculation->layout;
    const struct us_term *own = &layout->terms[plane->term].term;
    struct us_log_term series[US_MAX_LOG_TERMS];
    const size_t count = series_of(plan, source, plane, series);
    plan->scales_differ |= plane->mur != plane->muf;
    plan->uses_thresholds |=
        layout->nf == US_VARIABLE_NF && (count > 1 || own->kernels[0] || own->kernels[1]);
    for (size_t i = 0; i < count; i++)
        if (!want_order(plan, order_of(source, plane, &series[i]), error) ||
            !want_kernels(plan, &series[i].kernels[0],
                          us_lattice_window(&plan->lattice, plane->windows[0], plane->own_x[0]),
                          error) ||
            !want_kernels(plan, &series[i].kernels[1],
                          us_lattice_window(&plan->lattice, plane->windows[1], plane->own_x[1]),
                          error))
            return false;
    return true;
}

static bool fill_kernels(struct us_subgrid_plan *plan, us_error *error)
{
    struct us_convolver convolver = {.lattice = &plan->lattice};
    bool ok = true;
    for (size_t k = 0; ok && k < plan->kernel_count; k++)
        ok = us_kernel_blocks_fill(&plan->kernels[k], &convolver, &plan->pool, error);
    us_pool_free(&convolver.pool);
    return ok;
}

/* Adds all that the blocks of a term make of a channel, each scaled to a largest element of 1. */
static bool add_mixtures(struct us_subgrid_plan *plan, const double channel[US_PARTON_PAIRS],
                         const struct us_subgrid_term *term, us_error *error)
{
    const struct us_flavour_span *first = &term->kernels[0]->flavours,
                                 *second = &term->kernels[1]->flavours;
    for (size_t a = 0; a < first->count; a++)
        for (size_t b = 0; b < second->count; b++) {
            double mixed[US_PARTON_PAIRS];
            if (!us_mix_channel(channel, first->matrices[a], second->matrices[b], mixed))
                continue;
            double *added = us_span_add(&plan->channels, &plan->pool, error);
            if (!added)
                return false;
            us_add_scaled(added, 1 / largest_of(mixed), mixed, US_PARTON_PAIRS);
        }
    return true;
}

/* `seen` holds the pairs of kernels that each channel of this calculation has met. */
static bool add_channels(struct us_subgrid_plan *plan, const struct us_subgrid_source *source,
                         const struct us_stored_plane *plane, struct us_map *seen, us_error *error)
{
    const struct us_layout *layout = &source->calculation->layout;
    struct us_subgrid_term terms[US_MAX_LOG_TERMS];
    const size_t count = us_subgrid_terms(plan, source, plane, terms);
    struct us_plane_cursor cursor = us_plane_cursor(plane, layout);
    for (size_t c = 0; c < layout->channel_count; c++) {
        if (!us_cursor_next_channel(&cursor))
            continue;
        us_cursor_add_cells(&cursor, NULL, 0, 0);
        for (size_t i = 0; i < count; i++) {
            uint64_t key = c;
            for (size_t leg = 0; leg < US_MAX_LEGS; leg++)
                key = key * plan->kernel_count + (size_t)(terms[i].kernels[leg] - plan->kernels);
            if (us_map_find(seen, key) == US_ABSENT &&
                !(us_map_insert(seen, key, 0, &plan->pool, error) &&
                  add_mixtures(plan, source->channels[c], &terms[i], error)))
                return false;
        }
    }
    return true;
}

enum pass { ORDERS_AND_KERNELS, CHANNELS };

static bool visit_planes(struct us_subgrid_plan *plan, enum pass pass, us_error *error)
{
    for (size_t c = 0; c < plan->grid->calculation_count; c++) {
        const struct us_subgrid_source *source = &plan->sources[c];
        struct us_map seen = {0};
        for (size_t b = 0; b < source->calculation->bin_count; b++) {
            const struct us_grid_bin *bin = &source->calculation->bins[b];
            for (size_t p = 0; p < bin->plane_count; p++)
                if (!(pass == CHANNELS ? add_channels(plan, source, &bin->planes[p], &seen, error)
                                       : survey_plane(plan, source, &bin->planes[p], error)))
                    return false;
        }
    }
    return true;
}

bool us_subgrid_plan_make(struct us_subgrid_plan *plan, us_error *error)
{
    if (!us_grid_supports(plan->grid, US_LOOSEST_TOLERANCE, plan->grid->contour.folded, error))
        return false;
    us_grid_lattice(plan->grid, &plan->lattice);
    if (!make_sources(plan, error) || !visit_planes(plan, ORDERS_AND_KERNELS, error) ||
        !fill_kernels(plan, error) || !visit_planes(plan, CHANNELS, error))
        return false;
    us_span_reduce(&plan->channels);
    if (plan->channels.count == 0)
        return us_fail(error, "every bin of the grid is empty; check the cuts of the run");
    qsort(plan->orders, plan->order_count, sizeof *plan->orders, compare_orders);
    return true;
}
