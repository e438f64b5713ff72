#include "contour/make.h"

#include "contour/plan.h"
#include "model/built_in.h"

static double distance(const struct us_binning *binning, size_t first, size_t second)
{
    double sum = 0;
    for (size_t o = 0; o < binning->observable_count; o++) {
        const struct us_interval one = binning->edges[first * binning->observable_count + o];
        const struct us_interval other = binning->edges[second * binning->observable_count + o];
        const double size = fabs(one.low) + fabs(one.high) + fabs(other.low) + fabs(other.high);
        if (size > 0)
            sum += fabs(one.low + one.high - other.low - other.high) / size;
    }
    return sum;
}

static size_t nearest_filled(const struct us_plan *plan, size_t bin)
{
    const struct us_binning *binning = &plan->contour->binning;
    size_t nearest = plan->bins[0];
    for (size_t i = 1; i < plan->bin_count; i++)
        if (distance(binning, bin, plan->bins[i]) < distance(binning, bin, nearest))
            nearest = plan->bins[i];
    return nearest;
}

/* Gives each bin without pilot rows the group of the nearest bin, and sorts the groups' bins. */
static bool complete_groups(const struct us_plan *plan, us_error *error)
{
    struct us_contour *contour = plan->contour;
    const size_t bins = contour->binning.bin_count;
    size_t *group_of_bin = US_NEW(&contour->pool, bins, size_t, error);
    if (!group_of_bin)
        return false;
    for (size_t g = 0; g < contour->group_count; g++)
        for (size_t i = 0; i < contour->groups[g].bin_count; i++)
            group_of_bin[contour->groups[g].bins[i]] = g;
    size_t empty = 0;
    for (size_t bin = 0; bin < bins; bin++) {
        if (plan->pilot->profiles[bin].size > 0)
            continue;
        group_of_bin[bin] = group_of_bin[nearest_filled(plan, bin)];
        contour->groups[group_of_bin[bin]].bin_count++;
        if (empty++ == 0)
            us_notice(error,
                      "%s has no pilot rows, and joins the nearest group (%zu such bins in all); "
                      "if it gets rows later, contract will tell whether that serves them",
                      us_bin_label(&contour->binning, bin).text, bins - plan->bin_count);
    }
    for (size_t g = 0; g < contour->group_count; g++) {
        struct us_group *group = &contour->groups[g];
        if (!(group->bins = US_NEW(&contour->pool, group->bin_count, size_t, error)))
            return false;
        group->bin_count = 0;
    }
    for (size_t bin = 0; bin < bins; bin++) {
        struct us_group *group = &contour->groups[group_of_bin[bin]];
        group->bins[group->bin_count++] = bin;
    }
    contour->group_of_bin = group_of_bin;
    return true;
}

static bool give_verdict(const struct us_plan *plan, us_error *error)
{
    const struct us_contour_request *request = plan->request;
    const struct us_bin_label worst = us_bin_label(&plan->contour->binning, plan->worst_bin);
    const bool missed = plan->worst_error > request->tolerance;
    if (!isfinite(plan->worst_error))
        return us_fail(error, "the rule %s overflows for %s; use the tuned rule, or fewer nodes",
                       us_rule_names[request->rule], worst.text);
    if (request->node_count > 0) {
        us_notice(error, "%s%zu nodes reach an error of %.2g, in %s%s", missed ? "warning: " : "",
                  request->node_count, plan->worst_error, worst.text,
                  missed ? ", which misses the tolerance" : "");
        return true;
    }
    return !missed ||
           us_fail(error, "cannot reach the tolerance %g: the error is %.2g in %s; %s",
                   request->tolerance, plan->worst_error, worst.text,
                   request->rule == US_RULE_TUNED && request->grouping != US_GROUPS_ONE
                       ? "loosen --tol, or tune with densities that vanish faster at x = 1"
                       : "loosen --tol, or use the tuned rule with its own groups");
}

static bool plan_contour(struct us_plan *plan, struct us_pool *pool, us_error *error)
{
    struct us_contour *contour = plan->contour;
    size_t *filled = US_NEW(pool, contour->binning.bin_count, size_t, error);
    contour->groups = US_NEW(&contour->pool, contour->binning.bin_count, struct us_group, error);
    if (!filled || !contour->groups)
        return false;
    for (size_t bin = 0; bin < contour->binning.bin_count; bin++)
        if (plan->pilot->profiles[bin].size > 0)
            filled[plan->bin_count++] = bin;
    plan->bins = filled;
    if (plan->bin_count == 0)
        return us_fail(error, "no pilot row contributes with this model; run more trials, or a "
                              "higher order if the Born term vanishes");
    const bool tuned = plan->request->rule == US_RULE_TUNED;
    return (tuned ? us_plan_tuned(plan, error) : us_plan_classic(plan, error)) &&
           give_verdict(plan, error) && complete_groups(plan, error);
}

bool us_contour_make(const struct us_grid *raw, const struct us_contour_request *request,
                     struct us_contour *contour, us_error *error)
{
    if (!us_contour_frame(&raw->contour, contour, error) ||
        !us_grid_supports(raw, request->tolerance, contour->folded, error))
        return false;
    contour->rule = request->rule;
    contour->tolerance = request->tolerance;
    contour->model = us_model_for_kind(request->model, us_contour_kind(&raw->contour), error);
    struct us_pool pool = {0};
    struct us_pilot pilot;
    struct us_plan plan = {.request = request, .pilot = &pilot, .contour = contour};
    const bool ok = contour->model &&
                    us_pilot_init(&pilot, raw, us_model_leg(contour->model), &pool, error) &&
                    plan_contour(&plan, &pool, error);
    us_pool_free(&pool);
    return ok;
}

bool us_grid_tune(struct us_grid *raw, const struct us_evolve_settings *settings, us_error *error)
{
    const struct us_contour_request request = {.model = settings->model,
                                               .extremes = settings->extremes,
                                               .tolerance = raw->contour.tolerance};
    struct us_contour contour;
    const bool ok = us_contour_make(raw, &request, &contour, error) &&
                    us_grid_set_contour(raw, &contour, error);
    us_contour_free(&contour);
    return ok;
}
