#include "grid/merge.h"

#include "grid/masses.h"
#include "grid/planes.h"
#include "math/loops.h"

#include <stdio.h>
#include <string.h>

static bool same_term(const struct us_term *first, const struct us_term *second)
{
    return strcmp(first->name, second->name) == 0 && first->alphas == second->alphas &&
           first->kernels[0] == second->kernels[0] && first->kernels[1] == second->kernels[1] &&
           first->over[0] == second->over[0] && first->over[1] == second->over[1];
}

static bool same_calculation(const struct us_calculation *first,
                             const struct us_calculation *second)
{
    const struct us_event_header *one = &first->header, *other = &second->header;
    bool same = first->first_bin == second->first_bin && first->bin_count == second->bin_count &&
                one->term_count == other->term_count && us_same_channels(one, other) &&
                one->nf == other->nf && one->exact_scales == other->exact_scales &&
                us_same_masses(one, other) && first->name_count == second->name_count;
    for (size_t t = 0; same && t < one->term_count; t++)
        same = same_term(&one->terms[t], &other->terms[t]);

    return same;
}

/* Adding two calculations that share a term would count it twice. */
static bool check_apart(const struct us_calculation *first, const struct us_calculation *second,
                        us_error *error)
{
    for (size_t t = 0; us_calculations_overlap(first, second) && t < first->header.term_count; t++)
        for (size_t u = 0; u < second->header.term_count; u++)
            if (same_term(&first->header.terms[t], &second->header.terms[u]))
                return us_fail(
                    error,
                    "both have the term %s, but their other terms, channels, nf or masses "
                    "differ, so they can be neither pooled nor added; leave one out",
                    first->header.terms[t].name);
    return true;
}

static bool pool_planes(struct us_grid_bin *sum, const struct us_grid_bin *bin,
                        const struct us_layout *layout, us_error *error)
{
    for (size_t p = 0; p < bin->plane_count; p++)
        if (!us_grid_bin_add_plane(sum, layout, &bin->planes[p], error))
            return false;
    return true;
}

struct pooling {
    size_t part_count, pair_count;
    double weight; /* the newcomer's part of the trials */
};

static bool pool_rows(struct us_grid_bin *sum, const struct us_grid_bin *bin,
                      struct pooling pooling, us_error *error)
{
    const double weight = pooling.weight;
    sum->evolution_loss = (1 - weight) * sum->evolution_loss + weight * bin->evolution_loss;
    sum->packing_loss = (1 - weight) * sum->packing_loss + weight * bin->packing_loss;
    if (!us_grid_bin_extend(sum, pooling.part_count, bin->order_count, error))
        return false;
    for (size_t part = 0; part < pooling.part_count; part++)
        for (size_t order = 0; order < sum->order_count; order++) {
            struct us_sigma *sigma = sum->rows[part * sum->order_count + order].full;
            us_sigma_scale(sigma, 1 - weight, pooling.pair_count);
            if (order < bin->order_count &&
                !us_sigma_add(sigma, weight, bin->rows[part * bin->order_count + order].full,
                              pooling.pair_count, &sum->body, error))
                return false;
        }
    return true;
}

static bool pool_runs(const struct us_grid *grid, struct us_calculation *sum,
                      struct us_calculation *other, us_error *error)
{
    const struct us_contour *contour = &grid->contour;
    if (other->tally.trials > INT64_MAX - sum->tally.trials)
        return us_fail(error, "together they have too many trials");
    if (!us_tally_complete(&sum->tally, &sum->pool, error) ||
        !us_tally_complete(&other->tally, &other->pool, error) ||
        !us_tally_add(&sum->tally, &other->tally, &sum->pool, error))
        return false;
    for (size_t run = 0; run < other->run_count; run++)
        if (!us_calculation_add_run(sum, other->runs[run], error))
            return false;
    for (size_t b = 0; b < sum->bin_count; b++) {
        struct us_grid_bin *bin = &sum->bins[b];
        if (!us_profile_add(&bin->profile, &other->bins[b].profile, 1, &bin->pool, error) ||
            !pool_planes(bin, &other->bins[b], &sum->layout, error))
            return false;
        if (grid->in_x)
            continue;
        const size_t number = sum->first_bin + b;
        const struct pooling pooling = {
            us_part_count(sum),
            us_pair_count(&contour->groups[contour->group_of_bin[number]], contour->leg_count),
            (double)other->tally.trials / (double)sum->tally.trials};
        if (!us_grid_bin_add_moments(bin, &other->bins[b], us_moment_count(contour, sum, number),
                                     error) ||
            !pool_rows(bin, &other->bins[b], pooling, error))
            return false;
    }
    return true;
}

/* The same rows may serve in other bins, or as other terms; only the same use counts them twice. */
static bool note_runs(struct us_merger *merger, const struct us_calculation *calculation,
                      size_t place, us_error *error)
{
    for (size_t run = 0; run < calculation->run_count; run++) {
        const uint64_t key = calculation->runs[run] + us_hash(place);
        if (us_map_find(&merger->known_runs, key) != US_ABSENT)
            return us_fail(error, "the same run (identical rows) comes twice; give each job its "
                                  "own --seed, and name each file once");
        if (!us_map_insert(&merger->known_runs, key, run, &merger->pool, error))
            return false;
    }
    return true;
}

static void warn_of_empty_terms(const struct us_calculation *calculation, const char *name,
                                const us_error *error)
{
    const struct us_tally *tally = &calculation->tally;
    for (size_t term = 0; term < tally->name_count; term++) {
        double size = 0;
        for (size_t bin = 0; bin < tally->bin_count; bin++)
            size += tally->magnitude[bin * tally->name_count + term];
        if (size == 0)
            us_notice(error,
                      "warning: %s lists the term %s but has no row of it, and its trials dilute "
                      "that term; a run's header must list only the terms that it computes",
                      name, calculation->layout.names[term]);
    }
}

/* Pools the calculation into the merged grid, or moves it there and sets it to NULL. */
static bool take_calculation(struct us_merger *merger, struct us_calculation **taken,
                             const char *name, us_error *error)
{
    struct us_grid *merged = merger->merged;
    struct us_calculation *calculation = *taken;
    size_t place = 0;
    while (place < merged->calculation_count &&
           !same_calculation(merged->calculations[place], calculation))
        place++;
    const bool known = place < merged->calculation_count;
    struct us_calculation *into = known ? merged->calculations[place] : calculation;
    if (!note_runs(merger, calculation, place, error) ||
        !us_summarise_run(&merger->runs, name, &calculation->tally, into, error))
        return false;
    if (known) {
        warn_of_empty_terms(calculation, name, error);
        return pool_runs(merged, into, calculation, error);
    }
    for (size_t c = 0; c < merged->calculation_count; c++)
        if (!check_apart(merged->calculations[c], calculation, error))
            return false;
    if (!us_grid_adopt(merged, calculation, error))
        return false;
    *taken = NULL;
    return true;
}

static uint64_t edges_key(const struct us_binning *binning, size_t bin)
{
    uint64_t key = 0;
    for (size_t o = 0; o < binning->observable_count; o++) {
        const struct us_interval edges = binning->edges[bin * binning->observable_count + o];
        key = us_scale_key(us_hash(key), edges.low, edges.high);
    }
    return key;
}

/* Runs are pooled only if all their bins agree, so a bin that two lists share comes out twice. */
static bool notice_repeats(struct us_merger *merger, const struct us_binning *added,
                           const char *name, us_error *error)
{
    const struct us_binning *all = &merger->merged->contour.binning;
    for (; merger->noted_bins < all->bin_count; merger->noted_bins++) {
        const uint64_t key = edges_key(all, merger->noted_bins);
        if (us_map_find(&merger->known_bins, key) == US_ABSENT &&
            !us_map_insert(&merger->known_bins, key, merger->noted_bins, &merger->pool, error))
            return false;
    }
    for (size_t bin = 0; bin < added->bin_count; bin++) {
        const size_t known = us_map_find(&merger->known_bins, edges_key(added, bin));
        if (known == US_ABSENT)
            continue;
        us_notice(error,
                  "warning: %s has the edges of %s again, but among other bins. It is listed a "
                  "second time, not pooled; only runs of the same list of bins are pooled",
                  name, us_bin_label(all, known).text);
        break;
    }
    return true;
}

/* Gives the calculation its place among the merged bins: beside an earlier one of the same bins, or
 * with `join` at the end. Each is placed by itself, so it does not matter which grid brought it. */
static bool place_bins(struct us_merger *merger, const struct us_contour *contour,
                       struct us_calculation *calculation, const char *name, us_error *error)
{
    struct us_grid *merged = merger->merged;
    const struct us_bin_range bins = {calculation->first_bin, calculation->bin_count};
    const struct us_binning own = us_binning_part(&contour->binning, bins);
    bool known = !merger->join;
    for (size_t c = 0; !known && c < merged->calculation_count; c++) {
        const struct us_calculation *other = merged->calculations[c];
        const struct us_binning others = us_binning_part(
            &merged->contour.binning, (struct us_bin_range){other->first_bin, other->bin_count});
        known = us_binning_equal(&others, &own);
        calculation->first_bin = other->first_bin;
    }
    if (known)
        return us_contour_same_nodes(&merged->contour, calculation->first_bin, contour, bins,
                                     error);
    calculation->first_bin = merged->contour.binning.bin_count;
    return (own.observable_count != merged->contour.binning.observable_count ||
            notice_repeats(merger, &own, name, error)) &&
           us_contour_append(&merged->contour, contour, bins, error);
}

static bool check_contour(const struct us_merger *merger, const struct us_contour *contour,
                          us_error *error)
{
    const struct us_contour *all = &merger->merged->contour;
    if (!us_contour_same_settings(all, contour, error))
        return false;
    if (strcmp(all->binning.unit, contour->binning.unit) != 0)
        return us_fail(error, "their units differ: '%s' and '%s'", all->binning.unit,
                       contour->binning.unit);
    return merger->join || us_binning_equal(&all->binning, &contour->binning) ||
           us_fail(error,
                   "they have different %s: the bins differ (mergegrid --join puts different bins "
                   "side by side)",
                   all->group_count > 0 ? "contours" : "lattices");
}

/* Cells can be added only on one lattice, and tallies only for one model. */
static bool check_lattices(const struct us_grid *first, const struct us_grid *second,
                           us_error *error)
{
    if (us_contour_kind(&first->contour) != us_contour_kind(&second->contour))
        return us_fail(error, "the kinds differ: one is for %s, and the other for %s",
                       us_kinds[us_contour_kind(&first->contour)].plural,
                       us_kinds[us_contour_kind(&second->contour)].plural);
    if (first->lattice_tolerance != second->lattice_tolerance)
        return us_fail(error, "they have different lattices: the tolerances differ; accumulate all "
                              "runs with the same --tol, or the same contour");
    return us_model_equal(first->reference, second->reference) ||
           us_fail(error, "they have different lattices: the reference models differ; accumulate "
                          "all runs with the same -m, or the same contour");
}

static bool drop_contour(struct us_grid *grid, const char *name, us_error *error)
{
    if (grid->contour.group_count == 0)
        return true;
    us_notice(error, "the contour of %s is dropped, since not all the grids have one", name);
    const struct us_contour none = {.model = grid->reference, .tolerance = grid->lattice_tolerance};
    return us_contour_set_nodes(&grid->contour, &none, error);
}

static bool reconcile(struct us_merger *merger, struct us_grid *grid, const char *name,
                      us_error *error)
{
    struct us_grid *merged = merger->merged;
    if (!merged->in_x || !grid->in_x)
        return true;
    if (!check_lattices(merged, grid, error))
        return false;
    return (merged->contour.group_count > 0 && grid->contour.group_count > 0) ||
           (drop_contour(merged, merger->first_name, error) && drop_contour(grid, name, error));
}

static bool take_first(struct us_merger *merger, struct us_grid *grid, const char *name,
                       us_error *error)
{
    struct us_grid *merged = merger->merged;
    *merged = *grid;
    *grid = (struct us_grid){0};
    merger->first_name = us_pool_string(&merger->pool, name, error);
    bool ok = merger->first_name != NULL;
    for (size_t c = 0; ok && c < merged->calculation_count; c++) {
        const struct us_calculation *calculation = merged->calculations[c];
        ok = note_runs(merger, calculation, c, error) &&
             us_summarise_run(&merger->runs, name, &calculation->tally, calculation, error);
    }
    return ok;
}

bool us_merger_add(struct us_merger *merger, struct us_grid *grid, const char *file,
                   us_error *error)
{
    struct us_grid *merged = merger->merged;
    char name[US_MESSAGE_SIZE / 4];
    snprintf(name, sizeof name, "%s (grid %zu)", file, ++merger->grid_count);
    if (merger->grid_count == 1)
        return take_first(merger, grid, name, error);
    bool ok = reconcile(merger, grid, name, error) &&
              check_contour(merger, &grid->contour, error) &&
              us_contour_record(&merged->contour, grid->contour.history,
                                grid->contour.history_count, error);
    for (size_t c = 0; ok && c < grid->calculation_count; c++)
        ok = place_bins(merger, &grid->contour, grid->calculations[c], name, error) &&
             take_calculation(merger, &grid->calculations[c], name, error);
    if (!ok)
        us_error_prefix(error, "cannot merge %s with %s", name, merger->first_name);
    return ok;
}
