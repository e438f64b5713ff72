#include "formats/lhapdf/set_densities.h"

#include "formats/lhapdf/uncertainty.h"

struct context {
    struct us_lhapdf_member *members;
    struct us_lhapdf_errors errors;
};

static bool out_of_range(const struct us_lhapdf_member *member, double x, double q, us_error *error)
{
    return us_fail(error,
                   "x = %g at %g GeV is outside the range of %s: x from %g to %g, and scales from "
                   "%g to %g GeV",
                   x, q, member->name, member->x_min, member->x_max, member->q_min, member->q_max);
}

static bool admit(void *context, double x, double q, us_error *error)
{
    const struct us_lhapdf_member *central = ((const struct context *)context)->members;
    double xf[US_PARTONS];
    return us_lhapdf_xf(central, q, &x, 1, xf) || out_of_range(central, x, q, error);
}

static bool evaluate(void *context, size_t number, const struct us_points *points, double *xf,
                     double *alphas, us_error *error)
{
    const struct us_lhapdf_member *member = &((const struct context *)context)->members[number];
    for (size_t i = 0; i < points->count; i++) {
        if (!us_lhapdf_xf(member, points->q[i], &points->x[i], 1, xf + i * US_PARTONS))
            return out_of_range(member, points->x[i], points->q[i], error);
        alphas[i] = us_lhapdf_alphas(&member->alphas, points->q[i]);
    }
    return true;
}

static struct us_band band(const void *context, const double *values)
{
    const struct us_lhapdf_band range =
        us_lhapdf_band(&((const struct context *)context)->errors, values, 1);
    return (struct us_band){range.central - range.minus, range.central + range.plus};
}

bool us_lhapdf_densities(const struct us_lhapdf_set *set, bool with_band, struct us_pool *pool,
                         struct us_density_source *source, us_error *error)
{
    struct context *context = US_NEW(pool, 1, struct context, error);
    *source = (struct us_density_source){.context = context,
                                         .member_count = with_band ? set->member_count : 1,
                                         .confidence = US_ONE_SIGMA,
                                         .admit = admit,
                                         .evaluate = evaluate,
                                         .band = band};
    if (!context)
        return false;
    const bool ok = with_band
                        ? us_lhapdf_errors(set, pool, &context->errors, error) &&
                              (context->members = us_lhapdf_read_all(set, pool, error))
                        : (context->members = US_NEW(pool, 1, struct us_lhapdf_member, error)) &&
                              us_lhapdf_read(set, set->named_member, pool, context->members, error);
    source->kind = ok ? context->members->kind : US_UNPOLARISED;
    return ok;
}
