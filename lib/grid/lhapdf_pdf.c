#include "grid/lhapdf_pdf.h"

struct context {
    const struct us_lhapdf_member *member;
    struct us_theory theory;
};

static bool member_table(const struct us_pdf *pdf, const struct us_pdf_query *query, double *xf,
                         us_error *error)
{
    (void)error;
    const struct us_lhapdf_member *member = ((const struct context *)pdf->context)->member;
    for (size_t s = 0; s < query->scale_count; s++, xf += query->x_count * US_PARTONS) {
        const double q = query->scales[s] * US_LHAPDF_JUST_BELOW;
        if (us_lhapdf_xf(member, q, query->x, query->x_count, xf))
            continue;
        for (size_t i = 0; i < query->x_count; i++)
            us_lhapdf_extrapolate(member, q, query->x[i], xf + i * US_PARTONS);
    }
    return true;
}

static bool member_alphas(const struct us_pdf *pdf, double scale, double *alphas, us_error *error)
{
    const struct context *context = pdf->context;
    *alphas = us_lhapdf_alphas(&context->member->alphas, scale * US_LHAPDF_JUST_BELOW);
    return (*alphas > 0 && *alphas <= US_HIGHEST_ALPHAS) ||
           us_fail(error, "the alphas of %s leaves the range from 0 to %g by the scale %g GeV",
                   pdf->name, US_HIGHEST_ALPHAS, scale);
}

bool us_pdf_of_member(const struct us_lhapdf_member *member, struct us_pool *pool,
                      struct us_pdf *pdf, us_error *error)
{
    struct context *context = US_NEW(pool, 1, struct context, error);
    if (!context)
        return false;
    context->member = member;
    *pdf = (struct us_pdf){.name = member->name,
                           .theory = &context->theory,
                           .lowest_x = member->x_min,
                           .scales = {member->q_min, member->q_max},
                           .context = context,
                           .alphas = member_alphas,
                           .table = member_table};
    return us_lhapdf_scheme(member, pool, &context->theory, error);
}
