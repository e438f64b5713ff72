/* The error of the chain for any model, without the events. Each leg's profile is summed twice:
 * with the model's exact densities, and through the contour. */
#include "grid/direct.h"
#include "lattice/node_table.h"
#include "math/arithmetic.h"
#include "math/loops.h"
#include "predict/predictor_internal.h"
#include "sigma/pack.h"

#include <gsl/gsl_sf_gamma.h>
#include <string.h>

static const double CLASS_WIDTH = 0.1; /* in ln ln mu */

/* One kernel's densities, exactly and at the nodes of the group at hand. */
struct kernel_table {
    const struct us_kernel *kernel;
    struct us_window window;
    struct us_node_table exact;
    double *roughness;            /* like exact.components: the error of interpolating them */
    double *moments[US_MAX_LEGS]; /* [scale][component][re, im][node] */
};

struct checker {
    struct us_pool pool;
    us_predictor *predictor;
    const struct us_contour *contour;
    const us_model *model;
    us_operator *op;
    struct us_lattice lattice;
    int nf;
    struct us_profile *profiles; /* [bin]: means over the trials, summed over calculations */
    size_t *classes;             /* [bin] */
    size_t scale_count;
    double scales[US_MAX_CLASSES];
    size_t table_count, table_capacity;
    struct kernel_table *tables;
    struct us_window window;
    double *values; /* [bin] */
};

/* One leg of one bin. */
struct leg_sums {
    double exact, size, roughness;
    double *at_nodes; /* [re, im][node] */
};

static struct kernel_table *find_table(const struct checker *checker,
                                       const struct us_kernel *kernel)
{
    for (size_t t = 0; t < checker->table_count; t++)
        if (checker->tables[t].kernel == kernel)
            return &checker->tables[t];
    return NULL;
}

static bool note_part(struct checker *checker, const struct us_profile_part *part, us_error *error)
{
    struct kernel_table *table = find_table(checker, part->kernel);
    if (!table) {
        if (!US_RESERVE(&checker->pool, checker->tables, checker->table_capacity,
                        checker->table_count + 1, error))
            return false;
        table = &checker->tables[checker->table_count++];
        table->kernel = part->kernel;
    }
    table->window = us_window_union(table->window, part->window);
    checker->window = us_window_union(checker->window, part->window);
    return true;
}

static bool gather_profiles(struct checker *checker, us_error *error)
{
    const struct us_grid *grid = checker->predictor->shared.grid;
    const size_t bins = checker->contour->binning.bin_count;
    double *coordinates = US_NEW(&checker->pool, bins, double, error);
    checker->profiles = US_NEW(&checker->pool, bins, struct us_profile, error);
    checker->classes = US_NEW(&checker->pool, bins, size_t, error);
    if (!coordinates || !checker->profiles || !checker->classes)
        return false;
    const struct us_evolve_settings *settings = &checker->contour->evolution;
    for (size_t number = 0; number < bins; number++) {
        struct us_profile *profile = &checker->profiles[number];
        if (!us_add_mean_profile(grid, number, profile, &checker->pool, error))
            return false;
        for (size_t p = 0; p < profile->part_count; p++)
            if (!note_part(checker, &profile->parts[p], error))
                return false;
        const double scale =
            profile->size > 0 ? settings->xmuf * us_scale_at(us_profile_scale(profile)) : US_Z_MASS;
        coordinates[number] = us_scale_coordinate(fmax(scale, US_LOWEST_SCALE));
    }
    checker->scale_count =
        us_scale_classes(coordinates, bins, CLASS_WIDTH, checker->classes, checker->scales);
    return true;
}

static int first_in_difference(int node, int order)
{
    return node > order / 2 ? node - order / 2 : 0;
}

/* The error of interpolation is a constant times the central difference of the stencil's order. */
static bool find_roughness(struct checker *checker, struct kernel_table *table, us_error *error)
{
    const int order = checker->lattice.in_x.order;
    const int end = table->window.first + table->window.count;
    const size_t size = table->exact.x_count * US_COMPONENTS;
    if (!(table->roughness = US_NEW(&checker->pool, checker->scale_count * size, double, error)))
        return false;
    for (int k = 0; k <= order; k++) {
        const double factor = (k % 2 ? -1 : 1) * gsl_sf_choose((unsigned)order, (unsigned)k) *
                              us_lagrange_error(order);
        for (size_t scale = 0; scale < checker->scale_count; scale++)
            for (int node = table->window.first; node < end; node++)
                us_add_scaled(
                    table->roughness + scale * size + node * US_COMPONENTS, factor,
                    us_node_table_at(&table->exact, scale, first_in_difference(node, order) + k),
                    US_COMPONENTS);
    }
    return true;
}

static bool make_tables(struct checker *checker, us_error *error)
{
    const int order = checker->lattice.in_x.order;
    const int first = first_in_difference(checker->window.first, order);
    const int last = first_in_difference(checker->window.first + checker->window.count, order);
    const struct us_inversion request = {.leg = us_model_leg(checker->model),
                                         .scales = checker->scales,
                                         .scale_count = checker->scale_count};
    const size_t count = checker->table_count;
    struct us_kernels *kernels = US_NEW(&checker->pool, count, struct us_kernels, error);
    struct us_node_table *exact = US_NEW(&checker->pool, count, struct us_node_table, error);
    if (!kernels || !exact)
        return false;
    for (size_t t = 0; t < count; t++)
        kernels[t] = (struct us_kernels){{checker->tables[t].kernel}, checker->nf};
    bool ok = count == 0 || us_node_tables_make(exact, kernels, count, &checker->lattice,
                                                (struct us_window){first, last + order + 1 - first},
                                                &request, &checker->pool, error);
    for (size_t t = 0; ok && t < count; t++) {
        checker->tables[t].exact = exact[t];
        ok = find_roughness(checker, &checker->tables[t], error);
    }
    return ok;
}

/* Sets the tables' moments on one leg, and returns x^(1 - z) as [x node][re, im][node]. */
static double *prepare_leg(struct checker *checker, const struct us_rule *rule, size_t leg,
                           struct us_pool *pool, us_error *error)
{
    const size_t size = 2 * rule->count;
    const int end = checker->window.first + checker->window.count;
    double *partons = US_NEW(pool, US_PARTONS * size, double, error);
    double *powers = US_NEW(pool, (size_t)end * size, double, error);
    if (!partons || !powers || !us_operator_set_rule(checker->op, rule, error))
        return NULL;
    for (size_t t = 0; t < checker->table_count; t++) {
        struct kernel_table *table = &checker->tables[t];
        table->moments[leg] =
            US_NEW(pool, checker->scale_count * US_COMPONENTS * size, double, error);
        if (!table->moments[leg])
            return NULL;
    }
    /* The operator keeps the evolved input of one scale, for all kernels there. */
    for (size_t scale = 0; scale < checker->scale_count; scale++)
        for (size_t t = 0; t < checker->table_count; t++) {
            const struct kernel_table *table = &checker->tables[t];
            us_operator_moments(checker->op, &(struct us_kernels){{table->kernel}, checker->nf},
                                scale, partons);
            us_components(&checker->predictor->shared.basis, partons, size,
                          table->moments[leg] + scale * US_COMPONENTS * size);
        }
    for (int i = checker->window.first; i < end; i++)
        us_rule_powers(rule, us_lattice_x(&checker->lattice, i), powers + (size_t)i * size);
    return powers;
}

struct leg_site {
    size_t leg, node_count;
    const double *powers;
    double *scratch; /* [re, im][node] */
};

US_INLINE void sum_leg_body(const struct checker *checker, size_t bin, const struct leg_site *site,
                            struct leg_sums *sums)
{
    const struct us_profile *profile = &checker->profiles[bin];
    const size_t scale = checker->classes[bin], size = 2 * site->node_count;
    sums->exact = sums->size = sums->roughness = 0;
    memset(sums->at_nodes, 0, size * sizeof(double));
    for (size_t p = 0; p < profile->part_count; p++) {
        const struct us_profile_part *part = &profile->parts[p];
        const struct kernel_table *table = find_table(checker, part->kernel);
        for (int i = 0; table && part->leg == site->leg && i < part->window.count; i++) {
            const int node = part->window.first + i;
            const double *weights = part->weights + i * US_COMPONENTS;
            const double *exact = us_node_table_at(&table->exact, scale, node);
            const double value = us_dot(weights, exact, US_COMPONENTS);
            sums->exact += value;
            sums->size += fabs(value);
            sums->roughness += us_dot(weights, table->roughness + (exact - table->exact.components),
                                      US_COMPONENTS);
            memset(site->scratch, 0, size * sizeof(double));
            for (size_t a = 0; a < US_COMPONENTS; a++)
                if (weights[a] != 0)
                    us_add_scaled(site->scratch, weights[a],
                                  table->moments[site->leg] + (scale * US_COMPONENTS + a) * size,
                                  size);
            us_add_product(sums->at_nodes, site->scratch, site->powers + (size_t)node * size,
                           site->node_count);
        }
    }
}

US_DISPATCH(sum_leg,
            (const struct checker *checker, size_t bin, const struct leg_site *site,
             struct leg_sums *sums),
            (checker, bin, site, sums))

/* With two hadrons, a bin is taken to be A1 A2 / V, where A is the sum over a leg's profile with
 * the model's PDFs, and V the bin's value with the tuning model. That is exact to first order in
 * the change of the PDFs. The error is that of the quadrature of A1 A2, plus those of interpolating
 * either leg in x, plus the loss in packing, scaled to the size of this model's moments. */
static double bin_error(const struct checker *checker, size_t bin, const struct us_group *group,
                        const struct us_pairs *pairs, const struct leg_sums *legs, double excess)
{
    const struct us_grid *grid = checker->predictor->shared.grid;
    const size_t leg_count = checker->contour->leg_count;
    double quadrature = 0;
    for (size_t p = 0; p < pairs->count; p++) {
        double complex product = pairs->items[p].weight;
        for (size_t leg = 0; leg < US_MAX_LEGS && legs[leg].at_nodes; leg++) {
            const double *re = legs[leg].at_nodes + pairs->items[p].nodes[leg];
            product =
                us_cmul(product, us_pair_pick(&pairs->items[p], leg,
                                              us_complex(re[0], re[group->rules[leg].count])));
        }
        quadrature += creal(product);
    }
    const struct leg_sums first = legs[0],
                          second = leg_count == 2 ? legs[1] : (struct leg_sums){1, 1, 0, NULL};
    const double lost = fabs(quadrature - first.exact * second.exact) +
                        fabs(first.roughness * second.exact) + fabs(first.exact * second.roughness);
    const struct us_measured tuned = us_measure_bin(grid, NULL, bin);
    const double unit = leg_count == 2 ? tuned.size : 1;
    const double floor =
        US_ERROR_FLOOR * fmax(first.size * fabs(second.exact), fabs(first.exact) * second.size);
    const double size =
        fmax(floor, fmin(fabs(first.exact * second.exact), fabs(checker->values[bin]) * unit));
    double packing = 0;
    for (size_t c = 0; c < grid->calculation_count; c++) {
        const struct us_grid_bin *own = us_calculation_bin(grid->calculations[c], bin);
        packing += own ? own->packing_loss : 0;
    }
    const double relative = size > 0 ? (lost + packing * excess * unit) / size : 0;
    /* The profiles are smooth; what single rows lose shows only in the measured error. */
    return isfinite(relative) ? fmin(fmax(relative, tuned.error), 1) : 1;
}

static bool check_group(struct checker *checker, size_t g, struct us_pool *pool, double *errors,
                        us_error *error)
{
    const struct us_contraction *shared = &checker->predictor->shared;
    const struct us_step_group *step = &shared->groups[g];
    const size_t leg_count = checker->contour->leg_count == 2 ? 2 : 1;
    struct leg_site sites[US_MAX_LEGS];
    struct leg_sums sums[US_MAX_LEGS] = {{0}};
    struct us_pairs pairs;
    double excess = 1;
    for (size_t leg = 0; leg < leg_count; leg++) {
        const struct us_rule *rule = &step->group->rules[leg];
        sites[leg] =
            (struct leg_site){leg, rule->count, prepare_leg(checker, rule, leg, pool, error),
                              US_NEW(pool, 2 * rule->count, double, error)};
        sums[leg].at_nodes = US_NEW(pool, 2 * rule->count, double, error);
        if (!sites[leg].powers || !sites[leg].scratch || !sums[leg].at_nodes)
            return false;
        excess *= us_packing_excess(step->packing, leg, rule->count,
                                    us_step_moments(shared, step, leg, checker->predictor->eigen));
    }
    if (!us_pairs_init(&pairs, step->group, leg_count, pool, error))
        return false;
    for (size_t place = 0; place < step->group->bin_count; place++) {
        const size_t bin = step->group->bins[place];
        for (size_t leg = 0; leg < leg_count; leg++)
            sum_leg(checker, bin, &sites[leg], &sums[leg]);
        errors[bin] = bin_error(checker, bin, step->group, &pairs, sums, excess);
    }
    return true;
}

/* The profiles hold all terms, so the values that they are set against must too. */
static bool predict_all_terms(struct checker *checker, us_error *error)
{
    us_predictor *own = checker->predictor;
    if (!us_predict(own, checker->model, checker->values, NULL, error))
        return false;
    if (!own->shared.partial)
        return true;
    us_predictor *whole =
        us_predictor_new(own->shared.grid, own->shared.name, (struct us_selection){0}, error);
    const bool ok = whole && us_predict(whole, checker->model, checker->values, NULL, error);
    us_predictor_free(whole);
    return ok;
}

static bool estimate(struct checker *checker, double *errors, us_error *error)
{
    if (!predict_all_terms(checker, error) || !gather_profiles(checker, error) ||
        !make_tables(checker, error))
        return false;
    checker->op = us_operator_new(us_model_leg(checker->model), error);
    bool ok = checker->op &&
              us_operator_set_scales(checker->op, checker->scales, checker->scale_count, error);
    for (size_t g = 0; ok && g < checker->contour->group_count; g++) {
        struct us_pool pool = {0};
        ok = check_group(checker, g, &pool, errors, error);
        us_pool_free(&pool);
    }
    us_operator_free(checker->op);
    return ok;
}

static void advise(const struct checker *checker, const double *errors, const us_error *error)
{
    const struct us_contour *contour = checker->contour;
    const double allowed = US_VARIATION_ALLOWANCE * contour->tolerance;
    size_t count = 0, worst = 0;
    for (size_t bin = 0; bin < contour->binning.bin_count; bin++) {
        count += errors[bin] > allowed;
        worst = errors[bin] > errors[worst] ? bin : worst;
    }
    if (count > 0)
        us_notice(
            error,
            "warning: %s: this model is outside the contour's range: the estimated quadrature "
            "error exceeds %g times the tolerance %g in %zu of %zu bins, and is %.2g in %s. To "
            "retune, run mkcontour -m with this model on the raw grid, then accumulate and evolve "
            "again",
            checker->predictor->shared.name, US_VARIATION_ALLOWANCE, contour->tolerance, count,
            contour->binning.bin_count, errors[worst], us_bin_label(&contour->binning, worst).text);
}

bool us_predictor_check(us_predictor *predictor, const us_model *model, double *errors,
                        us_error *error)
{
    const struct us_grid *grid = predictor->shared.grid;
    const size_t bins = us_predictor_bin_count(predictor);
    struct checker checker = {.predictor = predictor,
                              .contour = &grid->contour,
                              .model = model,
                              .nf = grid->calculations[0]->header.nf};
    us_lattice_init(&checker.lattice, &grid->contour.spacing, us_model_theory(grid->contour.model));
    checker.values = US_NEW(&checker.pool, bins, double, error);
    double *estimates = errors ? errors : US_NEW(&checker.pool, bins, double, error);
    const bool ok = checker.values && estimates && estimate(&checker, estimates, error);
    if (ok) {
        us_predictor_warn(predictor, error);
        advise(&checker, estimates, error);
    }
    us_pool_free(&checker.pool);
    return ok;
}
