/* The nodes are evenly spaced in ln(x / (1 - x)) and, between the quark masses, in
 * ln ln(scale / LAMBDA). The table holds x f / (1 - x)^FALL, which varies more slowly. */
#include "model/table.h"

#include "math/lagrange.h"
#include "model/inversion.h"

#include <string.h>

enum { X_ORDER = 6, SCALE_ORDER = 4, FALL = 4, STRIDE = 16, VECTORS = STRIDE / US_DOUBLE_LANES };
static const double X_STEP = 0.08, LAST_X = 9, SCALE_STEP = 0.015, LAMBDA = 0.25;
/* A part starts this far above a mass, and is at least this wide, both relative. */
static const double JUST_ABOVE = 1e-12, LEAST_WIDTH = 1e-6;

/* The scales with one flavour number. */
struct part {
    double highest;
    double first, step;
    int count;
    double *values; /* [scale][x][STRIDE] */
};

struct us_model_table {
    struct us_lagrange in_x, in_scale;
    double first_x;
    int x_count;
    size_t part_count;
    struct part parts[US_HEAVY_QUARKS + 1];
};

static double scale_coordinate(double scale)
{
    return log(log(scale / LAMBDA));
}

static bool fill_part(us_model_table *table, struct us_leg leg, double low, double high,
                      struct us_pool *pool, us_error *error)
{
    struct part *part = &table->parts[table->part_count++];
    const double span = scale_coordinate(high) - scale_coordinate(low);
    const int count = GSL_MAX(SCALE_ORDER, 1 + (int)ceil(span / SCALE_STEP));
    const size_t x_count = (size_t)table->x_count, cells = (size_t)count * x_count;
    *part = (struct part){high, scale_coordinate(low), span / (count - 1), count,
                          US_NEW(pool, cells * STRIDE, double, error)};
    struct us_pool work = {0};
    double *x = US_NEW(&work, x_count, double, error),
           *scales = US_NEW(&work, count, double, error);
    double *xf = US_NEW(&work, cells * US_PARTONS, double, error);
    bool ok = part->values && x && scales && xf;
    for (size_t i = 0; ok && i < x_count; i++)
        x[i] = 1 / (1 + exp(-table->first_x - X_STEP * (double)i));
    for (int s = 0; ok && s < count; s++)
        scales[s] = fmax(low, fmin(high, LAMBDA * exp(exp(part->first + part->step * s))));
    const struct us_inversion request = {
        .leg = leg, .x = x, .x_count = x_count, .scales = scales, .scale_count = (size_t)count};
    ok = ok && us_invert(&request, xf, error);
    for (size_t cell = 0; ok && cell < cells; cell++)
        for (size_t parton = 0; parton < US_PARTONS; parton++)
            part->values[cell * STRIDE + parton] =
                xf[cell * US_PARTONS + parton] / gsl_pow_int(1 - x[cell % x_count], FALL);
    us_pool_free(&work);
    return ok;
}

const us_model_table *us_model_table_new(struct us_leg leg, double lowest_x, double lowest_scale,
                                         double highest_scale, struct us_pool *pool,
                                         us_error *error)
{
    us_model_table *table = US_NEW(pool, 1, us_model_table, error);
    if (!table || !us_scale_check(lowest_scale, error) || !us_scale_check(highest_scale, error))
        return NULL;
    us_lagrange_init(&table->in_x, X_ORDER);
    us_lagrange_init(&table->in_scale, SCALE_ORDER);
    table->first_x = fmin(log(lowest_x), 0) - X_STEP * X_ORDER / 2;
    table->x_count = 1 + (int)ceil((LAST_X - table->first_x) / X_STEP);
    double low = lowest_scale;
    for (int quark = 0; quark <= US_HEAVY_QUARKS && low <= highest_scale; quark++) {
        const double mass = quark < US_HEAVY_QUARKS ? leg.theory->masses[quark] : INFINITY;
        if (mass < low)
            continue;
        const double high = fmin(mass, fmax(highest_scale, low * (1 + LEAST_WIDTH)));
        if (!fill_part(table, leg, fmin(low, high * (1 - LEAST_WIDTH)), high, pool, error))
            return NULL;
        low = mass * (1 + JUST_ABOVE);
    }
    return table;
}

US_INLINE void interpolate_body(const us_model_table *table, const struct part *part,
                                const struct us_stencil *scale, double x, double *xf)
{
    struct us_stencil along = {0};
    const double position = (fmin(log(x / (1 - x)), LAST_X) - table->first_x) / X_STEP;
    us_lagrange_stencil(&table->in_x, position, table->x_count - 1, &along);
    us_doubles sums[VECTORS] = {{0}};
    for (int s = 0; s < SCALE_ORDER; s++) {
        const us_doubles *cell =
            (const us_doubles *)(part->values +
                                 (size_t)((scale->first + s) * table->x_count + along.first) *
                                     STRIDE);
        for (int i = 0; i < X_ORDER; i++, cell += VECTORS)
#pragma GCC unroll 4
            for (int v = 0; v < VECTORS; v++)
                sums[v] += scale->weights[s] * along.weights[i] * cell[v];
    }
    const double fall = gsl_pow_int(1 - x, FALL);
    for (int parton = 0; parton < US_PARTONS; parton++)
        xf[parton] = fall * sums[parton / US_DOUBLE_LANES][parton % US_DOUBLE_LANES];
}

US_DISPATCH(interpolate,
            (const us_model_table *table, const struct part *part, const struct us_stencil *scale,
             double x, double *xf),
            (table, part, scale, x, xf))

void us_model_table_xf(const us_model_table *table, double scale, const double *x, size_t count,
                       double *xf)
{
    const struct part *part = table->parts;
    while (scale > part->highest && part + 1 < table->parts + table->part_count)
        part++;
    struct us_stencil stencil = {0};
    us_lagrange_stencil(&table->in_scale, (scale_coordinate(scale) - part->first) / part->step,
                        part->count - 1, &stencil);
    for (size_t i = 0; i < count; i++, xf += US_PARTONS)
        if (x[i] < 1)
            interpolate(table, part, &stencil, x[i], xf);
        else
            memset(xf, 0, US_PARTONS * sizeof *xf);
}
