/* The inverse Mellin transform, by the midpoint rule on hyperbolas. In t = -ln x it is an inverse
 * Laplace transform; see Weideman and Trefethen, Math. Comp. 76 (2007) 1341. */
#include "model/inversion.h"

#include "qcd/evolution.h"

#include <gsl/gsl_cblas.h>
#include <math.h>
#include <string.h>

/* z(u) = pole + (MARGIN + WIDTH (1 + sin(iu - ANGLE))) / t, at u = (j + 1/2) STEP, for the
 * largest t. The rule ends where the smallest t has damped x^-z by exp(-DAMPING). */
static const double MARGIN = 3;
static const double WIDTH = 6;
static const double ANGLE = 0.62;
static const double STEP = 0.12;
static const double DAMPING = 25;

/* One rule serves t from some value down to this part of it. Rules that follow t keep the
 * relative accuracy at large x, where the densities are tiny. */
static const double RANGE = 0.125;

bool us_inversion_rule(double pole, double x_low, double x_high, struct us_pool *pool,
                       struct us_rule *rule, us_error *error)
{
    if (!(x_low > 0 && x_low <= x_high && x_high < 1))
        return us_fail(error, "cannot invert moments for x from %g to %g; 0 < x < 1 is needed",
                       x_low, x_high);
    const double t_high = -log(x_low);
    const double t_low = -log(x_high);
    const double reach = (DAMPING * t_high / t_low + MARGIN + WIDTH) / (WIDTH * sin(ANGLE));
    rule->count = (size_t)ceil(acosh(reach) / STEP);
    rule->z = US_NEW(pool, double complex, rule->count, error);
    rule->weights = US_NEW(pool, double complex, rule->count, error);
    if (!rule->z || !rule->weights)
        return false;
    for (size_t j = 0; j < rule->count; j++) {
        const double complex phase = I * ((double)j + 0.5) * STEP - ANGLE;
        rule->z[j] = pole + (MARGIN + WIDTH * (1 + csin(phase))) / t_high;
        rule->weights[j] = STEP / M_PI * WIDTH * ccos(phase) / t_high;
    }
    return true;
}

/* The values of x that share a rule. */
struct range {
    double x_low, x_high;
    struct us_rule rule;
    double *input_moments; /* as us_input_moments gives them */
    double *moments;       /* [node][re, im][scale][US_PARTONS] */
};

static bool find_input_moments(const struct us_input *input, struct range *range,
                               struct us_pool *pool, us_error *error)
{
    const size_t count = range->rule.count;
    double *parts = US_NEW(pool, double, 2 * count, error);
    range->input_moments = US_NEW(pool, double, 2 * count * US_INPUTS, error);
    if (!parts || !range->input_moments)
        return false;
    for (size_t j = 0; j < count; j++) {
        parts[j] = creal(range->rule.z[j]);
        parts[count + j] = cimag(range->rule.z[j]);
    }
    us_input_moments(input, &(struct us_nodes){count, parts, parts + count}, range->input_moments);
    return true;
}

static void evolve_node(const struct us_inversion *request, const struct us_evolution *operators,
                        size_t node, struct range *range)
{
    const size_t count = range->rule.count;
    const size_t width = request->scale_count * US_PARTONS;
    const size_t inputs = us_theory_input_count(request->theory);
    double complex input[US_INPUTS];
    for (size_t i = 0; i < inputs; i++)
        input[i] = range->input_moments[2 * i * count + node] +
                   I * range->input_moments[(2 * i + 1) * count + node];

    struct us_flavour_matrix kernel;
    int kernel_nf = US_VARIABLE_NF;
    for (size_t s = 0; s < request->scale_count; s++) {
        double complex partons[US_PARTONS] = {0};
        double complex convolved[US_PARTONS];
        for (int parton = 0; parton < US_PARTONS; parton++)
            for (size_t i = 0; i < inputs; i++)
                partons[parton] += operators[s].element[parton][i] * input[i];
        if (request->kernel) {
            const int nf = request->kernel_nf == US_VARIABLE_NF
                               ? us_theory_nf(request->theory, request->scales[s])
                               : request->kernel_nf;
            if (nf != kernel_nf)
                kernel = request->kernel->moments(range->rule.z[node], nf);
            kernel_nf = nf;
            us_flavour_matrix_apply(&kernel, nf, partons, convolved);
        }
        const double complex *result = request->kernel ? convolved : partons;
        double *re = range->moments + 2 * node * width + s * US_PARTONS;
        for (int parton = 0; parton < US_PARTONS; parton++) {
            re[parton] = creal(result[parton]);
            re[width + parton] = cimag(result[parton]);
        }
    }
}

static bool find_moments(const struct us_inversion *request, struct range *range,
                         struct us_pool *pool, us_error *error)
{
    const size_t scales = request->scale_count;
    struct us_evolution *operators = US_NEW(pool, struct us_evolution, scales, error);
    range->moments = US_NEW(pool, double, 2 * range->rule.count * scales * US_PARTONS, error);
    if (!operators || !range->moments || !find_input_moments(request->input, range, pool, error))
        return false;
    for (size_t j = 0; j < range->rule.count; j++) {
        if (!us_evolution_at(request->theory, range->rule.z[j], request->scales, scales, operators,
                             error))
            return false;
        evolve_node(request, operators, j, range);
    }
    return true;
}

static bool sum_nodes(const struct us_inversion *request, const struct range *range,
                      struct us_pool *pool, double *xf, us_error *error)
{
    const struct us_rule *rule = &range->rule;
    const size_t width = request->scale_count * US_PARTONS;
    double *factors = US_NEW(pool, double, 2 * rule->count, error);
    double *sums = US_NEW(pool, double, width, error);
    if (!factors || !sums)
        return false;
    for (size_t i = 0; i < request->x_count; i++) {
        const double x = request->x[i];
        if (x < range->x_low || x > range->x_high)
            continue;
        for (size_t j = 0; j < rule->count; j++) {
            const double complex factor = rule->weights[j] * cexp((1 - rule->z[j]) * log(x));
            factors[2 * j] = creal(factor);
            factors[2 * j + 1] = -cimag(factor);
        }
        cblas_dgemv(CblasRowMajor, CblasTrans, 2 * (int)rule->count, (int)width, 1, range->moments,
                    (int)width, factors, 1, 0, sums, 1);
        for (size_t k = 0; k < width; k++) {
            if (!isfinite(sums[k]))
                return us_fail(error, "the densities overflow at x = %g", x);
            xf[(k / US_PARTONS * request->x_count + i) * US_PARTONS + k % US_PARTONS] = sums[k];
        }
    }
    return true;
}

/* The range that starts at the first x above `done`; there is none if x_low is 1. */
static struct range next_range(const struct us_inversion *request, double done)
{
    struct range range = {.x_low = 1};
    for (size_t i = 0; i < request->x_count; i++)
        if (request->x[i] > done && request->x[i] < range.x_low)
            range.x_low = request->x[i];
    const double limit = pow(range.x_low, RANGE);
    range.x_high = range.x_low;
    for (size_t i = 0; i < request->x_count; i++)
        if (request->x[i] > range.x_high && request->x[i] <= limit && request->x[i] < 1)
            range.x_high = request->x[i];
    return range;
}

bool us_invert(const struct us_inversion *request, double *xf, us_error *error)
{
    for (size_t i = 0; i < request->x_count; i++)
        if (!(request->x[i] > 0 && request->x[i] <= 1))
            return us_fail(error, "x is %g; it must be above 0 and at most 1", request->x[i]);
    if (request->x_count == 0 || request->scale_count == 0)
        return true;
    memset(xf, 0, request->scale_count * request->x_count * US_PARTONS * sizeof *xf);

    const double pole = us_input_pole(request->input);
    bool ok = true;
    for (struct range range = next_range(request, 0); ok && range.x_low < 1;
         range = next_range(request, range.x_high)) {
        struct us_pool pool = {0};
        ok = us_inversion_rule(pole, range.x_low, range.x_high, &pool, &range.rule, error) &&
             find_moments(request, &range, &pool, error) &&
             sum_nodes(request, &range, &pool, xf, error);
        us_pool_free(&pool);
    }
    return ok;
}
