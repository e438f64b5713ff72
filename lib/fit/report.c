/* What a fit says of itself: the section `fit` of the model card, and notices. */
#include "fit/fit.h"

#include "base/parallel.h"
#include "model/integrals.h"

#include <errno.h>
#include <math.h>
#include <string.h>

enum { MAX_FLAT_NOTICES = 3 };

static size_t free_count(const struct us_fit *fit)
{
    return fit->objective->problem.parameter_count;
}

static const char *free_name(const struct us_fit *fit, size_t f)
{
    return us_model_parameter_name(fit->objective->model, fit->objective->free[f]);
}

static bool is_open(const struct us_axes *axes, size_t f)
{
    for (size_t flat = 0; flat < axes->flat_count; flat++)
        if (us_axes_involves(axes, axes->count + flat, f))
            return true;
    return false;
}

static bool has_error(const struct us_fit *fit, size_t f)
{
    return !fit->minimum.at_bound[f] && !is_open(&fit->axes, f);
}

static double parameter_error(const struct us_fit *fit, size_t f)
{
    return sqrt(us_axes_covariance(&fit->axes, f, f));
}

/* Appends [a, b]: the parameters for which chosen[free parameter] is true. */
static void write_names(const struct us_fit *fit, const bool *chosen, struct us_text *yaml)
{
    const char *separator = "";
    us_text_printf(yaml, "[");
    for (size_t f = 0; f < free_count(fit); f++)
        if (chosen[f]) {
            us_text_printf(yaml, "%s", separator);
            us_text_scalar(yaml, free_name(fit, f));
            separator = ", ";
        }
    us_text_printf(yaml, "]");
}

static void write_flat_direction(const struct us_fit *fit, size_t flat, struct us_text *yaml)
{
    bool involved[US_MAX_PARAMETERS];
    for (size_t f = 0; f < free_count(fit); f++)
        involved[f] = us_axes_involves(&fit->axes, fit->axes.count + flat, f);
    write_names(fit, involved, yaml);
}

static void write_key(const struct us_fit *fit, size_t f, struct us_text *yaml)
{
    us_text_printf(yaml, "\n    ");
    us_text_scalar(yaml, free_name(fit, f));
    us_text_printf(yaml, ": ");
}

static void write_errors(const struct us_fit *fit, struct us_text *yaml)
{
    us_text_printf(yaml, "  errors:%s", fit->axes.count + fit->axes.flat_count > 0 ? "" : " {}");
    for (size_t f = 0; f < free_count(fit); f++) {
        if (fit->minimum.at_bound[f])
            continue;
        write_key(fit, f, yaml);
        if (has_error(fit, f))
            us_text_printf(yaml, "%#.4g", parameter_error(fit, f));
        else
            us_text_printf(yaml, ".inf");
    }
    us_text_printf(yaml, "\n  at_bound: ");
    write_names(fit, fit->minimum.at_bound, yaml);
    us_text_printf(yaml, "\n  flat_directions: [");
    for (size_t flat = 0; flat < fit->axes.flat_count; flat++) {
        us_text_printf(yaml, "%s", flat > 0 ? ", " : "");
        write_flat_direction(fit, flat, yaml);
    }
    us_text_printf(yaml, "]\n");
}

static void write_correlations(const struct us_fit *fit, struct us_text *yaml)
{
    size_t rows = 0;
    us_text_printf(yaml, "  correlations:");
    for (size_t f = 0; f < free_count(fit); f++) {
        if (!has_error(fit, f))
            continue;
        write_key(fit, f, yaml);
        const char *separator = "[";
        for (size_t g = 0; g < free_count(fit); g++)
            if (has_error(fit, g)) {
                us_text_printf(yaml, "%s%.4f", separator,
                               us_axes_covariance(&fit->axes, f, g) / parameter_error(fit, f) /
                                   parameter_error(fit, g));
                separator = ", ";
            }
        us_text_printf(yaml, "]");
        rows++;
    }
    us_text_printf(yaml, "%s\n", rows > 0 ? "" : " {}");
}

static void write_classes(const struct us_fit *fit, const struct us_chi2_report *report,
                          double *shares, struct us_text *yaml)
{
    const struct us_study *study = fit->objective->study;
    if (!study->has_classes)
        return;
    us_chi2_shares(fit->objective->chi2, report, study->set_classes, study->class_count, shares);
    us_text_printf(yaml, "  classes:\n");
    for (size_t c = 0; c < study->class_count; c++) {
        size_t points = 0;
        for (size_t s = 0; s < study->set_count; s++)
            points += study->set_classes[s] == c ? study->sets[s].binning.bin_count : 0;
        us_text_printf(yaml, "    - {name: ");
        us_text_scalar(yaml, study->class_names[c]);
        us_text_printf(yaml, ", chi2: %.3f, points: %zu}\n", shares[c], points);
    }
}

static void write_regularisations(const struct us_study *study, struct us_text *yaml)
{
    const char *heading = "  regularised:\n";
    for (size_t s = 0; s < study->set_count; s++) {
        const struct us_regularisation *done = &study->regularisations[s];
        if (done->threshold == 0)
            continue;
        us_text_printf(yaml, "%s    - {name: ", heading);
        heading = "";
        us_text_scalar(yaml, study->sets[s].name);
        us_text_printf(yaml, isinf(done->condition) ? ", condition: .%g" : ", condition: %.3g",
                       done->condition);
        us_text_printf(
            yaml,
            ", threshold: %g, eigenvalues: %zu, error_growth: %.4f, correlation_change: %.4f}\n",
            done->threshold, done->source_count, done->error_growth, done->correlation_change);
    }
}

static void write_parts(const struct us_fit *fit, const struct us_chi2_report *report,
                        struct us_text *yaml)
{
    const struct us_study *study = fit->objective->study;
    us_text_printf(yaml, "  scaling: %s\n  sets:\n", us_scaling_names[study->scaling]);
    for (size_t s = 0; s < study->set_count; s++) {
        us_text_printf(yaml, "    - {name: ");
        us_text_scalar(yaml, study->sets[s].name);
        us_text_printf(yaml, ", chi2: %.3f, points: %zu}\n", report->set_chi2[s],
                       study->sets[s].binning.bin_count);
    }
    us_text_printf(yaml, "  shared: %.3f\n  logarithm: %.3f\n  priors: %.3f\n", report->penalty,
                   report->logarithm, fit->priors);
    if (study->constraint_count == 0)
        return;
    us_text_printf(yaml, "  positivity: %.3f\n  data_chi2: %.3f\n", fit->penalty, report->total);
    us_write_negative(study, fit->objective->margins.values, yaml);
}

static void write_tolerances(const struct us_walk_end *ends, size_t count, struct us_text *yaml)
{
    us_text_printf(yaml, "  tolerances:\n");
    for (size_t m = 0; m < count; m++) {
        us_text_printf(yaml, "    - {member: %zu, eigenvector: %zu, direction: %s, tolerance: %.3f",
                       m + 1, m / 2 + 1, m % 2 ? "down" : "up", ends[m].tolerance);
        if (ends[m].kind) {
            us_text_printf(yaml, ", %s: ", ends[m].kind);
            us_text_scalar(yaml, ends[m].name);
        }
        us_text_printf(yaml, "%s}\n", ends[m].is_least ? ", raised: true" : "");
    }
}

static void write_search(const struct us_fit *fit, struct us_text *yaml)
{
    us_text_printf(yaml, "  converged: %s\n  iterations: %zu\n  expected_decrease: %.4f\n",
                   fit->minimum.converged ? "true" : "false", fit->minimum.iterations,
                   fit->minimum.expected_decrease);
    us_text_printf(yaml, "  free_parameters: %zu\n  curvature: %s\n", free_count(fit),
                   fit->has_full_curvature ? "full" : "gauss-newton");
    if (fit->options.truth)
        us_text_printf(yaml, "  pseudo_data: true\n");
    if (fit->options.starts == 1)
        return;
    for (size_t s = 0; s < fit->options.starts; s++) {
        us_text_printf(yaml, "%s", s == 0 ? "  starts: [" : ", ");
        if (isnan(fit->start_chi2[s]))
            us_text_printf(yaml, "failed");
        else
            us_text_printf(yaml, "%.3f", fit->start_chi2[s]);
    }
    us_text_printf(yaml, "]\n");
}

static void write_raw_grid(const struct us_supply *supply, const struct us_accuracy *accuracy,
                           struct us_text *yaml)
{
    const struct us_grid *raw = &supply->grid->grid;
    const struct us_interval range = supply->evolved->sigma.contour.evolution.alphas_range;
    us_text_printf(yaml, "    - {name: ");
    us_text_scalar(yaml, supply->grid->name);
    us_text_printf(yaml, ", tolerance: %g, %s: %.2g, bin: %zu", raw->contour.tolerance,
                   raw->in_x ? "error" : "estimated_error", accuracy->sigma.worst,
                   accuracy->sigma.worst_bin);
    if (raw->in_x)
        us_text_printf(yaml, ", lattice_error: %.2g", accuracy->lattice.worst);
    us_text_printf(yaml, ", tunings: %zu, evolutions: %zu", supply->tunings, supply->evolutions);
    if (range.high > 0)
        us_text_printf(yaml, ", alphas_range: [%.4g, %.4g]", range.low, range.high);
    us_text_printf(yaml, "}\n");
}

static void write_raw_grids(const struct us_fit *fit, struct us_text *yaml)
{
    const struct us_study *study = fit->objective->study;
    if (study->has_raw_grids)
        us_text_printf(yaml, "  raw_grids:\n");
    for (size_t g = 0; g < study->grid_count; g++)
        if (us_study_grid_is_raw(&study->grids[g]))
            write_raw_grid(us_calculator_supply(fit->objective->calculator, g), &fit->accuracies[g],
                           yaml);
}

static bool write_text(const struct us_text *text, const char *what, FILE *file, us_error *error)
{
    return us_text_ok(text, error) &&
           ((fputs(us_text_string(text), file) != EOF && fflush(file) != EOF) ||
            us_fail(error, "cannot write the %s: %s", what, strerror(errno)));
}

bool us_fit_write(const struct us_fit *fit, const struct us_members *members,
                  const struct us_walk_end *ends, const char *command, FILE *file, us_error *error)
{
    const struct us_objective *objective = fit->objective;
    struct us_pool pool = {0};
    struct us_text yaml = {0};
    struct us_chi2_report report;
    double *shares = US_NEW(&pool, objective->study->class_count, double, error);
    bool ok =
        shares && us_chi2_report(objective->chi2, objective->theory.values, &pool, &report, error);
    if (ok) {
        us_model_write(objective->model, &yaml);
        us_text_printf(&yaml, "fit:\n  chi2: %.3f\n  points: %zu\n", fit->chi2,
                       objective->study->point_count);
        write_errors(fit, &yaml);
        write_parts(fit, &report, &yaml);
        write_classes(fit, &report, shares, &yaml);
        write_regularisations(objective->study, &yaml);
        us_integrals_describe(objective->model, members, &yaml);
        write_search(fit, &yaml);
        write_raw_grids(fit, &yaml);
        if (members->is_dynamic)
            write_tolerances(ends, members->count, &yaml);
        write_correlations(fit, &yaml);
        us_text_printf(&yaml, "  command: ");
        us_text_scalar(&yaml, command);
        us_text_printf(&yaml, "\n");
        us_members_write(objective->model, members, &yaml);
        ok = write_text(&yaml, "model card", file, error);
    }
    us_text_free(&yaml);
    us_pool_free(&pool);
    return ok;
}

bool us_fit_write_accuracy(const struct us_fit *fit, FILE *file, us_error *error)
{
    const struct us_study *study = fit->objective->study;
    struct us_text table = {0};
    us_text_printf(&table, "# grid bin value x_sum error lattice_error\n");
    for (size_t g = 0; g < study->grid_count; g++) {
        const struct us_grid *raw = &study->grids[g].grid;
        const struct us_accuracy *accuracy = &fit->accuracies[g];
        if (!us_study_grid_is_raw(&study->grids[g]))
            continue;
        for (size_t bin = 0; bin < raw->contour.binning.bin_count; bin++)
            us_text_printf(&table, "%zu %zu %.9g %.9g %.2g %.2g\n", g, bin, accuracy->values[bin],
                           raw->in_x ? accuracy->exact[bin] : NAN, accuracy->sigma.of_bin[bin],
                           raw->in_x ? accuracy->lattice.of_bin[bin] : NAN);
    }
    const bool ok = write_text(&table, "table", file, error);
    us_text_free(&table);
    return ok;
}

static bool check_grid(size_t g, void *context, us_error *error)
{
    const struct us_fit *fit = *(const struct us_fit **)context;
    const struct us_supply *supply = us_calculator_supply(fit->objective->calculator, g);
    const us_model *model = fit->objective->model;
    if (!us_study_grid_is_raw(supply->grid))
        return us_predictor_check(supply->predictor, model, NULL, error);
    if (!supply->grid->grid.in_x)
        us_predictor_warn(supply->predictor, error);
    us_study_grid_notice_theory(supply->grid, model, error);
    us_accuracy_warn(supply->grid, &fit->accuracies[g], "where the fit ended", error);
    return true;
}

bool us_fit_check(const struct us_fit *fit, us_error *error)
{
    for (size_t f = 0; f < free_count(fit); f++)
        if (fit->minimum.at_bound[f])
            us_notice(error, "%s is at its bound, %g; the errors treat it as fixed",
                      free_name(fit, f), fit->minimum.x[f]);
    for (size_t flat = 0; flat < fit->axes.flat_count && flat < MAX_FLAT_NOTICES; flat++) {
        struct us_text names = {0};
        write_flat_direction(fit, flat, &names);
        us_notice(error,
                  "the chi-square is flat along a direction in %s, which errors and bands leave "
                  "out; fix one of these parameters, or give it a prior",
                  us_text_string(&names));
        us_text_free(&names);
    }
    if (fit->axes.flat_count > MAX_FLAT_NOTICES)
        us_notice(error, "it is flat along %zu more directions, which the report lists",
                  fit->axes.flat_count - MAX_FLAT_NOTICES);
    us_notice_negative(fit->objective->study, fit->objective->margins.values, error);
    const size_t count = fit->objective->study->grid_count;
    return us_parallel_for(count, us_threads_for_quick_tasks(count, fit->options.threads),
                           check_grid, &fit, error);
}
