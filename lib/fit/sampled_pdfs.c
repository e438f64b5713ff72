/* x f(x, q) is linear in the input's moments: one rule of inversion serves all x, and with the
 * evolution it makes a fixed matrix, as long as the theory stays and the pole keeps left of the
 * rule. The derivatives are that matrix times those of the moments. The evolution's own dependence
 * on alphas is taken from a central difference, which is good to about 1e-8. */
#include "fit/sampled_pdfs.h"

#include "model/densities.h"
#include "model/inversion.h"

#include <gsl/gsl_cblas.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <string.h>

/* The rule is made for the next multiple of this to the right of the pole. */
static const double POLE_STEP = 0.25;
static const double ALPHAS_STEP = 1e-5; /* relative */

/* The operator at the rule's nodes, for one theory. */
struct evolution {
    bool is_known;
    struct us_theory theory;
    us_operator *op;
};

struct us_sampled_pdfs {
    struct us_pool pool;
    const struct us_pdf_sample *sample;
    size_t parameter_count;
    struct us_bin_values result;
    double *xf;           /* [x][US_PARTONS] */
    double *changes;      /* the same, by one parameter */
    double *alphas_slope; /* the same, by alphas at a fixed input */
    double *chain;        /* [formula][x][US_PARTONS]: the formulas' derivatives by x f */

    struct us_pool rule_pool;
    double pole; /* for which the rule was made, or NAN */
    struct us_rule rule;
    struct us_nodes nodes;
    double *factors;     /* [x][re, im][node] */
    double *moments;     /* [US_INPUTS][re, im][node] */
    double *derivatives; /* [parameter], of the same */
    double *evolved;     /* [US_PARTONS][re, im][node] */
    struct evolution central, varied;
};

us_sampled_pdfs *us_sampled_pdfs_new(const struct us_pdf_sample *sample, size_t parameter_count,
                                     us_error *error)
{
    us_sampled_pdfs *pdfs = US_NEW_OWNER(us_sampled_pdfs, error);
    if (!pdfs)
        return NULL;
    struct us_pool *pool = &pdfs->pool;
    const size_t count = sample->formula_count * sample->x_count;
    pdfs->sample = sample;
    pdfs->parameter_count = parameter_count;
    pdfs->pole = NAN;
    pdfs->result.values = US_NEW(pool, count, double, error);
    pdfs->result.derivatives = US_NEW(pool, count * parameter_count, double, error);
    pdfs->xf = US_NEW(pool, sample->x_count * US_PARTONS, double, error);
    pdfs->changes = US_NEW(pool, sample->x_count * US_PARTONS, double, error);
    pdfs->alphas_slope = US_NEW(pool, sample->x_count * US_PARTONS, double, error);
    pdfs->chain = US_NEW(pool, count * US_PARTONS, double, error);
    pdfs->central.op = us_operator_new((struct us_leg){.theory = &pdfs->central.theory}, error);
    pdfs->varied.op = us_operator_new((struct us_leg){.theory = &pdfs->varied.theory}, error);
    if (pdfs->result.values && pdfs->result.derivatives && pdfs->xf && pdfs->changes &&
        pdfs->alphas_slope && pdfs->chain && pdfs->central.op && pdfs->varied.op)
        return pdfs;
    us_sampled_pdfs_free(pdfs);
    return NULL;
}

void us_sampled_pdfs_free(us_sampled_pdfs *pdfs)
{
    if (!pdfs)
        return;
    us_operator_free(pdfs->central.op);
    us_operator_free(pdfs->varied.op);
    us_pool_free(&pdfs->rule_pool);
    us_pool_free(&pdfs->pool);
}

static bool make_rule(us_sampled_pdfs *pdfs, double pole, us_error *error)
{
    const struct us_pdf_sample *sample = pdfs->sample;
    struct us_pool *pool = &pdfs->rule_pool;
    us_pool_free(pool);
    pdfs->pole = NAN;
    if (!us_inversion_rule(pole, gsl_stats_min(sample->x, 1, sample->x_count),
                           gsl_stats_max(sample->x, 1, sample->x_count), pool, &pdfs->rule, error))
        return false;
    const size_t nodes = pdfs->rule.count, length = 2 * nodes;
    double *parts = US_NEW(pool, length, double, error);
    pdfs->factors = US_NEW(pool, sample->x_count * length, double, error);
    pdfs->moments = US_NEW(pool, US_INPUTS * length, double, error);
    pdfs->derivatives = US_NEW(pool, pdfs->parameter_count * US_INPUTS * length, double, error);
    pdfs->evolved = US_NEW(pool, US_PARTONS * length, double, error);
    pdfs->central.is_known = pdfs->varied.is_known = false;
    if (!parts || !pdfs->factors || !pdfs->moments || !pdfs->derivatives || !pdfs->evolved)
        return false;
    pdfs->nodes = us_rule_nodes(&pdfs->rule, parts);
    for (size_t i = 0; i < sample->x_count; i++)
        us_rule_factors(&pdfs->rule, sample->x[i], pdfs->factors + i * length);
    pdfs->pole = pole;
    return true;
}

/* In all that can be a parameter. */
static bool is_same_theory(const struct us_theory *first, const struct us_theory *second)
{
    bool same = first->q0 == second->q0 && first->alphas_value == second->alphas_value &&
                first->alphas_scale == second->alphas_scale;
    for (int quark = 0; quark < US_HEAVY_QUARKS; quark++)
        same = same && first->masses[quark] == second->masses[quark];
    return same;
}

static bool solve(const us_sampled_pdfs *pdfs, const struct us_theory *theory,
                  struct evolution *evolution, us_error *error)
{
    if (evolution->is_known && is_same_theory(&evolution->theory, theory))
        return true;
    evolution->theory = *theory;
    evolution->is_known = us_operator_set_scales(evolution->op, &pdfs->sample->q, 1, error) &&
                          us_operator_set_rule(evolution->op, &pdfs->rule, error);
    return evolution->is_known;
}

/* xf = weight (the inverse transform of the evolved moments) + kept xf */
static void invert(const us_sampled_pdfs *pdfs, const struct evolution *evolution,
                   const double *moments, double weight, double kept, double *xf)
{
    us_operator_apply(evolution->op, 0, moments, pdfs->evolved);
    const int length = 2 * (int)pdfs->rule.count;
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, (int)pdfs->sample->x_count, US_PARTONS,
                length, weight, pdfs->factors, length, pdfs->evolved, length, kept, xf, US_PARTONS);
}

/* Fills chain[parton]. The sums among the names are linear, so they pass on a unit vector. */
static void differentiate_formula(const struct us_expression *formula, const double *named,
                                  double *chain)
{
    memset(chain, 0, US_PARTONS * sizeof *chain);
    for (size_t name = 0; name < US_PARTON_NAMES; name++) {
        if (!us_expression_uses(formula, name))
            continue;
        const double slope = us_expression_slope(formula, named, name);
        for (size_t parton = 0; parton < US_PARTONS; parton++) {
            double unit[US_PARTONS] = {0}, weights[US_PARTON_NAMES];
            unit[parton] = 1;
            us_parton_values(unit, weights);
            chain[parton] += slope * weights[name];
        }
    }
}

static bool apply_formulas(us_sampled_pdfs *pdfs, bool with_derivatives, us_error *error)
{
    const struct us_pdf_sample *sample = pdfs->sample;
    for (size_t i = 0; i < sample->x_count; i++) {
        double named[US_PARTON_NAMES + 1] = {[US_PARTON_NAMES] = sample->x[i]};
        us_parton_values(pdfs->xf + i * US_PARTONS, named);
        for (size_t f = 0; f < sample->formula_count; f++) {
            const size_t place = f * sample->x_count + i;
            pdfs->result.values[place] = us_expression_value(&sample->formulas[f], named);
            if (!isfinite(pdfs->result.values[place]))
                return us_fail(error, "%s is not finite at x = %g and q = %g", sample->titles[f],
                               sample->x[i], sample->q);
            if (with_derivatives)
                differentiate_formula(&sample->formulas[f], named,
                                      pdfs->chain + place * US_PARTONS);
        }
    }
    return true;
}

static bool find_alphas_slope(us_sampled_pdfs *pdfs, us_error *error)
{
    const double step = ALPHAS_STEP * pdfs->central.theory.alphas_value;
    for (int sign = -1; sign <= 1; sign += 2) {
        struct us_theory theory = pdfs->central.theory;
        theory.alphas_value += sign * step;
        if (!solve(pdfs, &theory, &pdfs->varied, error))
            return false;
        invert(pdfs, &pdfs->varied, pdfs->moments, sign / (2 * step), sign > 0, pdfs->alphas_slope);
    }
    return true;
}

static bool differentiate(us_sampled_pdfs *pdfs, const us_model *model, us_error *error)
{
    const size_t points = pdfs->sample->x_count, count = pdfs->sample->formula_count * points;
    bool has_alphas_slope = false;
    for (size_t p = 0; p < pdfs->parameter_count; p++) {
        invert(pdfs, &pdfs->central, pdfs->derivatives + p * US_INPUTS * 2 * pdfs->rule.count, 1, 0,
               pdfs->changes);
        const double alphas_change = us_model_alphas_derivative(model, p);
        if (alphas_change != 0) {
            if (!has_alphas_slope && !find_alphas_slope(pdfs, error))
                return false;
            has_alphas_slope = true;
            cblas_daxpy((int)points * US_PARTONS, alphas_change, pdfs->alphas_slope, 1,
                        pdfs->changes, 1);
        }
        for (size_t place = 0; place < count; place++)
            pdfs->result.derivatives[p * count + place] =
                cblas_ddot(US_PARTONS, pdfs->chain + place * US_PARTONS, 1,
                           pdfs->changes + place % points * US_PARTONS, 1);
    }
    return true;
}

bool us_sampled_pdfs_at(us_sampled_pdfs *pdfs, const us_model *model, bool with_derivatives,
                        struct us_bin_values *result, us_error *error)
{
    const double pole = POLE_STEP * ceil(us_leg_pole(us_model_leg(model)) / POLE_STEP);
    if ((pole != pdfs->pole && !make_rule(pdfs, pole, error)) ||
        !solve(pdfs, us_model_theory(model), &pdfs->central, error))
        return false;
    if (with_derivatives)
        us_model_moment_derivatives(model, &pdfs->nodes, pdfs->moments, pdfs->derivatives);
    else
        us_input_moments(us_model_input(model), &pdfs->nodes, pdfs->moments);
    invert(pdfs, &pdfs->central, pdfs->moments, 1, 0, pdfs->xf);
    *result = pdfs->result;
    return apply_formulas(pdfs, with_derivatives, error) &&
           (!with_derivatives || differentiate(pdfs, model, error));
}
