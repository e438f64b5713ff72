/* The inverse Mellin transform, by the midpoint rule on hyperbolas. In t = -ln x it is an inverse
 * Laplace transform; see Weideman and Trefethen, Math. Comp. 76 (2007) 1341. */
#include "model/inversion.h"

#include "math/elementary.h"
#include "qcd/evolution.h"

#include <gsl/gsl_cblas.h>
#include <stdlib.h>
#include <string.h>

/* z(u) = pole + (MARGIN + WIDTH (1 + sin(iu - ANGLE))) / t, at u = (j + 1/2) STEP, for the largest
 * t. The rule ends where the smallest t has damped x^-z by exp(-DAMPING). The values minimise the
 * number of nodes, for x^a (1-x)^b with -1.3 <= a <= 0.8 and b <= 60, evolved up and down. */
static const double MARGIN = 2.5;
static const double WIDTH = 12;
static const double ANGLE = 0.56;
static const double STEP = 0.09;
static const double DAMPING = 21;

/* Range k holds t from T_TOP / T_RATIO^k down to the next range. Rules that follow t keep the
 * relative accuracy at large x, where the densities are tiny; and since the ranges are fixed, a
 * result does not depend on which other x are asked for. */
static const double T_TOP = 24;
static const double T_RATIO = 8;

/* Beyond T_TOP the hyperbola would come too near the evolution's essential singularity, and so it
 * moves right by this much. That costs digits as t grows, hence the lowest x. */
static const double DEEP_SHIFT = 0.1;
static const double LOWEST_X = 1e-20;

/* Bounds the memory for evolution operators. */
enum { SCALES_AT_ONCE = 128 };

static bool make_rule(double pole, double t_low, double t_high, struct us_pool *pool,
                      struct us_rule *rule, us_error *error)
{
    const double shift = t_high > T_TOP ? DEEP_SHIFT : 0;
    const double reach = (DAMPING * t_high / t_low + MARGIN + WIDTH) / (WIDTH * sin(ANGLE));
    rule->count = (size_t)ceil(acosh(reach) / STEP);
    rule->z = US_NEW(pool, double complex, rule->count, error);
    rule->weights = US_NEW(pool, double complex, rule->count, error);
    if (!rule->z || !rule->weights)
        return false;
    for (size_t j = 0; j < rule->count; j++) {
        const double complex phase = I * ((double)j + 0.5) * STEP - ANGLE;
        rule->z[j] = pole + shift + (MARGIN + WIDTH * (1 + csin(phase))) / t_high;
        rule->weights[j] = STEP / M_PI * WIDTH * ccos(phase) / t_high;
    }
    return true;
}

bool us_inversion_rule(double pole, double x_low, double x_high, struct us_pool *pool,
                       struct us_rule *rule, us_error *error)
{
    if (!(x_low > 0 && x_low <= x_high && x_high < 1))
        return us_fail(error, "cannot invert moments for x from %g to %g; 0 < x < 1 is needed",
                       x_low, x_high);
    return make_rule(pole, -log(x_high), -log(x_low), pool, rule, error);
}

/* One range's rule, and the moments on it. Arrays over nodes are padded with zeros to `stride`. */
struct range {
    struct us_pool pool;
    struct us_rule rule;
    size_t stride;
    double *nodes;         /* [re, im][stride] */
    double *weights;       /* likewise */
    double *factors;       /* likewise: for one x, what multiplies the moments */
    double *input_moments; /* as us_input_moments gives them */
    struct us_evolution *operators;
    double *moments; /* [scale][US_PARTONS][re, im][stride] */
};

static bool open_range(const struct us_input *input, int index, size_t scale_count,
                       struct range *range, us_error *error)
{
    struct us_pool *pool = &range->pool;
    const double t_low = T_TOP * pow(T_RATIO, -index - 1);
    const double t_high = fmin(T_TOP * pow(T_RATIO, -index), -log(LOWEST_X));
    if (!make_rule(us_input_pole(input), t_low, t_high, pool, &range->rule, error))
        return false;
    const size_t count = range->rule.count;
    const size_t stride = (count + US_DOUBLE_LANES - 1) / US_DOUBLE_LANES * US_DOUBLE_LANES;
    const size_t scales = scale_count < SCALES_AT_ONCE ? scale_count : SCALES_AT_ONCE;
    range->stride = stride;
    range->nodes = US_NEW(pool, double, 2 * stride, error);
    range->weights = US_NEW(pool, double, 2 * stride, error);
    range->factors = US_NEW(pool, double, 2 * stride, error);
    range->input_moments = US_NEW(pool, double, 2 * count * US_INPUTS, error);
    range->operators = US_NEW(pool, struct us_evolution, scales, error);
    range->moments = US_NEW(pool, double, 2 * stride * scales * US_PARTONS, error);
    if (!range->nodes || !range->weights || !range->factors || !range->input_moments ||
        !range->operators || !range->moments)
        return false;
    for (size_t j = 0; j < count; j++) {
        range->nodes[j] = creal(range->rule.z[j]);
        range->nodes[stride + j] = cimag(range->rule.z[j]);
        range->weights[j] = creal(range->rule.weights[j]);
        range->weights[stride + j] = cimag(range->rule.weights[j]);
    }
    const struct us_nodes nodes = {count, range->nodes, range->nodes + stride};
    us_input_moments(input, &nodes, range->input_moments);
    return true;
}

static void apply_operator(const struct us_evolution *evolution, const struct range *range,
                           size_t node, size_t inputs, double complex partons[US_PARTONS])
{
    const size_t count = range->rule.count;
    const double *re = range->input_moments + node;
    const double *im = re + count;
    for (int parton = 0; parton < US_PARTONS; parton++) {
        double sum_re = 0;
        double sum_im = 0;
        for (size_t i = 0; i < inputs; i++) {
            const double complex element = evolution->element[parton][i];
            sum_re += creal(element) * re[2 * i * count] - cimag(element) * im[2 * i * count];
            sum_im += creal(element) * im[2 * i * count] + cimag(element) * re[2 * i * count];
        }
        partons[parton] = sum_re + I * sum_im;
    }
}

static void store_moments(const struct us_inversion *request, const double *scales, size_t count,
                          size_t node, struct range *range)
{
    const double complex z = range->rule.z[node];
    const size_t inputs = us_theory_input_count(request->theory);
    struct us_flavour_matrix kernel = {0};
    int kernel_nf = US_VARIABLE_NF;
    for (size_t s = 0; s < count; s++) {
        double complex partons[US_PARTONS];
        double complex convolved[US_PARTONS];
        apply_operator(&range->operators[s], range, node, inputs, partons);
        if (request->kernel) {
            const int nf = request->kernel_nf == US_VARIABLE_NF
                               ? us_theory_nf(request->theory, scales[s])
                               : request->kernel_nf;
            if (nf != kernel_nf)
                kernel = request->kernel->moments(z, nf);
            kernel_nf = nf;
            us_flavour_matrix_apply(&kernel, nf, partons, convolved);
        }
        const double complex *result = request->kernel ? convolved : partons;
        for (size_t parton = 0; parton < US_PARTONS; parton++) {
            double *moment = range->moments + (s * US_PARTONS + parton) * 2 * range->stride + node;
            moment[0] = creal(result[parton]);
            moment[range->stride] = cimag(result[parton]);
        }
    }
}

/* For at most SCALES_AT_ONCE scales. */
static bool evolve_range(const struct us_inversion *request, const double *scales, size_t count,
                         struct range *range, us_error *error)
{
    us_evolver *evolver = us_evolver_new(request->theory, scales, count, error);
    bool ok = evolver != NULL;
    for (size_t node = 0; ok && node < range->rule.count; node++) {
        ok = us_evolver_at(evolver, range->rule.z[node], range->operators, error);
        if (ok)
            store_moments(request, scales, count, node, range);
    }
    us_evolver_free(evolver);
    return ok;
}

/* The conjugates of weight x^(1-z), so that x f is their real inner product with the moments. */
US_INLINE void find_factors_body(const struct range *range, double ln_x)
{
    const size_t vectors = range->stride / US_DOUBLE_LANES;
    const us_doubles *nodes = (const us_doubles *)range->nodes;
    const us_doubles *weights = (const us_doubles *)range->weights;
    us_doubles *factors = (us_doubles *)range->factors;
    for (size_t v = 0; v < vectors; v++) {
        const us_doubles modulus = us_exp((1 - nodes[v]) * ln_x);
        const struct us_complexes factor =
            us_times((struct us_complexes){weights[v], weights[vectors + v]},
                     us_phase(-nodes[vectors + v] * ln_x));
        factors[v] = modulus * factor.re;
        factors[vectors + v] = -modulus * factor.im;
    }
}

US_DISPATCH(find_factors, (const struct range *range, double ln_x), (range, ln_x))

/* One scale's densities at the x of the last find_factors. */
static bool sum_nodes(const struct range *range, size_t scale, double x, double xf[US_PARTONS],
                      us_error *error)
{
    const int length = 2 * (int)range->stride;
    cblas_dgemv(CblasRowMajor, CblasNoTrans, US_PARTONS, length, 1,
                range->moments + scale * US_PARTONS * (size_t)length, length, range->factors, 1, 0,
                xf, 1);
    for (int parton = 0; parton < US_PARTONS; parton++)
        if (!isfinite(xf[parton]))
            return us_fail(error, "the densities overflow at x = %g", x);
    return true;
}

/* An x below 1, with its scale if it has its own. */
struct point {
    int range;
    double scale;
    size_t index;
};

static int compare_points(const void *first, const void *second)
{
    const struct point *a = first;
    const struct point *b = second;
    if (a->range != b->range)
        return a->range < b->range ? -1 : 1;
    return (a->scale > b->scale) - (a->scale < b->scale);
}

/* The points of one range. */
struct points {
    const struct point *items;
    size_t count;
};

static bool invert_table(const struct us_inversion *request, struct points points,
                         struct range *range, double *xf, us_error *error)
{
    for (size_t first = 0; first < request->scale_count; first += SCALES_AT_ONCE) {
        const size_t left = request->scale_count - first;
        const size_t count = left < SCALES_AT_ONCE ? left : SCALES_AT_ONCE;
        if (!evolve_range(request, request->scales + first, count, range, error))
            return false;
        for (size_t p = 0; p < points.count; p++) {
            const size_t i = points.items[p].index;
            find_factors(range, log(request->x[i]));
            for (size_t s = 0; s < count; s++)
                if (!sum_nodes(range, s, request->x[i],
                               xf + ((first + s) * request->x_count + i) * US_PARTONS, error))
                    return false;
        }
    }
    return true;
}

static bool invert_scattered(const struct us_inversion *request, struct points points,
                             struct range *range, double *xf, us_error *error)
{
    for (size_t next = 0; next < points.count;) {
        double scales[SCALES_AT_ONCE];
        size_t count = 0;
        for (size_t p = next; p < points.count && count < SCALES_AT_ONCE; p++)
            if (count == 0 || points.items[p].scale != scales[count - 1])
                scales[count++] = points.items[p].scale;
        if (!evolve_range(request, scales, count, range, error))
            return false;
        for (size_t s = 0; s < count; s++) {
            for (; next < points.count && points.items[next].scale == scales[s]; next++) {
                const size_t i = points.items[next].index;
                find_factors(range, log(request->x[i]));
                if (!sum_nodes(range, s, request->x[i], xf + i * US_PARTONS, error))
                    return false;
            }
        }
    }
    return true;
}

static bool check_request(const struct us_inversion *request, us_error *error)
{
    for (size_t i = 0; i < request->x_count; i++)
        if (!(request->x[i] >= LOWEST_X && request->x[i] <= 1))
            return us_fail(error, "x is %g; it must be from %g to 1", request->x[i], LOWEST_X);
    for (size_t s = 0; s < request->scale_count; s++)
        if (!(request->scales[s] > 0))
            return us_fail(error, "a scale is %g; it must be positive", request->scales[s]);
    return true;
}

static bool invert(const struct us_inversion *request, bool scattered, double *xf, us_error *error)
{
    if (!check_request(request, error))
        return false;
    if (request->x_count == 0 || request->scale_count == 0)
        return true;
    const size_t rows = request->x_count * (scattered ? 1 : request->scale_count);
    memset(xf, 0, rows * US_PARTONS * sizeof *xf);

    struct us_pool pool = {0};
    struct point *points = US_NEW(&pool, struct point, request->x_count, error);
    if (!points)
        return false;
    size_t count = 0;
    for (size_t i = 0; i < request->x_count; i++)
        if (request->x[i] < 1)
            points[count++] =
                (struct point){(int)floor(log(T_TOP / -log(request->x[i])) / log(T_RATIO)),
                               scattered ? request->scales[i] : 0, i};
    qsort(points, count, sizeof *points, compare_points);

    bool ok = true;
    for (size_t first = 0, end = 0; ok && first < count; first = end) {
        while (end < count && points[end].range == points[first].range)
            end++;
        const struct points own = {points + first, end - first};
        struct range range = {0};
        ok = open_range(request->input, points[first].range, request->scale_count, &range, error) &&
             (scattered ? invert_scattered : invert_table)(request, own, &range, xf, error);
        us_pool_free(&range.pool);
    }
    us_pool_free(&pool);
    return ok;
}

bool us_invert(const struct us_inversion *request, double *xf, us_error *error)
{
    return invert(request, false, xf, error);
}

bool us_invert_points(const struct us_inversion *request, double *xf, us_error *error)
{
    return invert(request, true, xf, error);
}
