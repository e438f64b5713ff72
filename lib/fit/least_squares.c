#include "fit/least_squares.h"

#include "fit/geometry.h"
#include "fit/principal_axes.h"

#include <gsl/gsl_cblas.h>
#include <math.h>

/* In errors. The Jacobian is linear over such a step, and its rounding still small beside it. */
static const double DIFFERENCE_STEP = 0.05;
/* Along a weak axis the step is cut to this length in the metric. */
static const double LONGEST_DIFFERENCE = 0.003;

bool us_expansion_init(struct us_expansion *expansion, const struct us_problem *problem,
                       struct us_pool *pool, us_error *error)
{
    const size_t count = problem->parameter_count;
    *expansion = (struct us_expansion){
        .problem = problem,
        .x = US_NEW(pool, count, double, error),
        .gradient = US_NEW(pool, count, double, error),
        .curvature = US_NEW(pool, count * count, double, error),
        .hinges = US_NEW(pool, problem->hinges.count, double, error),
    };
    return expansion->x && expansion->hinges && expansion->gradient && expansion->curvature;
}

bool us_expansion_move(struct us_expansion *expansion, const double *point, us_error *error)
{
    const struct us_problem *problem = expansion->problem;
    for (size_t p = 0; p < problem->parameter_count; p++) {
        if (!isfinite(point[p]))
            return us_fail(error, "a parameter is not finite");
        expansion->x[p] = fmin(fmax(point[p], problem->low[p]), problem->high[p]);
    }
    return problem->sum(problem->context, expansion->x, &expansion->sum, error) &&
           (isfinite(expansion->sum) || us_fail(error, "the chi-square is not finite"));
}

static bool find_slopes(const struct us_problem *problem, const double *point,
                        struct us_slopes slopes, us_error *error)
{
    if (!problem->slopes(problem->context, point, slopes, error))
        return false;
    for (size_t p = 0; p < problem->parameter_count; p++)
        if (!isfinite(slopes.gradient[p]))
            return us_fail(error, "a derivative of the chi-square is not finite");
    return true;
}

bool us_expansion_differentiate(struct us_expansion *expansion, us_error *error)
{
    const struct us_slopes slopes = {expansion->gradient, expansion->curvature};
    for (size_t h = 0; h < expansion->problem->hinges.count; h++)
        expansion->hinges[h] = expansion->problem->hinges.values[h];
    return expansion->problem->parameter_count == 0 ||
           find_slopes(expansion->problem, expansion->x, slopes, error);
}

static bool is_within_bounds(const struct us_problem *problem, const double *point)
{
    for (size_t p = 0; p < problem->parameter_count; p++)
        if (point[p] < problem->low[p] || point[p] > problem->high[p])
            return false;
    return true;
}

/* Fills change[parameter] with the rate at which J^T r changes along the step, at fixed r. It is a
 * forward difference, or a backward one beside a bound or a point that is refused. */
static bool differentiate_along(struct us_expansion *expansion, const double *step, double *point,
                                double *change, us_error *error)
{
    const size_t count = expansion->problem->parameter_count;
    const double part =
        fmin(DIFFERENCE_STEP,
             LONGEST_DIFFERENCE / us_problem_length(expansion->problem, expansion->x, step));
    for (int sign = 1; sign >= -1; sign -= 2) {
        for (size_t p = 0; p < count; p++)
            point[p] = expansion->x[p] + sign * part * step[p];
        if (!is_within_bounds(expansion->problem, point) ||
            !find_slopes(expansion->problem, point, (struct us_slopes){change, NULL}, error))
            continue;
        for (size_t p = 0; p < count; p++)
            change[p] = (change[p] - expansion->gradient[p]) / (sign * part);
        return true;
    }
    return us_fail(error, "there is no room for second derivatives");
}

/* In the basis of the axes, where J^T J is the unit matrix and rounding is even, the second-order
 * term is made symmetric; then it is taken back to the parameters. With s the steps, c the
 * coordinates and d the changes along the steps,
 *
 *     curvature += sum over a, b of (d_a . s_b + d_b . s_a) / 2 c_a c_b^T. */
static void add_second_order(const struct us_axes *axes, const double *changes, double *curvature)
{
    const size_t count = axes->parameter_count;
    for (size_t a = 0; a < axes->count; a++)
        for (size_t b = 0; b <= a; b++) {
            const double twice =
                cblas_ddot((int)count, changes + a * count, 1, axes->steps + b * count, 1) +
                cblas_ddot((int)count, changes + b * count, 1, axes->steps + a * count, 1);
            const double weight = a == b ? twice / 4 : twice / 2;
            const double *first = axes->coordinates + a * count;
            const double *second = axes->coordinates + b * count;
            cblas_dger(CblasRowMajor, (int)count, (int)count, weight, first, 1, second, 1,
                       curvature, (int)count);
            cblas_dger(CblasRowMajor, (int)count, (int)count, weight, second, 1, first, 1,
                       curvature, (int)count);
        }
}

bool us_expansion_complete(struct us_expansion *expansion, const bool *held, us_error *error)
{
    const size_t count = expansion->problem->parameter_count;
    struct us_pool pool = {0};
    struct us_axes axes;
    double *changes = US_NEW(&pool, count * count, double, error);
    double *work = US_NEW(&pool, count, double, error);
    bool ok =
        changes && work && us_axes_find(expansion->curvature, held, count, &pool, &axes, error);
    for (size_t axis = 0; ok && axis < axes.count; axis++)
        ok = differentiate_along(expansion, axes.steps + axis * count, work, changes + axis * count,
                                 error);
    if (ok)
        add_second_order(&axes, changes, expansion->curvature);
    us_pool_free(&pool);
    return ok;
}
