#include "grid/contour.h"

#include "base/limits.h"
#include "base/map.h"
#include "model/built_in.h"
#include "qcd/coupling.h"
#include "qcd/kind.h"

#include <string.h>

const char *const us_rule_names[] = {"tuned", "parabola", "surface", "line", NULL};

/* Cards may round a mass or a coupling differently, and still mean the same. */
static const double SAME = 1e-9;
static const double LARGEST_SCALE_FACTOR = 100;

void us_contour_free(struct us_contour *contour)
{
    us_model_free(contour->model);
    us_model_free(contour->evolution_model);
    us_pool_free(&contour->pool);
    *contour = (struct us_contour){0};
}

bool us_contour_index(struct us_contour *contour, us_error *error)
{
    if (contour->group_count == 0)
        return true;
    const size_t bins = contour->binning.bin_count;
    contour->group_of_bin = US_NEW(&contour->pool, bins, size_t, error);
    if (!contour->group_of_bin)
        return false;
    for (size_t bin = 0; bin < bins; bin++)
        contour->group_of_bin[bin] = US_ABSENT;
    for (size_t g = 0; g < contour->group_count; g++)
        for (size_t i = 0; i < contour->groups[g].bin_count; i++) {
            const size_t bin = contour->groups[g].bins[i];
            if (bin >= bins || contour->group_of_bin[bin] != US_ABSENT)
                return us_fail(error, "bin %zu is in two groups, or does not exist", bin);
            contour->group_of_bin[bin] = g;
        }
    for (size_t bin = 0; bin < bins; bin++)
        if (contour->group_of_bin[bin] == US_ABSENT)
            return us_fail(error, "bin %zu is in no group", bin);
    return true;
}

bool us_contour_record(struct us_contour *contour, const char *const *lines, size_t count,
                       us_error *error)
{
    for (size_t i = 0; i < count; i++) {
        size_t known = 0;
        while (known < contour->history_count && strcmp(contour->history[known], lines[i]) != 0)
            known++;
        if (known < contour->history_count)
            continue;
        if (!US_RESERVE(&contour->pool, contour->history, contour->history_capacity, known + 1,
                        error) ||
            !(contour->history[known] = us_pool_string(&contour->pool, lines[i], error)))
            return false;
        contour->history_count++;
    }
    return true;
}

static bool is_scale_factor(double factor)
{
    return factor >= 1 / LARGEST_SCALE_FACTOR && factor <= LARGEST_SCALE_FACTOR;
}

bool us_variation_check(struct us_variation variation, us_error *error)
{
    return (is_scale_factor(variation.xmur) && is_scale_factor(variation.xmuf)) ||
           us_fail(error, "xmur and xmuf must lie between %g and %g", 1 / LARGEST_SCALE_FACTOR,
                   LARGEST_SCALE_FACTOR);
}

bool us_contour_set_evolution(struct us_contour *contour, const struct us_evolve_settings *settings,
                              us_error *error)
{
    if (contour->evolution.model)
        return us_fail(error, "the evolution is in it already; evolve the raw grid or the "
                              "plain contour instead");
    if (!us_variation_check((struct us_variation){settings->xmur, settings->xmuf}, error))
        return false;
    const struct us_interval range = settings->alphas_range;
    if ((range.low != 0 || range.high != 0) && !(range.low > 0 && range.low < range.high))
        return us_fail(error, "the range of alphas(MZ), %g to %g, must be positive and rise",
                       range.low, range.high);
    contour->evolution_model = us_model_copy(settings->model, error);
    contour->evolution = *settings;
    contour->evolution.model = contour->evolution_model;
    return contour->evolution_model != NULL;
}

static bool is_near(double first, double second)
{
    return first == second || fabs(first - second) <= SAME * fmin(fabs(first), fabs(second));
}

bool us_theories_agree(const struct us_theory *first, const struct us_theory *second,
                       us_error *error)
{
    if (first->kind != second->kind)
        return us_fail(error, "the kind is %s, not %s", us_kind_names[second->kind],
                       us_kind_names[first->kind]);
    if (first->order != second->order)
        return us_fail(error, "the order is %s, not %s", us_order_names[second->order],
                       us_order_names[first->order]);
    if (!is_near(first->q0, second->q0))
        return us_fail(error, "q0 is %.10g, not %.10g", second->q0, first->q0);
    if (first->fixed_nf != second->fixed_nf)
        return us_fail(error, "the flavour schemes (nf or masses) differ");
    for (int quark = 0; quark < US_HEAVY_QUARKS; quark++)
        if (!is_near(first->masses[quark], second->masses[quark]))
            return us_fail(error, "the %s mass is %.10g, not %.10g", us_heavy_quark_names[quark],
                           second->masses[quark], first->masses[quark]);
    if (us_theory_nf(first, first->q0) != us_theory_nf(second, second->q0))
        return us_fail(error, "q0 lies on different sides of a quark's mass");
    if (us_theory_input_count(first) != us_theory_input_count(second))
        return us_fail(error, "only one of them has an input for the bottom quark");
    return true;
}

static bool same_evolution(const struct us_evolve_settings *first,
                           const struct us_evolve_settings *second, us_error *error)
{
    if (!first->model)
        return true;
    const struct us_theory *one = us_model_theory(first->model);
    const struct us_theory *other = us_model_theory(second->model);
    double alphas[2];
    if (!us_theories_agree(one, other, error))
        return us_error_prefix(error, "they were evolved with different theories"), false;
    if (!us_alphas(one, one->q0, &alphas[0], error) ||
        !us_alphas(other, other->q0, &alphas[1], error))
        return false;
    if (first->alphas_range.low != second->alphas_range.low ||
        first->alphas_range.high != second->alphas_range.high ||
        (first->alphas_range.high == 0 && !is_near(alphas[0], alphas[1])))
        return us_fail(error, "they were evolved with different theories: alphas differs");
    if (first->xmur != second->xmur || first->xmuf != second->xmuf || first->split != second->split)
        return us_fail(error, "they were evolved with different scale factors or options");
    return true;
}

bool us_contour_same_settings(const struct us_contour *first, const struct us_contour *second,
                              us_error *error)
{
    const struct us_spacing *one = &first->spacing, *other = &second->spacing;
    if (!first->evolution.model != !second->evolution.model)
        return us_fail(error, "one is a raw grid and the other is evolved; evolve both or neither");
    const char *difference = NULL;
    if (us_contour_kind(first) != us_contour_kind(second))
        difference = "kinds";
    else if (first->leg_count != second->leg_count ||
             memcmp(first->beams, second->beams, first->leg_count * sizeof *first->beams) != 0)
        difference = "beams";
    else if (first->folded != second->folded)
        difference = "choices of --no-fold";
    else if (first->rule != second->rule)
        difference = "rules";
    else if (first->tolerance != second->tolerance || one->x_step != other->x_step ||
             one->scale_step != other->scale_step || one->x_order != other->x_order ||
             one->scale_order != other->scale_order)
        difference = "tolerances";
    else if (!us_model_equal(first->model, second->model))
        difference = "tuning models";
    if (difference)
        return us_fail(error, "they have different %s: the %s differ",
                       first->group_count > 0 ? "contours" : "lattices", difference);
    return same_evolution(&first->evolution, &second->evolution, error);
}

static bool same_rule(const struct us_rule *first, const struct us_rule *second)
{
    bool same = first->count == second->count;
    for (size_t j = 0; same && j < first->count; j++)
        same = first->z[j] == second->z[j] && first->weights[j] == second->weights[j];
    return same;
}

bool us_contour_same_nodes(const struct us_contour *first, size_t first_bin,
                           const struct us_contour *second, struct us_bin_range bins,
                           us_error *error)
{
    for (size_t i = 0; first->group_count > 0 && i < bins.count; i++) {
        const struct us_group *one = &first->groups[first->group_of_bin[first_bin + i]];
        const struct us_group *other = &second->groups[second->group_of_bin[bins.first + i]];
        if (!same_rule(&one->rules[0], &other->rules[0]) ||
            !same_rule(&one->rules[1], &other->rules[1]))
            return us_fail(error, "they have different contours: the nodes differ; accumulate all "
                                  "runs with one contour file");
    }
    return true;
}

struct us_binning us_binning_part(const struct us_binning *binning, struct us_bin_range bins)
{
    struct us_binning part = *binning;
    part.bin_count = bins.count;
    part.edges += bins.first * binning->observable_count;
    part.sizes = binning->sizes ? binning->sizes + bins.first : NULL;
    return part;
}

static bool append_bins(struct us_contour *contour, const struct us_binning *other, us_error *error)
{
    struct us_binning *binning = &contour->binning;
    bool alike =
        binning->observable_count == other->observable_count && !strcmp(binning->unit, other->unit);
    for (size_t o = 0; alike && o < binning->observable_count; o++)
        alike = strcmp(binning->observables[o], other->observables[o]) == 0;
    if (!alike)
        return us_fail(error, "their observables or units differ; give both grids to contract");
    const size_t old = binning->bin_count, total = old + other->bin_count;
    if (total > US_MAX_BINS)
        return us_fail(error, "%zu bins are past the limit of %d", total, US_MAX_BINS);
    const size_t width = binning->observable_count;
    struct us_interval *edges = US_NEW(&contour->pool, total * width, struct us_interval, error);
    double *sizes = US_NEW(&contour->pool, total, double, error);
    if (!edges || !sizes)
        return false;
    memcpy(edges, binning->edges, old * width * sizeof *edges);
    memcpy(edges + old * width, other->edges, other->bin_count * width * sizeof *edges);
    for (size_t bin = 0; binning->sizes && other->sizes && bin < total; bin++)
        sizes[bin] = bin < old ? binning->sizes[bin] : other->sizes[bin - old];
    binning->edges = edges;
    binning->sizes = binning->sizes && other->sizes ? sizes : NULL;
    binning->bin_count = total;
    return true;
}

/* Makes the group a copy of itself that holds only these bins, renumbered from first_bin. */
static bool copy_group(struct us_group *group, struct us_bin_range bins, size_t first_bin,
                       struct us_pool *pool, us_error *error)
{
    const struct us_group old = *group;
    group->bins = US_NEW(pool, old.bin_count, size_t, error);
    if (!group->bins)
        return false;
    group->bin_count = 0;
    for (size_t i = 0; i < old.bin_count; i++)
        if (old.bins[i] >= bins.first && old.bins[i] < bins.first + bins.count)
            group->bins[group->bin_count++] = first_bin + old.bins[i] - bins.first;
    for (size_t leg = 0; leg < US_MAX_LEGS; leg++) {
        struct us_rule *rule = &group->rules[leg];
        rule->z = us_pool_copy(pool, rule->z, rule->count, sizeof *rule->z, error);
        rule->weights = us_pool_copy(pool, rule->weights, rule->count, sizeof *rule->z, error);
        if (!rule->z || !rule->weights)
            return false;
    }
    return true;
}

/* Adds the groups of these bins of the other contour, which are the last bins of this one. */
static bool append_groups(struct us_contour *contour, const struct us_contour *other,
                          struct us_bin_range bins, us_error *error)
{
    struct us_group *groups =
        US_NEW(&contour->pool, contour->group_count + other->group_count, struct us_group, error);
    if (!groups)
        return false;
    for (size_t g = 0; g < contour->group_count; g++)
        groups[g] = contour->groups[g];
    contour->groups = groups;
    for (size_t g = 0; g < other->group_count; g++) {
        struct us_group *group = &groups[contour->group_count];
        *group = other->groups[g];
        if (!copy_group(group, bins, contour->binning.bin_count - bins.count, &contour->pool,
                        error))
            return false;
        contour->group_count += group->bin_count > 0;
    }
    return us_contour_index(contour, error);
}

bool us_contour_append(struct us_contour *contour, const struct us_contour *other,
                       struct us_bin_range bins, us_error *error)
{
    const struct us_binning added = us_binning_part(&other->binning, bins);
    return append_bins(contour, &added, error) && append_groups(contour, other, bins, error);
}

bool us_contour_frame(const struct us_contour *from, struct us_contour *to, us_error *error)
{
    *to = (struct us_contour){.leg_count = from->leg_count,
                              .beams = {from->beams[0], from->beams[1]},
                              .folded = from->folded,
                              .spacing = from->spacing};
    return us_binning_copy(&from->binning, &to->pool, &to->binning, error) &&
           us_contour_record(to, from->history, from->history_count, error);
}

bool us_contour_set_nodes(struct us_contour *contour, const struct us_contour *other,
                          us_error *error)
{
    us_model_free(contour->model);
    contour->model = us_model_copy(other->model, error);
    contour->rule = other->rule;
    contour->tolerance = other->tolerance;
    contour->group_count = 0;
    contour->group_of_bin = NULL;
    return contour->model &&
           append_groups(contour, other, (struct us_bin_range){0, other->binning.bin_count},
                         error) &&
           us_contour_record(contour, other->history, other->history_count, error);
}

bool us_contour_serves(const struct us_contour *contour, const struct us_event_header *events,
                       const char *what, us_error *error)
{
    const struct us_binning *binning = &events->binning;
    if (!us_kind_check(events->kind, us_model_theory(contour->model), "the contour's model", error))
        return false;
    if (contour->leg_count != events->leg_count ||
        memcmp(contour->beams, events->beams, events->leg_count * sizeof *events->beams) != 0)
        return us_fail(
            error, "the beams of the %s are not those of the contour; make a contour from the %s",
            what, what);
    if (!us_binning_equal(&contour->binning, binning))
        return us_fail(error,
                       "the %zu bins are not the contour's %zu bins; make a contour from the %s",
                       binning->bin_count, contour->binning.bin_count, what);
    return true;
}
