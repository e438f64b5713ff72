#include "fit/calculator.h"

#include "base/parallel.h"
#include "chi2/scale_errors.h"
#include "data/theory_at.h"
#include "grid/pdf.h"
#include "predict/derived.h"

#include <string.h>

/* Of one comparison, so that threads can share the comparisons out. */
struct workspace {
    struct us_bin_values of_grid, joined, derived;
};

struct us_calculator {
    struct us_pool pool;
    const struct us_study *study;
    size_t parameter_count;
    size_t threads;
    struct us_supply *supplies;   /* [grid] */
    struct workspace *workspaces; /* [comparison] */
};

static bool allocate_values(us_calculator *calculator, size_t bin_count,
                            struct us_bin_values *values, us_error *error)
{
    values->values = US_NEW(&calculator->pool, bin_count, double, error);
    values->derivatives =
        US_NEW(&calculator->pool, bin_count * calculator->parameter_count, double, error);
    return values->values && values->derivatives;
}

static bool prepare(us_calculator *calculator, us_error *error)
{
    const struct us_study *study = calculator->study;
    calculator->supplies = US_NEW(&calculator->pool, study->grid_count, struct us_supply, error);
    const size_t count = study->comparison_count + study->observable_count;
    calculator->workspaces = US_NEW(&calculator->pool, count, struct workspace, error);
    bool ok = calculator->supplies && calculator->workspaces;
    for (size_t c = 0; ok && c < count; c++) {
        const struct us_comparison *comparison = &study->comparisons[c];
        struct workspace *own = &calculator->workspaces[c];
        ok = allocate_values(calculator, comparison->bin_count, &own->joined, error) &&
             (comparison->grid_count == 1 ||
              allocate_values(calculator, comparison->bin_count, &own->of_grid, error)) &&
             (!comparison->derivation ||
              allocate_values(calculator, comparison->match.bin_count, &own->derived, error));
    }
    return ok;
}

static const struct workspace *workspace_of(const us_calculator *calculator,
                                            const struct us_comparison *comparison)
{
    return &calculator->workspaces[comparison - calculator->study->comparisons];
}

static us_calculator *allocate(const struct us_study *study, size_t threads, us_error *error)
{
    us_calculator *calculator = US_NEW_OWNER(us_calculator, error);
    if (!calculator)
        return NULL;
    *calculator = (us_calculator){.pool = calculator->pool,
                                  .study = study,
                                  .threads = threads,
                                  .parameter_count = us_model_parameter_count(study->model)};
    if (prepare(calculator, error))
        return calculator;
    us_calculator_free(calculator);
    return NULL;
}

static bool is_alphas_free(const us_model *model)
{
    for (size_t p = 0; p < us_model_parameter_count(model); p++)
        if (us_model_alphas_derivative(model, p) != 0)
            return true;
    return false;
}

us_calculator *us_calculator_new(const struct us_study *study, size_t threads, us_error *error)
{
    us_calculator *calculator = allocate(study, threads, error);
    bool ok = calculator != NULL;
    for (size_t g = 0; ok && g < study->grid_count; g++)
        ok = us_supply_init(&calculator->supplies[g], &study->grids[g],
                            is_alphas_free(study->model), error);
    if (ok)
        return calculator;
    us_calculator_free(calculator);
    return NULL;
}

us_calculator *us_calculator_copy(const us_calculator *original, us_error *error)
{
    us_calculator *copy = allocate(original->study, original->threads, error);
    if (copy && us_calculator_restore(copy, original, error))
        return copy;
    us_calculator_free(copy);
    return NULL;
}

bool us_calculator_restore(us_calculator *copy, const us_calculator *original, us_error *error)
{
    for (size_t g = 0; g < copy->study->grid_count; g++)
        if (!us_supply_follow(&copy->supplies[g], &original->supplies[g], error))
            return false;
    return true;
}

void us_calculator_free(us_calculator *calculator)
{
    if (!calculator)
        return;
    for (size_t g = 0; calculator->supplies && g < calculator->study->grid_count; g++)
        us_supply_free(&calculator->supplies[g]);
    us_pool_free(&calculator->pool);
}

/* Fills the joined bins, with `rows` rows of derivatives. */
static bool predict_joined(us_calculator *calculator, const struct us_comparison *comparison,
                           const us_model *model, size_t rows, us_error *error)
{
    const struct workspace *own = workspace_of(calculator, comparison);
    const struct us_bin_values joined = own->joined;
    const bool is_alone = comparison->grid_count == 1;
    double *derivatives = is_alone ? joined.derivatives : own->of_grid.derivatives;
    size_t first_bin = 0;
    for (size_t g = 0; g < comparison->grid_count; g++) {
        us_predictor *grid = calculator->supplies[comparison->first_grid + g].predictor;
        const size_t bins = us_predictor_bin_count(grid);
        if (!us_predict(grid, model, joined.values + first_bin, rows ? derivatives : NULL, error))
            return false;
        for (size_t row = 0; !is_alone && row < rows; row++)
            memcpy(joined.derivatives + row * comparison->bin_count + first_bin,
                   derivatives + row * bins, bins * sizeof *derivatives);
        first_bin += bins;
    }
    return true;
}

/* From the joined bins to the derived ones. */
static bool derive(us_calculator *calculator, const struct us_comparison *comparison,
                   const us_model *model, size_t rows, us_error *error)
{
    const struct workspace *own = workspace_of(calculator, comparison);
    return us_derive_with_model(comparison->derivation, model, own->joined, rows, own->derived,
                                error);
}

bool us_calculate_bins(us_calculator *calculator, const struct us_comparison *comparison,
                       const us_model *model, size_t rows, struct us_bin_values *bins,
                       us_error *error)
{
    const struct workspace *own = workspace_of(calculator, comparison);
    *bins = comparison->derivation ? own->derived : own->joined;
    return predict_joined(calculator, comparison, model, rows, error) &&
           (!comparison->derivation || derive(calculator, comparison, model, rows, error));
}

/* What the threads share, of which each takes one comparison at a time. */
struct theory_work {
    us_calculator *calculator;
    const us_model *model;
    struct us_bin_values theory;
};

static bool calculate_comparison(size_t index, void *context, us_error *error)
{
    const struct theory_work *work = context;
    const struct us_study *study = work->calculator->study;
    const struct us_comparison *comparison = &study->comparisons[index];
    const size_t rows = work->theory.derivatives ? work->calculator->parameter_count : 0;
    struct us_bin_values bins;
    if (!us_calculate_bins(work->calculator, comparison, work->model, rows, &bins, error))
        return false;
    us_match_apply(&comparison->match, bins.values, 1,
                   work->theory.values + comparison->first_point, study->point_count);
    if (rows > 0)
        us_match_apply(&comparison->match, bins.derivatives, rows,
                       work->theory.derivatives + comparison->first_point, study->point_count);
    return true;
}

bool us_calculate(us_calculator *calculator, const us_model *model, struct us_bin_values theory,
                  us_error *error)
{
    const size_t count = calculator->study->comparison_count;
    struct theory_work work = {calculator, model, theory};
    return us_parallel_for(count, us_threads_for_quick_tasks(count, calculator->threads),
                           calculate_comparison, &work, error);
}

/* The theory at a comparison's points, with Monte Carlo errors. */
static bool predict_points(us_calculator *calculator, const struct us_comparison *comparison,
                           const us_model *model, struct us_pool *pool,
                           struct us_prediction *at_points, us_error *error)
{
    struct us_prediction bins;
    struct us_prediction *parts = US_NEW(pool, comparison->grid_count, struct us_prediction, error);
    if (!parts)
        return false;
    for (size_t g = 0; g < comparison->grid_count; g++) {
        if (!us_predictor_prediction(calculator->supplies[comparison->first_grid + g].predictor,
                                     model, pool, &parts[g], error))
            return false;
        parts[g].alphas = us_model_alphas_at_z(model);
    }
    const bool ok = comparison->derivation
                        ? us_derivation_apply(comparison->derivation, parts, pool, &bins, error)
                        : us_prediction_join(parts, comparison->grid_count, pool, &bins, error);
    return ok && us_match_prediction(&comparison->match, &bins, pool, at_points, error);
}

/* The grids' bins are varied before anything is derived from them, so that ratios keep their
 * cancellations. */
static bool add_scale_sources(us_calculator *calculator, const struct us_comparison *comparison,
                              const us_model *model, struct us_pool *pool,
                              struct us_prediction *at_points, us_error *error)
{
    const struct us_study *study = calculator->study;
    const size_t bins = comparison->bin_count, points = comparison->match.point_count;
    const struct workspace *own = workspace_of(calculator, comparison);
    double *joined = own->joined.values;
    if (!predict_joined(calculator, comparison, model, 0, error))
        return false;
    const double *central = us_pool_copy(pool, joined, bins, sizeof *joined, error);
    double *varied = US_NEW(pool, study->scale_points * points, double, error);
    if (!central || !varied)
        return false;
    for (size_t v = 0; v < study->scale_points; v++) {
        for (size_t bin = 0; bin < bins; bin++)
            joined[bin] = central[bin] * comparison->scale_ratios[v * bins + bin];
        if (comparison->derivation && !derive(calculator, comparison, model, 0, error))
            return false;
        us_match_apply(&comparison->match, comparison->derivation ? own->derived.values : joined, 1,
                       varied + v * points, points);
    }
    return us_add_scale_sources(study->scale_points, study->class_names[comparison->class_index],
                                varied, pool, at_points, error);
}

static bool comparison_errors(us_calculator *calculator, const struct us_comparison *comparison,
                              const us_model *model, struct us_pool *pool,
                              struct us_prediction *at_points, us_error *error)
{
    if (!predict_points(calculator, comparison, model, pool, at_points, error))
        return false;
    if (!comparison->uses_mc_errors) {
        memset(at_points->mc_errors, 0, comparison->match.point_count * sizeof(double));
        at_points->mc_covariance = NULL;
    }
    return !comparison->scale_ratios ||
           add_scale_sources(calculator, comparison, model, pool, at_points, error);
}

bool us_calculate_errors(us_calculator *calculator, const us_model *model, struct us_pool *pool,
                         struct us_prediction *errors, us_error *error)
{
    const struct us_study *study = calculator->study;
    for (size_t c = 0; c < study->comparison_count; c++)
        if (!comparison_errors(calculator, &study->comparisons[c], model, pool, &errors[c], error))
            return false;
    return true;
}

/* A model that gives no prediction is refused later, by the fit. */
void us_calculator_notice_empty_bins(us_calculator *calculator, const us_model *model,
                                     const us_error *error)
{
    const struct us_study *study = calculator->study;
    for (size_t c = 0; c < study->comparison_count; c++) {
        const struct us_comparison *comparison = &study->comparisons[c];
        struct us_pool pool = {0};
        struct us_prediction theory;
        us_error unheard = {0};
        if (predict_points(calculator, comparison, model, &pool, &theory, &unheard))
            us_tell_of_empty_bins(study->sets + comparison->first_set, comparison->set_count,
                                  &theory, error);
        us_pool_free(&pool);
    }
}

const struct us_supply *us_calculator_supply(const us_calculator *calculator, size_t grid)
{
    return &calculator->supplies[grid];
}

/* What the threads share, of which each takes one grid at a time. */
struct grid_work {
    struct us_supply *supplies;
    const us_model *model;
    struct us_demand demand;
    struct us_accuracy *accuracies;
};

static bool for_each_grid(const us_calculator *calculator, us_task *task, struct grid_work *work,
                          us_error *error)
{
    const struct us_study *study = calculator->study;
    const int threads =
        study->has_raw_grids ? us_threads_for(study->grid_count, calculator->threads) : 1;
    return us_parallel_for(study->grid_count, threads, task, work, error);
}

static bool adapt_grid(size_t grid, void *context, us_error *error)
{
    const struct grid_work *work = context;
    return us_supply_adapt(&work->supplies[grid], work->model, work->demand, error);
}

bool us_calculator_adapt(us_calculator *calculator, const us_model *model, struct us_demand demand,
                         us_error *error)
{
    struct grid_work work = {.supplies = calculator->supplies, .model = model, .demand = demand};
    return for_each_grid(calculator, adapt_grid, &work, error);
}

static bool measure_grid(size_t grid, void *context, us_error *error)
{
    const struct grid_work *work = context;
    const struct us_supply *supply = &work->supplies[grid];
    struct us_accuracy *accuracy = &work->accuracies[grid];
    return !us_study_grid_is_raw(supply->grid) ||
           (us_accuracy_measure(supply->grid, supply->predictor, work->model, accuracy, error) &&
            us_accuracy_add_lattice(supply->grid, work->model, accuracy, error));
}

struct us_accuracy *us_calculator_measure(us_calculator *calculator, const us_model *model,
                                          struct us_pool *pool, us_error *error)
{
    const struct us_study *study = calculator->study;
    struct grid_work work = {.supplies = calculator->supplies,
                             .model = model,
                             .accuracies =
                                 US_NEW(pool, study->grid_count, struct us_accuracy, error)};
    bool ok = work.accuracies != NULL;
    for (size_t g = 0; ok && g < study->grid_count; g++)
        ok = us_accuracy_init(&work.accuracies[g], &study->grids[g], pool, error);
    return ok && for_each_grid(calculator, measure_grid, &work, error) ? work.accuracies : NULL;
}

bool us_calculator_warn(us_calculator *calculator, const us_model *model, const char *where,
                        us_error *error)
{
    const struct us_study *study = calculator->study;
    struct us_pool pool = {0};
    const struct us_accuracy *accuracies = us_calculator_measure(calculator, model, &pool, error);
    for (size_t g = 0; accuracies && g < study->grid_count; g++)
        us_accuracy_warn(&study->grids[g], &accuracies[g], where, error);
    const bool ok = accuracies != NULL;
    us_pool_free(&pool);
    return ok;
}
