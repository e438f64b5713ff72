/* The inverse Mellin transform, by the midpoint rule on hyperbolas. In t = -ln x it is an inverse
 * Laplace transform; see Weideman and Trefethen, Math. Comp. 76 (2007) 1341. */
#include "model/inversion.h"

#include <gsl/gsl_cblas.h>
#include <gsl/gsl_math.h>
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
 * moves right by this much. That costs digits as t grows, hence a kind's lowest x. */
static const double DEEP_SHIFT = 0.1;

static bool make_rule(double pole, double t_low, double t_high, struct us_pool *pool,
                      struct us_rule *rule, us_error *error)
{
    const double shift = t_high > T_TOP ? DEEP_SHIFT : 0;
    const double reach = (DAMPING * t_high / t_low + MARGIN + WIDTH) / (WIDTH * sin(ANGLE));
    if (!us_rule_alloc(rule, (size_t)ceil(acosh(reach) / STEP), pool, error))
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

/* The work of one call, and the rule of the range at hand. */
struct range {
    const struct us_kernels *kernels;
    size_t kernel_count;
    us_operator *op;

    struct us_pool pool;
    struct us_rule rule;
    double *factors; /* [point][re, im][node] */
    double *moments; /* [US_PARTONS][re, im][node] */
    double *xf;      /* [point][US_PARTONS] */
};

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

static double lowest_x(const struct us_inversion *request)
{
    return us_kinds[request->leg.theory->kind].lowest_x;
}

static bool open_range(const struct us_inversion *request, struct points points,
                       struct range *range, us_error *error)
{
    struct us_pool *pool = &range->pool;
    const int index = points.items[0].range;
    const double t_low = T_TOP * pow(T_RATIO, -index - 1);
    const double t_high = fmin(T_TOP * pow(T_RATIO, -index), -log(lowest_x(request)));
    if (!make_rule(us_leg_pole(request->leg), t_low, t_high, pool, &range->rule, error))
        return false;
    const size_t size = 2 * range->rule.count;
    range->factors = US_NEW(pool, points.count * size, double, error);
    range->moments = US_NEW(pool, US_PARTONS * size, double, error);
    range->xf = US_NEW(pool, points.count * US_PARTONS, double, error);
    for (size_t p = 0; range->factors && p < points.count; p++)
        us_rule_factors(&range->rule, request->x[points.items[p].index], range->factors + p * size);
    return range->factors && range->moments && range->xf;
}

/* Sums the moments at hand for the points from `first` up to `end`, into xf[index of the point]. */
static bool sum_nodes(const struct us_inversion *request, const struct range *range,
                      struct points points, size_t first, size_t end, double *xf, us_error *error)
{
    const int length = 2 * (int)range->rule.count;
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, (int)(end - first), US_PARTONS, length, 1,
                range->factors + first * (size_t)length, length, range->moments, length, 0,
                range->xf, US_PARTONS);
    for (size_t p = first; p < end; p++)
        for (size_t parton = 0; parton < US_PARTONS; parton++) {
            const size_t i = points.items[p].index;
            xf[i * US_PARTONS + parton] = range->xf[(p - first) * US_PARTONS + parton];
            if (!isfinite(xf[i * US_PARTONS + parton]))
                return us_fail(error, "the densities overflow at x = %g", request->x[i]);
        }
    return true;
}

static bool invert_table(const struct us_inversion *request, struct points points,
                         struct range *range, double *xf, us_error *error)
{
    for (size_t s = 0; s < request->scale_count; s++) {
        const size_t count = GSL_MIN(request->scale_count - s, US_SCALES_AT_ONCE);
        if (s % US_SCALES_AT_ONCE == 0 &&
            !(us_operator_set_scales(range->op, request->scales + s, count, error) &&
              us_operator_set_rule(range->op, &range->rule, error)))
            return false;
        for (size_t k = 0; k < range->kernel_count; k++) {
            if (request->wanted && !request->wanted[k * request->scale_count + s])
                continue;
            us_operator_moments(range->op, &range->kernels[k], s % US_SCALES_AT_ONCE,
                                range->moments);
            if (!sum_nodes(request, range, points, 0, points.count,
                           xf + (k * request->scale_count + s) * request->x_count * US_PARTONS,
                           error))
                return false;
        }
    }
    return true;
}

static bool invert_scattered(const struct us_inversion *request, struct points points,
                             struct range *range, double *xf, us_error *error)
{
    for (size_t next = 0; next < points.count;) {
        double scales[US_SCALES_AT_ONCE];
        size_t count = 0;
        for (size_t p = next; p < points.count && count < US_SCALES_AT_ONCE; p++)
            if (count == 0 || points.items[p].scale != scales[count - 1])
                scales[count++] = points.items[p].scale;
        if (!us_operator_set_scales(range->op, scales, count, error) ||
            !us_operator_set_rule(range->op, &range->rule, error))
            return false;
        for (size_t s = 0; s < count; s++) {
            const size_t first = next;
            while (next < points.count && points.items[next].scale == scales[s])
                next++;
            us_operator_moments(range->op, range->kernels, s, range->moments);
            if (!sum_nodes(request, range, points, first, next, xf, error))
                return false;
        }
    }
    return true;
}

static bool check_request(const struct us_inversion *request, us_error *error)
{
    for (size_t i = 0; i < request->x_count; i++)
        if (!(request->x[i] >= lowest_x(request) && request->x[i] <= 1))
            return us_fail(error, "%s is %g; it must be from %g to 1",
                           us_kinds[request->leg.theory->kind].fraction, request->x[i],
                           lowest_x(request));
    for (size_t s = 0; s < request->scale_count; s++)
        if (!(request->scales[s] > 0))
            return us_fail(error, "a scale is %g; it must be positive", request->scales[s]);
    return true;
}

static bool invert(const struct us_inversion *request, struct range range, bool scattered,
                   double *xf, us_error *error)
{
    if (!check_request(request, error))
        return false;
    if (request->x_count == 0 || request->scale_count == 0)
        return true;
    const size_t rows =
        request->x_count * (scattered ? 1 : request->scale_count) * range.kernel_count;
    memset(xf, 0, rows * US_PARTONS * sizeof *xf);

    struct us_pool pool = {0};
    struct point *points = US_NEW(&pool, request->x_count, struct point, error);
    if (!points)
        return false;
    size_t count = 0;
    for (size_t i = 0; i < request->x_count; i++)
        if (request->x[i] < 1)
            points[count++] =
                (struct point){(int)floor(log(T_TOP / -log(request->x[i])) / log(T_RATIO)),
                               scattered ? request->scales[i] : 0, i};
    qsort(points, count, sizeof *points, compare_points);

    range.op = us_operator_new(request->leg, error);
    bool ok = range.op != NULL;
    for (size_t first = 0, end = 0; ok && first < count; first = end) {
        while (end < count && points[end].range == points[first].range)
            end++;
        const struct points own = {points + first, end - first};
        ok = open_range(request, own, &range, error) &&
             (scattered ? invert_scattered : invert_table)(request, own, &range, xf, error);
        us_pool_free(&range.pool);
    }
    us_operator_free(range.op);
    us_pool_free(&pool);
    return ok;
}

bool us_invert(const struct us_inversion *request, double *xf, us_error *error)
{
    return us_invert_many(request, &request->kernels, 1, xf, error);
}

bool us_invert_many(const struct us_inversion *request, const struct us_kernels *kernels,
                    size_t kernel_count, double *xf, us_error *error)
{
    return invert(request, (struct range){.kernels = kernels, .kernel_count = kernel_count}, false,
                  xf, error);
}

bool us_invert_points(const struct us_inversion *request, double *xf, us_error *error)
{
    return invert(request, (struct range){.kernels = &request->kernels, .kernel_count = 1}, true,
                  xf, error);
}
