#include "fit/fit.h"

#include "fit/descent.h"
#include "fit/parallel_fits.h"

#include <gsl/gsl_randist.h>
#include <math.h>
#include <string.h>

/* t0 has settled when a fit with its latest value gains less than this. */
static const double SETTLED_GAIN = 0.005;
/* After a greater gain than this, the next round cannot be the last, and so is rough. */
static const double ROUGH_GAIN = 5, ROUGH_AIM = 0.3;
/* A starting model with a smaller chi-square for each point than this gives the first t0. */
static const double FAIR_START = 10;
static const double REGROWTH = 1.25; /* of its steps, after they were halved */
enum { MAX_ROUNDS = 50 };

/* Random starts scatter by a part of each value; less and less while the model refuses them. */
static const double START_SPREAD = 0.3;
static const double SPREAD_ABOUT_ZERO = 0.1;
static const double SPREAD_SHRINKAGE = 0.85;
enum { MAX_DRAWS = 100 };
/* Minima that differ by less count as the same. */
static const double DISTINCT_MINIMA = 0.1;

enum { POLISHING_STEPS = 2 };

struct start_result {
    struct us_pool pool;
    struct us_minimum minimum;
};

struct starts {
    const struct us_fit_options *options;
    struct start_result *results;
};

static bool draw_start(struct us_objective *objective, gsl_rng *rng, double *x, us_error *error)
{
    const struct us_problem *problem = &objective->problem;
    double centre[US_MAX_PARAMETERS];
    us_objective_position(objective, centre);
    for (int draw = 0; draw < MAX_DRAWS; draw++) {
        for (size_t f = 0; f < problem->parameter_count; f++) {
            const double width = centre[f] != 0 ? START_SPREAD * centre[f] : SPREAD_ABOUT_ZERO;
            x[f] = centre[f] + width * pow(SPREAD_SHRINKAGE, draw) * gsl_ran_ugaussian(rng);
            x[f] = fmin(fmax(x[f], problem->low[f]), problem->high[f]);
        }
        double sum = 0;
        if (problem->sum(objective, x, &sum, error))
            return true;
    }
    return false;
}

static bool descend_from_start(void *context, size_t start, struct us_objective *objective,
                               us_error *error)
{
    const struct starts *starts = context;
    double x[US_MAX_PARAMETERS];
    us_objective_position(objective, x);
    if (start > 0) {
        gsl_rng *rng = us_fit_rng(starts->options->seed, US_DRAW_START, start, error);
        const bool drawn = rng && draw_start(objective, rng, x, error);
        gsl_rng_free(rng);
        if (!drawn)
            return false;
    }
    /* Starts must be compared closely, but a lone one will be refitted if its errors change. */
    const bool is_rough = starts->options->starts == 1 && objective->errors_follow_theory;
    const struct us_search search = {.max_iterations = starts->options->max_iterations,
                                     .aim = is_rough ? ROUGH_AIM : 0};
    struct start_result *result = &starts->results[start];
    if (!us_descend(objective, x, search, US_DEMAND_OF_RESULT, &result->pool, &result->minimum,
                    error))
        return false;
    if (start == 0 || result->minimum.converged ||
        result->minimum.iterations >= search.max_iterations)
        return true;
    /* A random start may be so wild that the search stalls far above any minimum. It then sets out
     * once more, from halfway between that start and the model's own values. */
    for (size_t f = 0; f < objective->problem.parameter_count; f++)
        x[f] = (x[f] + us_model_parameter_value(objective->study->model, objective->free[f])) / 2;
    struct us_minimum again;
    if (us_descend(objective, x, search, US_DEMAND_OF_RESULT, &result->pool, &again,
                   &(us_error){0}) &&
        again.converged && again.sum < result->minimum.sum)
        result->minimum = again;
    return true;
}

static bool is_better(const struct us_minimum *first, const struct us_minimum *second)
{
    return first->converged != second->converged ? first->converged : first->sum < second->sum;
}

/* Copies the best to the fit. */
static bool choose_start(struct us_fit *fit, const struct start_result *results, us_error *error)
{
    size_t best = 0;
    for (size_t s = 0; s < fit->options.starts; s++) {
        fit->start_chi2[s] = results[s].minimum.converged ? results[s].minimum.sum : NAN;
        if (is_better(&results[s].minimum, &results[best].minimum))
            best = s;
    }
    const struct us_minimum *minimum = &results[best].minimum;
    for (size_t s = 0; s < fit->options.starts; s++)
        if (results[s].minimum.sum < minimum->sum - DISTINCT_MINIMA)
            us_notice(error, "start %zu came lower, to %.2f, but did not converge: %s", s + 1,
                      results[s].minimum.sum, results[s].minimum.obstacle.message);

    const size_t count = fit->objective->problem.parameter_count;
    fit->minimum = *minimum;
    fit->minimum.x = us_pool_copy(&fit->pool, minimum->x, count, sizeof(double), error);
    fit->minimum.at_bound = us_pool_copy(&fit->pool, minimum->at_bound, count, sizeof(bool), error);
    return fit->minimum.x && fit->minimum.at_bound;
}

/* The best start had grids of its own, so the fit's own follow it to its minimum. */
static bool join_best_start(struct us_fit *fit, us_error *error)
{
    const struct us_search search = {.max_iterations = fit->options.max_iterations,
                                     .iterations_spent = fit->minimum.iterations,
                                     .is_near = true};
    return !fit->objective->study->has_raw_grids ||
           us_descend(fit->objective, fit->minimum.x, search, US_DEMAND_OF_RESULT, &fit->pool,
                      &fit->minimum, error);
}

static bool descend_from_starts(struct us_fit *fit, us_error *error)
{
    const size_t count = fit->options.starts;
    struct starts starts = {&fit->options, US_NEW(&fit->pool, count, struct start_result, error)};
    fit->start_chi2 = US_NEW(&fit->pool, count, double, error);
    if (!starts.results || !fit->start_chi2)
        return false;
    const struct us_parallel_fits tasks = {.objective = fit->objective,
                                           .count = count,
                                           .what = "starts",
                                           .threads = fit->options.threads,
                                           .run = descend_from_start,
                                           .context = &starts};
    bool ok = count == 1 ? descend_from_start(&starts, 0, fit->objective, error)
                         : us_parallel_fits_run(&tasks, error);
    ok = ok && choose_start(fit, starts.results, error) &&
         (count == 1 || join_best_start(fit, error));
    for (size_t s = 0; s < count; s++)
        us_pool_free(&starts.results[s].pool);
    return ok;
}

/* The first t0 is the data, unless the starting model is near enough to do better. */
static bool choose_first_t0(struct us_objective *objective, us_error *error)
{
    if (objective->study->scaling != US_SCALING_T0)
        return true;
    double x[US_MAX_PARAMETERS], chi2 = 0;
    us_objective_position(objective, x);
    return objective->problem.sum(objective, x, &chi2, error) &&
           (chi2 > FAIR_START * (double)objective->study->point_count ||
            us_chi2_set_t0(objective->chi2, objective->theory.values, error));
}

/* The t0 of the latest round. */
struct relaxation {
    double *t0;   /* [point] */
    double *step; /* [point]: towards the latest minimum's theory, relative to that */
    double part;  /* of that step, which it takes */
};

/* A smaller theory has smaller errors, which pull it up again, so whole steps can swing to and fro
 * for ever. Each reversal therefore halves them. It is the theory that is interpolated: halfway
 * between the parameters of two good fits there may be a very bad one. */
static bool approach(struct relaxation *relaxation, const struct us_objective *objective,
                     us_error *error)
{
    const double *theory = objective->theory.values;
    double agreement = 0;
    for (size_t i = 0; i < objective->study->point_count; i++) {
        const double change = theory[i] - relaxation->t0[i];
        const double step = change != 0 ? change / (fabs(theory[i]) + fabs(relaxation->t0[i])) : 0;
        agreement += step * relaxation->step[i];
        relaxation->step[i] = step;
    }
    relaxation->part = agreement < 0 ? relaxation->part / 2 : fmin(1, relaxation->part * REGROWTH);
    for (size_t i = 0; i < objective->study->point_count; i++)
        relaxation->t0[i] = theory[i] - (1 - relaxation->part) * (theory[i] - relaxation->t0[i]);
    return us_chi2_set_t0(objective->chi2, relaxation->t0, error);
}

static bool renew_errors(struct us_fit *fit, const double *x, us_error *error)
{
    struct us_objective *objective = fit->objective;
    if (!us_objective_refresh(objective, x, error) ||
        !objective->problem.sum(objective, x, &fit->chi2, error))
        return false;
    fit->priors = us_objective_priors(objective);
    fit->penalty = objective->penalty;
    return true;
}

/* Refits until t0 and the Monte Carlo errors are those of the minimum itself. t0 is the fixed
 * theory to which multiplicative errors are proportional (Ball et al., arXiv:0912.2276). This is a
 * fixed-point iteration with under-relaxation: t0 <- t0 + part (theory(minimum(t0)) - t0). */
static bool settle_errors(struct us_fit *fit, us_error *error)
{
    struct us_objective *objective = fit->objective;
    struct us_minimum *minimum = &fit->minimum;
    const size_t points = objective->study->point_count;
    struct us_search search = {.max_iterations = fit->options.max_iterations, .is_near = true};
    if (!renew_errors(fit, minimum->x, error))
        return false;
    struct relaxation relaxation = {
        .t0 = us_pool_copy(&fit->pool, objective->theory.values, points, sizeof(double), error),
        .step = US_NEW(&fit->pool, points, double, error),
        .part = 1};
    if (!relaxation.t0 || !relaxation.step)
        return false;
    bool is_done = !objective->errors_follow_theory || search.max_iterations == 0;
    double gain = INFINITY;
    for (int round = 0; !is_done && round < MAX_ROUNDS; round++) {
        const size_t iterations = minimum->iterations;
        double first_sum = 0;
        search.aim = gain > ROUGH_GAIN ? ROUGH_AIM : 0;
        if (!approach(&relaxation, objective, error) ||
            !objective->problem.sum(objective, minimum->x, &first_sum, error) ||
            !us_descend(objective, minimum->x, search, US_DEMAND_OF_RESULT, &fit->pool, minimum,
                        error) ||
            !renew_errors(fit, minimum->x, error))
            return false;
        minimum->iterations += iterations;
        gain = (first_sum - minimum->sum) / (relaxation.part * relaxation.part);
        is_done = search.aim == 0 && (!minimum->converged || fabs(gain) < SETTLED_GAIN);
    }
    if (!is_done) {
        minimum->converged = false;
        us_error_set(&minimum->obstacle,
                     "t0 and the Monte Carlo errors have not settled in %d rounds; cut the bins "
                     "that the model misses by large factors, or use another scaling",
                     MAX_ROUNDS);
    }
    return true;
}

/* Replaces the axes by those of the full second derivative at this point, if that is positive. */
static bool take_full_curvature(struct us_fit *fit, struct us_expansion *at)
{
    const bool *held = fit->minimum.at_bound;
    us_error ignored = {0};
    struct us_axes full;
    const bool is_positive = us_expansion_complete(at, held, &ignored) &&
                             us_axes_find(at->curvature, held, at->problem->parameter_count,
                                          &fit->pool, &full, &ignored) &&
                             full.count >= fit->axes.count;
    if (is_positive)
        fit->axes = full;
    return is_positive;
}

/* In a curved valley, the little gradient that the search leaves across it changes the second
 * derivative along it by tens of percent. Newton's steps, which need no noisy sums, remove it. */
static bool polish(const struct us_fit *fit, struct us_expansion *at)
{
    us_error ignored = {0};
    bool ok = true;
    for (int step = 0; ok && step < POLISHING_STEPS; step++) {
        double point[US_MAX_PARAMETERS];
        us_axes_newton_step(&fit->axes, at->gradient, point);
        for (size_t p = 0; p < at->problem->parameter_count; p++)
            point[p] += at->x[p];
        ok = us_expansion_move(at, point, &ignored) && at->sum < fit->minimum.sum + SETTLED_GAIN &&
             us_expansion_differentiate(at, &ignored);
    }
    return ok;
}

/* Takes the full second derivative where that is positive, and else Gauss-Newton's. */
static bool find_axes(struct us_fit *fit, us_error *error)
{
    const struct us_problem *problem = &fit->objective->problem;
    const bool *held = fit->minimum.at_bound;
    const size_t count = problem->parameter_count;
    struct us_expansion at;
    if (!us_expansion_init(&at, problem, &fit->pool, error) ||
        !us_expansion_move(&at, fit->minimum.x, error) || !us_expansion_differentiate(&at, error) ||
        !us_axes_find(at.curvature, held, count, &fit->pool, &fit->axes, error))
        return false;
    fit->has_full_curvature =
        fit->minimum.converged && !fit->options.skips_errors && take_full_curvature(fit, &at);
    if (fit->has_full_curvature && polish(fit, &at))
        take_full_curvature(fit, &at);
    return us_objective_move(fit->objective, fit->minimum.x, error);
}

static bool measure_grids(struct us_fit *fit, us_error *error)
{
    const struct us_objective *objective = fit->objective;
    fit->accuracies =
        us_calculator_measure(objective->calculator, objective->model, &fit->pool, error);
    return fit->accuracies != NULL;
}

static bool make_pseudo_data(struct us_fit *fit, us_error *error)
{
    const struct us_fit_options *options = &fit->options;
    gsl_rng *rng = options->noisy ? us_fit_rng(options->seed, US_DRAW_PSEUDO_DATA, 0, error) : NULL;
    const bool ok = (rng || !options->noisy) &&
                    us_objective_use_pseudo_data(fit->objective, options->truth, rng, error);
    gsl_rng_free(rng);
    if (!ok)
        us_error_prefix(error, "pseudo-data");
    return ok;
}

struct us_fit *us_fit_run(const struct us_study *study, const struct us_fit_options *options,
                          us_error *error)
{
    struct us_fit *fit = US_NEW_OWNER(struct us_fit, error);
    if (!fit)
        return NULL;
    *fit = (struct us_fit){.pool = fit->pool, .options = *options};
    fit->objective = us_objective_new(study, options->threads, error);
    if (fit->objective && (!options->truth || make_pseudo_data(fit, error)) &&
        choose_first_t0(fit->objective, error) && descend_from_starts(fit, error) &&
        settle_errors(fit, error) && find_axes(fit, error) && measure_grids(fit, error))
        return fit;
    us_fit_free(fit);
    return NULL;
}

void us_fit_free(struct us_fit *fit)
{
    if (!fit)
        return;
    us_objective_free(fit->objective);
    us_pool_free(&fit->pool);
}

bool us_fit_converged(const struct us_fit *fit, us_error *error)
{
    return fit->minimum.converged || fit->options.max_iterations == 0 ||
           us_fail(error, "the fit did not converge, and stopped at a chi-square of %.2f: %s",
                   fit->chi2, fit->minimum.obstacle.message);
}
