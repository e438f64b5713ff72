/* Eigenvector sets (Pumplin et al., hep-ph/0101032).
 *
 * The valleys of a fit are curved, so a straight line along an eigenvector climbs the valley's wall
 * and gives too small an error. A member therefore holds only its own coordinate, and the
 * chi-square is minimised along all the other eigenvectors. In a linear fit the two are the same.
 */
#include "fit/ensembles.h"
#include "fit/tasks.h"

#include <gsl/gsl_cblas.h>
#include <math.h>
#include <string.h>

/* The coordinate is held by a spring, this many times stiffer than the data. */
static const double stiffness = 100;
/* Of the square root of the rise, which is what a band is proportional to. */
static const double precision = 0.005;
static const double max_growth = 2;
enum { MAX_TRIES = 16 };

/* A problem with one more residual, which pulls coordinate.(x - origin) to the distance. */
struct tether {
    const struct us_problem *inner;
    const double *origin;
    const double *coordinate;
    double distance;
    double residual; /* at the last sum */
};

struct eigenvectors {
    const struct us_fit *fit;
    double tolerance;
    double *values; /* [member][model parameter] */
    double *rises;  /* [member]: of the chi-square */
};

static double stretch(const struct tether *tether, const double *x)
{
    double distance = 0;
    for (size_t f = 0; f < tether->inner->parameter_count; f++)
        distance += tether->coordinate[f] * (x[f] - tether->origin[f]);
    return sqrt(stiffness) * (distance - tether->distance);
}

static bool tethered_sum(void *context, const double *x, double *sum, us_error *error)
{
    struct tether *tether = context;
    if (!tether->inner->sum(tether->inner->context, x, sum, error))
        return false;
    tether->residual = stretch(tether, x);
    *sum += tether->residual * tether->residual;
    return true;
}

static bool tethered_slopes(void *context, const double *x, struct us_slopes slopes,
                            us_error *error)
{
    const struct tether *tether = context;
    const int count = (int)tether->inner->parameter_count;
    const double *along = tether->coordinate;
    if (!tether->inner->slopes(tether->inner->context, x, slopes, error))
        return false;
    cblas_daxpy(count, sqrt(stiffness) * tether->residual, along, 1, slopes.gradient, 1);
    if (slopes.curvature)
        cblas_dger(CblasRowMajor, count, count, stiffness, along, 1, along, 1, slopes.curvature,
                   count);
    return true;
}

/* A point on the valley's floor. */
struct station {
    double distance;
    double height; /* the square root of the chi-square's rise */
    double x[US_MAX_PARAMETERS];
};

/* Starts from the line between the minimum and the last station. */
static bool reach_station(const struct us_fit *fit, struct tether *tether,
                          const struct station *last, struct station *next, us_error *error)
{
    struct us_problem problem = *tether->inner;
    problem.context = tether;
    problem.sum = tethered_sum;
    problem.slopes = tethered_slopes;
    tether->distance = next->distance;
    for (size_t f = 0; f < problem.parameter_count; f++)
        next->x[f] =
            tether->origin[f] + (last->x[f] - tether->origin[f]) * next->distance / last->distance;

    struct us_pool pool = {0};
    struct us_minimum minimum;
    const struct us_search search = {fit->options.max_iterations, .is_near = true};
    const bool ok = us_minimise(&problem, next->x, search, &pool, &minimum, error) ||
                    us_minimise(&problem, tether->origin, search, &pool, &minimum, error);
    if (ok) {
        const double rise = minimum.sum - pow(stretch(tether, minimum.x), 2) - fit->chi2;
        next->height = copysign(sqrt(fabs(rise)), rise);
        memcpy(next->x, minimum.x, problem.parameter_count * sizeof *next->x);
    }
    us_pool_free(&pool);
    return ok;
}

/* Interpolates between the stations below and above the tolerance, or goes on beyond the first. */
static double next_distance(const struct station *below, const struct station *above,
                            double tolerance)
{
    if (above->distance == 0)
        return below->distance * tolerance / fmax(below->height, tolerance / max_growth);
    const double part = (tolerance - below->height) / (above->height - below->height);
    return below->distance + part * (above->distance - below->distance);
}

static bool find_member(void *context, size_t member, struct us_objective *objective,
                        us_error *error)
{
    const struct eigenvectors *set = context;
    const struct us_fit *fit = set->fit;
    const size_t count = objective->problem.parameter_count;
    const size_t axis = member / 2;
    struct tether tether = {&objective->problem, fit->minimum.x,
                            fit->axes.coordinates + axis * count, 0, 0};
    struct station below = {0}, above = {0}, last = {.distance = 1, .height = INFINITY};
    for (size_t f = 0; f < count; f++)
        last.x[f] = fit->minimum.x[f] + fit->axes.steps[axis * count + f];

    struct station best = last;
    const double tolerance = set->tolerance;
    struct station next = {.distance = (member % 2 ? -1 : 1) * tolerance * (1 + 1 / stiffness)};
    for (int tries = 0; tries < MAX_TRIES && fabs(best.height / tolerance - 1) > precision;
         tries++) {
        if (!reach_station(fit, &tether, &last, &next, error))
            return false;
        last = next;
        if (fabs(last.height - tolerance) < fabs(best.height - tolerance))
            best = last;
        *(last.height < tolerance ? &below : &above) = last;
        next.distance = next_distance(&below, &above, tolerance);
    }
    if (!us_objective_move(objective, best.x, error))
        return false;
    const size_t width = us_model_parameter_count(objective->model);
    memcpy(set->values + member * width, objective->values, width * sizeof *set->values);
    set->rises[member] = best.height * fabs(best.height);
    return true;
}

bool us_fit_hessian(const struct us_fit *fit, double tolerance, struct us_pool *pool,
                    struct us_members *members, us_error *error)
{
    static const double notable_miss = 0.1;
    const size_t count = 2 * fit->axes.count;
    const size_t width = us_model_parameter_count(fit->objective->model);
    if (count == 0)
        return us_fail(error, "the data determine no free parameter, so there is no eigenvector");
    struct eigenvectors set = {fit, tolerance, US_NEW(pool, double, count *width, error),
                               US_NEW(pool, double, count, error)};
    const struct us_tasks tasks = {fit->objective, count, fit->options.threads, find_member, &set};
    if (!set.values || !set.rises || !us_tasks_run(&tasks, error))
        return false;
    for (size_t m = 0; m < count; m++)
        if (fabs(set.rises[m] / (tolerance * tolerance) - 1) > notable_miss)
            us_notice(error,
                      "at member %zu the chi-square has changed by %.3g, not %.3g: the fit is far "
                      "from linear there; bound its parameters, or use --replicas",
                      m + 1, set.rises[m], tolerance * tolerance);
    *members = (struct us_members){
        .kind = US_MEMBERS_HESSIAN, .tolerance = tolerance, .count = count, .values = set.values};
    return true;
}
