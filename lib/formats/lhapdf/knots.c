/* LHAPDF's cubic takes its slopes from chords. With spacing h and u = ln x or ln Q it errs by
 *
 *     0.016 h^3 |f'''| + 0.024 h^2 |dh/du| |f''|
 *
 * inside a subgrid, and by 0.074 h^2 |f''| in its first and last interval. The derivatives come
 * from a table of probes, and the knots are as far apart as those bounds allow. */
#include "formats/lhapdf/knots.h"

#include "model/densities.h"
#include "model/inversion.h"

#include <math.h>

static const double CUBIC_ERROR = 0.016;
static const double GRADIENT_ERROR = 0.024;
static const double END_ERROR = 0.074;
/* Each of the two axes has two terms, but they do not reach their bounds at one point: the largest
 * error is up to 2.8 times this. Rounding takes the rest. */
static const double SHARE_OF_TOLERANCE = 0.3;
static const double MOST_GRADIENT = 0.3;

/* Where a density crosses zero no knots can hold a relative error. So its size is never taken to
 * be less than its change over these distances in ln x and ln Q. */
static const double ZERO_WIDTH_X = 0.01;
static const double ZERO_WIDTH_Q = 0.002;

enum { X_PROBES = 300, Q_PROBES = 40, STENCIL = 4 };
/* The spacing is followed in this many steps between two probes. */
enum { STEPS = 32 };
enum { FEWEST_KNOTS = 5, MOST_KNOTS = 1500 };

static const double PROBE_STRETCH = 10;
/* A mass this close to the lowest scale, in relative terms, counts as equal to it. */
static const double SLIVER = 1e-9;

double us_lhapdf_scale(const struct us_knots *q, size_t knot)
{
    return knot == 0 ? fmin(q->values[0] * (1 + 2 * SLIVER), q->values[1]) : q->values[knot];
}

double *us_lhapdf_tabulate(const us_model *model, const struct us_knots *x,
                           const struct us_knots *q, struct us_pool *pool, us_error *error)
{
    double *scales = US_NEW(pool, q->count, double, error);
    double *xf = US_NEW(pool, (q->count) * (x->count) * US_PARTONS, double, error);
    if (!scales || !xf)
        return NULL;
    for (size_t j = 0; j < q->count; j++)
        scales[j] = us_lhapdf_scale(q, j);
    const struct us_inversion request = {.leg = us_model_leg(model),
                                         .x = x->values,
                                         .x_count = x->count,
                                         .scales = scales,
                                         .scale_count = q->count};
    return us_invert(&request, xf, error) ? xf : NULL;
}

static bool new_knots(size_t count, struct us_pool *pool, struct us_knots *knots, us_error *error)
{
    *knots = (struct us_knots){.count = count, .values = US_NEW(pool, count, double, error)};
    return knots->values != NULL;
}

/* For each interval between probes, the largest derivatives relative to the densities' sizes. */
struct profile {
    struct us_knots probes;
    double u[X_PROBES];
    double second[X_PROBES];
    double third[X_PROBES];
};

static void take_logarithms(struct profile *profile)
{
    for (size_t k = 0; k < profile->probes.count; k++)
        profile->u[k] = log(profile->probes.values[k]);
}

/* Probe k of the line has the value line[k * stride]. */
static void note_derivatives(struct profile *profile, size_t interval, const double *line,
                             size_t stride, double size)
{
    const size_t last_start = profile->probes.count - STENCIL;
    const size_t centred = interval > 0 ? interval - 1 : 0;
    const size_t start = centred < last_start ? centred : last_start;
    const double *u = profile->u + start;

    /* Divided differences, each times the factorial of its order. */
    double differences[STENCIL];
    for (size_t k = 0; k < STENCIL; k++)
        differences[k] = line[(start + k) * stride];
    for (size_t order = 1; order < STENCIL; order++) {
        for (size_t k = 0; k + order < STENCIL; k++)
            differences[k] =
                (double)order * (differences[k + 1] - differences[k]) / (u[k + order] - u[k]);
        if (order == 2)
            profile->second[interval] = fmax(
                profile->second[interval], fmax(fabs(differences[0]), fabs(differences[1])) / size);
    }
    profile->third[interval] = fmax(profile->third[interval], fabs(differences[0]) / size);
}

/* The cell from probes i and j of the table xf[j][i][US_PARTONS] to the next ones. */
static void probe_cell(const double *xf, size_t i, size_t j, struct profile *x, struct profile *q)
{
    const size_t row = x->probes.count * US_PARTONS;
    const double *corner = xf + j * row + i * US_PARTONS;
    double largest = 0;
    for (size_t parton = 0; parton < US_PARTONS; parton++)
        largest = fmax(largest, fabs(corner[US_PARTONS + parton]));
    for (size_t parton = 0; parton < US_PARTONS && largest > 0; parton++) {
        const double *f = corner + parton;
        const double low = fmin(fmin(f[0], f[US_PARTONS]), fmin(f[row], f[row + US_PARTONS]));
        const double high = fmax(fmax(f[0], f[US_PARTONS]), fmax(f[row], f[row + US_PARTONS]));
        const double near_zero =
            fmax(ZERO_WIDTH_X * fabs(f[US_PARTONS] - f[0]) / (x->u[i + 1] - x->u[i]),
                 ZERO_WIDTH_Q * fabs(f[row] - f[0]) / (q->u[j + 1] - q->u[j]));
        const double size = fmax(fmax(low, -high), fmax(US_LHAPDF_FLOOR * largest, near_zero));
        note_derivatives(x, i, xf + j * row + parton, US_PARTONS, size);
        note_derivatives(q, j, xf + i * US_PARTONS + parton, row, size);
    }
}

static bool probe_subgrid(const us_model *model, struct profile *x, struct profile *q,
                          us_error *error)
{
    struct us_pool pool = {0};
    const double *xf = us_lhapdf_tabulate(model, &x->probes, &q->probes, &pool, error);
    const bool ok = xf != NULL;
    for (size_t j = 0; ok && j + 1 < q->probes.count; j++)
        for (size_t i = 0; i + 1 < x->probes.count; i++)
            probe_cell(xf, i, j, x, q);
    us_pool_free(&pool);
    return ok;
}

/* A short piece of an axis. */
struct step {
    double start, length;
    double second;
    double spacing;
};

/* Lets the spacing grow from one step to its neighbour no faster than the error allows. */
static void limit_growth(const struct step *from, struct step *to, double error)
{
    const double gradient =
        fmin(MOST_GRADIENT, error / (GRADIENT_ERROR * from->spacing * from->spacing * to->second));
    to->spacing = fmin(to->spacing, from->spacing + gradient * fmin(from->length, to->length));
}

/* Fills the steps between the probes, and one more that runs on from them to `end`. */
static void find_spacings(const struct profile *profile, double end, double error,
                          struct step *steps, size_t count)
{
    const double *u = profile->u;
    const double widest = (end - u[0]) / (FEWEST_KNOTS - 1);
    for (size_t s = 0; s < count; s++) {
        const size_t k = s / STEPS;
        const double length = (u[k + 1] - u[k]) / STEPS;
        steps[s] = (struct step){u[k] + (double)(s % STEPS) * length, length, profile->second[k],
                                 fmin(widest, cbrt(error / (CUBIC_ERROR * profile->third[k])))};
    }
    const double last = u[profile->probes.count - 1];
    steps[0].spacing = fmin(steps[0].spacing, sqrt(error / (END_ERROR * steps[0].second)));
    if (end == last)
        steps[count - 1].spacing =
            fmin(steps[count - 1].spacing, sqrt(error / (END_ERROR * steps[count - 1].second)));
    for (size_t s = 1; s < count; s++)
        limit_growth(&steps[s - 1], &steps[s], error);
    for (size_t s = count - 1; s > 0; s--)
        limit_growth(&steps[s], &steps[s - 1], error);
    steps[count] = (struct step){last, end - last, 0, steps[count - 1].spacing};
}

static bool place_knots(const struct profile *profile, double end, double tolerance,
                        struct us_pool *pool, struct us_knots *knots, us_error *error)
{
    const size_t count = (profile->probes.count - 1) * STEPS;
    struct step *steps = US_NEW(pool, count + 1, struct step, error);
    if (!steps)
        return false;
    find_spacings(profile, log(end), SHARE_OF_TOLERANCE * tolerance, steps, count);
    double total = 0;
    for (size_t s = 0; s <= count; s++)
        total += steps[s].length / steps[s].spacing;
    if (!(total < MOST_KNOTS))
        return us_fail(error,
                       "these densities would need more than %d knots along one axis; raise the "
                       "tolerance, or the lowest x or scale",
                       MOST_KNOTS);
    if (!new_knots((size_t)ceil(total) + 1, pool, knots, error))
        return false;

    double passed = 0;
    for (size_t k = 1, s = 0; k + 1 < knots->count; k++) {
        const double place = total * (double)k / (double)(knots->count - 1);
        for (; s < count && passed + steps[s].length / steps[s].spacing < place; s++)
            passed += steps[s].length / steps[s].spacing;
        knots->values[k] = exp(steps[s].start + (place - passed) * steps[s].spacing);
    }
    knots->values[0] = profile->probes.values[0];
    knots->values[knots->count - 1] = end;
    return true;
}

/* Also adds what it finds along x to that profile. */
static bool add_subgrid(const struct us_lhapdf_export *request, const double range[2],
                        struct profile *x, struct us_pool *pool, struct us_knots *knots,
                        us_error *error)
{
    /* The densities change fastest at the low end. */
    double scales[Q_PROBES];
    for (size_t j = 0; j < Q_PROBES; j++) {
        const double part = (double)j / (Q_PROBES - 1);
        scales[j] = range[0] * pow(range[1] / range[0], part * (1 + 3 * part) / 4);
    }
    scales[Q_PROBES - 1] = range[1];
    struct profile q = {.probes = {.count = Q_PROBES, .values = scales}};
    take_logarithms(&q);
    return probe_subgrid(request->model, x, &q, error) &&
           place_knots(&q, range[1], request->tolerance, pool, knots, error);
}

bool us_lhapdf_choose_knots(const struct us_lhapdf_export *request, struct us_pool *pool,
                            struct us_lhapdf_knots *knots, us_error *error)
{
    double fractions[X_PROBES];
    us_x_lattice(request->x_min, US_LHAPDF_CHECKED_X, PROBE_STRETCH, X_PROBES, fractions);
    struct profile x = {.probes = {.count = X_PROBES, .values = fractions}};
    take_logarithms(&x);

    *knots = (struct us_lhapdf_knots){0};
    double low = request->q_min;
    for (int quark = 0; quark <= US_HEAVY_QUARKS; quark++) {
        const double mass =
            quark < US_HEAVY_QUARKS ? us_model_theory(request->model)->masses[quark] : INFINITY;
        const double range[] = {low, fmin(mass, request->q_max)};
        if (range[1] <= low * (1 + SLIVER))
            continue;
        if (!add_subgrid(request, range, &x, pool, &knots->q[knots->subgrid_count++], error))
            return false;
        low = range[1];
    }
    return place_knots(&x, 1, request->tolerance, pool, &knots->x, error);
}
