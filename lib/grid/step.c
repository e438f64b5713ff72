/* The step of a fit: moments, their coordinates, the products of those, and one matrix product. */
#include "grid/predictor_internal.h"
#include "math/loops.h"

#include <gsl/gsl_cblas.h>
#include <string.h>

/* Vectors that go through a group together, and where their results are added. */
struct columns {
    size_t count;
    bool derivatives;                  /* of the model whose moments come first in `eigen` */
    const double *weights[US_COLUMNS]; /* [order] */
    double *targets[US_COLUMNS];       /* [bin] */
};

typedef float four_floats __attribute__((vector_size(16), aligned(4), may_alias));

/* The sums cancel strongly, so they are done in double precision. */
US_INLINE void project(const struct us_step_group *step, size_t leg, struct us_leg_moments moments,
                       float *coordinates, size_t stride)
{
    const size_t n = step->group->rules[leg].count;
    for (size_t eigen = 0; eigen < US_INPUTS; eigen++) {
        const size_t rank = step->packing->bases[leg][eigen].rank;
        const size_t vectors = (rank + US_DOUBLE_LANES - 1) / US_DOUBLE_LANES;
        const double *re = moments.numbers + 2 * eigen * moments.stride, *im = re + moments.stride;
        for (size_t v = 0; v < vectors; v++) {
            const us_doubles *of_re = (const us_doubles *)step->projections[leg][eigen] + v;
            const us_doubles *of_im = of_re + n * vectors;
            us_doubles real_sum = {0}, imaginary_sum = {0};
            for (size_t j = 0; j < n; j++) {
                real_sum += re[j] * of_re[j * vectors];
                imaginary_sum += im[j] * of_im[j * vectors];
            }
            const four_floats sum = __builtin_convertvector(real_sum + imaginary_sum, four_floats);
            for (size_t lane = 0; lane < US_DOUBLE_LANES; lane++)
                coordinates[(v * US_DOUBLE_LANES + lane) * stride] = sum[lane];
        }
        coordinates += rank * stride;
    }
}

US_INLINE void find_features_body(us_predictor *predictor, const struct us_step_group *step)
{
    const struct us_contraction *shared = &predictor->shared;
    predictor->own[1][0] = 1;
    for (size_t leg = 0; leg < shared->grid->contour.leg_count; leg++)
        project(step, leg, us_step_moments(shared, step, leg, predictor->eigen),
                predictor->own[leg], 1);
    const int32_t *pair = step->packing->features;
    for (size_t f = 0; f < step->packing->feature_count; f++, pair += US_MAX_LEGS)
        predictor->features[f] = predictor->own[0][pair[0]] * predictor->own[1][pair[1]];
}

US_DISPATCH(find_features, (us_predictor * predictor, const struct us_step_group *step),
            (predictor, step))

US_INLINE void find_column_features_body(us_predictor *predictor, const struct us_step_group *step,
                                         const struct columns *columns)
{
    const struct us_contraction *shared = &predictor->shared;
    for (size_t c = 0; c < columns->count; c++) {
        const double *eigen = predictor->eigen + (1 + c) * us_eigen_size(shared);
        predictor->coordinates[1][c] = !columns->derivatives;
        for (size_t leg = 0; leg < shared->grid->contour.leg_count; leg++)
            project(step, leg, us_step_moments(shared, step, leg, eigen),
                    predictor->coordinates[leg] + c, US_COLUMNS);
    }
    const int32_t *pair = step->packing->features;
    us_floats *features = (us_floats *)predictor->features;
    for (size_t f = 0; f < step->packing->feature_count; f++, pair += US_MAX_LEGS) {
        const us_floats *first = (us_floats *)(predictor->coordinates[0] + pair[0] * US_COLUMNS);
        const us_floats *second = (us_floats *)(predictor->coordinates[1] + pair[1] * US_COLUMNS);
        for (size_t v = 0; v < US_COLUMNS / US_FLOAT_LANES; v++)
            *features++ = columns->derivatives ? first[v] * predictor->own[1][pair[1]] +
                                                     predictor->own[0][pair[0]] * second[v]
                                               : first[v] * second[v];
    }
}

US_DISPATCH(find_column_features,
            (us_predictor * predictor, const struct us_step_group *step,
             const struct columns *columns),
            (predictor, step, columns))

static void add_results(const struct us_step_group *step, const float *results, double weight,
                        double *target)
{
    for (size_t place = 0; place < step->group->bin_count; place++)
        target[step->group->bins[place]] += weight * step->packing->units[place] * results[place];
}

static void add_full(const struct us_step_group *step, const struct us_luminosity *luminosity,
                     const double *weights, double *target)
{
    for (size_t order = 0; order < step->order_count; order++)
        for (size_t place = 0; place < step->group->bin_count; place++)
            target[step->group->bins[place]] +=
                weights[order] * us_sigma_value(&step->panels[order].sigmas[place], luminosity);
}

/* Adds the model's values and, unless slopes is NULL, their derivatives by the coupling. */
static void add_model(us_predictor *predictor, size_t g, double *values, double *slopes)
{
    const struct us_contraction *shared = &predictor->shared;
    const struct us_step_group *step = &shared->groups[g];
    const struct us_series_weights *weights = &predictor->weights;
    if (!step->packing->packed) {
        struct us_luminosity *luminosity = &predictor->luminosities[g];
        us_luminosity_clear(luminosity);
        us_luminosity_add(luminosity, us_step_moments(shared, step, 0, predictor->eigen),
                          us_step_moments(shared, step, 1, predictor->eigen));
        add_full(step, luminosity, weights->values, values);
        if (slopes)
            add_full(step, luminosity, weights->slopes, slopes);
        return;
    }
    find_features(predictor, step);
    for (size_t order = 0; order < step->order_count; order++) {
        const struct us_panel *panel = &step->panels[order];
        if (panel->width == 0)
            continue;
        cblas_sgemv(CblasRowMajor, CblasNoTrans, (int)step->group->bin_count, (int)panel->width, 1,
                    panel->numbers, (int)panel->width, predictor->features, 1, 0,
                    predictor->results, 1);
        add_results(step, predictor->results, weights->values[order], values);
        if (slopes)
            add_results(step, predictor->results, weights->slopes[order], slopes);
    }
}

static void add_full_columns(us_predictor *predictor, size_t g, const struct columns *columns)
{
    const struct us_contraction *shared = &predictor->shared;
    const struct us_step_group *step = &shared->groups[g];
    struct us_luminosity *luminosity = &predictor->luminosities[g];
    for (size_t c = 0; c < columns->count; c++) {
        const double *column = predictor->eigen + (1 + c) * us_eigen_size(shared);
        const double *other = columns->derivatives ? predictor->eigen : column;
        us_luminosity_clear(luminosity);
        us_luminosity_add(luminosity, us_step_moments(shared, step, 0, column),
                          us_step_moments(shared, step, 1, other));
        if (columns->derivatives && luminosity->leg_count == 2)
            us_luminosity_add(luminosity, us_step_moments(shared, step, 0, other),
                              us_step_moments(shared, step, 1, column));
        add_full(step, luminosity, columns->weights[c], columns->targets[c]);
    }
}

/* For derivatives, the model's own coordinates must be those of this group. */
static void add_columns(us_predictor *predictor, size_t g, const struct columns *columns)
{
    const struct us_step_group *step = &predictor->shared.groups[g];
    if (!step->packing->packed) {
        add_full_columns(predictor, g, columns);
        return;
    }
    find_column_features(predictor, step, columns);
    const size_t bins = step->group->bin_count;
    for (size_t order = 0; order < step->order_count; order++) {
        const struct us_panel *panel = &step->panels[order];
        if (panel->width == 0)
            continue;
        cblas_sgemm(CblasRowMajor, CblasTrans, CblasTrans, US_COLUMNS, (int)bins, (int)panel->width,
                    1, predictor->features, US_COLUMNS, panel->numbers, (int)panel->width, 0,
                    predictor->results, (int)bins);
        for (size_t c = 0; c < columns->count; c++)
            add_results(step, predictor->results + c * bins, columns->weights[c][order],
                        columns->targets[c]);
    }
}

static bool check_finite(const us_predictor *predictor, const double *values, size_t count,
                         us_error *error)
{
    double zero = 0;
#pragma omp simd reduction(+ : zero)
    for (size_t i = 0; i < count; i++)
        zero += 0 * values[i];
    return zero == 0 || us_fail(error,
                                "%s: the prediction overflows with this model; run mkcontour "
                                "with it, and accumulate again",
                                predictor->shared.name);
}

static void set_column(us_predictor *predictor, size_t place, const double *moments)
{
    const struct us_contraction *shared = &predictor->shared;
    us_eigen_moments(&shared->basis, moments, 2 * shared->nodes.count,
                     predictor->eigen + place * us_eigen_size(shared));
}

/* Gathers the next free parameters from *next on. */
static void gather_parameters(us_predictor *predictor, const us_model *model, size_t *next,
                              double *derivatives, struct columns *columns)
{
    *columns = (struct columns){.derivatives = true};
    for (; *next < us_model_parameter_count(model) && columns->count < US_COLUMNS; ++*next) {
        if (us_model_parameter(model, *next)->fixed)
            continue;
        columns->weights[columns->count] = predictor->weights.values;
        columns->targets[columns->count++] =
            derivatives + *next * us_predictor_bin_count(predictor);
        set_column(predictor, columns->count,
                   predictor->moments + (1 + *next) * us_eigen_size(&predictor->shared));
    }
}

static bool predict_derivatives(us_predictor *predictor, const us_model *model, double *values,
                                double *derivatives, us_error *error)
{
    const struct us_contraction *shared = &predictor->shared;
    const size_t parameters = us_model_parameter_count(model),
                 bins = us_predictor_bin_count(predictor);
    const size_t size = (1 + parameters) * us_eigen_size(shared);
    double *moments =
        us_pool_reserve(&predictor->pool, predictor->moments, &predictor->moments_capacity,
                        size + bins, sizeof *moments, error);
    if (!moments)
        return false;
    predictor->moments = moments;
    double *slopes = NULL;
    for (size_t p = 0; p < parameters; p++)
        slopes = us_model_alphas_derivative(model, p) != 0 ? moments + size : slopes;
    if (slopes && shared->grid->contour.folding.alphas_range.high == 0)
        return us_fail(error,
                       "%s holds one coupling only; to fit alphas, evolve the raw grid with "
                       "--alphas-range",
                       shared->name);
    memset(moments + size, 0, bins * sizeof *moments);
    memset(derivatives, 0, parameters * bins * sizeof *derivatives);
    us_model_moment_derivatives(model, &shared->nodes, moments, moments + us_eigen_size(shared));
    set_column(predictor, 0, moments);

    size_t next = 0;
    for (bool first = true; first || next < parameters; first = false) {
        struct columns columns;
        gather_parameters(predictor, model, &next, derivatives, &columns);
        for (size_t g = 0; g < shared->grid->contour.group_count; g++) {
            if (first)
                add_model(predictor, g, values, slopes);
            else if (shared->groups[g].packing->packed)
                find_features(predictor, &shared->groups[g]);
            if (columns.count > 0)
                add_columns(predictor, g, &columns);
        }
    }
    for (size_t p = 0; slopes && p < parameters; p++)
        if (us_model_alphas_derivative(model, p) != 0)
            us_add_scaled(derivatives + p * bins, us_model_alphas_derivative(model, p), slopes,
                          bins);
    return check_finite(predictor, derivatives, parameters * bins, error);
}

bool us_predict(us_predictor *predictor, const us_model *model, double *values, double *derivatives,
                us_error *error)
{
    const struct us_contraction *shared = &predictor->shared;
    const size_t bins = us_predictor_bin_count(predictor);
    if (!us_predictor_admit(predictor, model, error))
        return false;
    memset(values, 0, bins * sizeof *values);
    if (derivatives)
        return predict_derivatives(predictor, model, values, derivatives, error) &&
               check_finite(predictor, values, bins, error);
    us_input_moments(us_model_input(model), &shared->nodes, predictor->moments);
    set_column(predictor, 0, predictor->moments);
    for (size_t g = 0; g < shared->grid->contour.group_count; g++)
        add_model(predictor, g, values, NULL);
    return check_finite(predictor, values, bins, error);
}

bool us_predict_many(us_predictor *predictor, const us_model *const *models, size_t model_count,
                     double *values, us_error *error)
{
    const struct us_contraction *shared = &predictor->shared;
    const size_t bins = us_predictor_bin_count(predictor);
    memset(values, 0, model_count * bins * sizeof *values);
    for (size_t next = 0; next < model_count;) {
        struct columns columns = {0};
        struct us_series_weights weights[US_COLUMNS];
        for (; next < model_count && columns.count < US_COLUMNS; next++) {
            if (!us_predictor_admit(predictor, models[next], error))
                return false;
            weights[columns.count] = predictor->weights;
            columns.weights[columns.count] = weights[columns.count].values;
            columns.targets[columns.count++] = values + next * bins;
            us_input_moments(us_model_input(models[next]), &shared->nodes, predictor->moments);
            set_column(predictor, columns.count, predictor->moments);
        }
        for (size_t g = 0; g < shared->grid->contour.group_count; g++)
            add_columns(predictor, g, &columns);
    }
    return check_finite(predictor, values, model_count * bins, error);
}
