#include "model/model_densities.h"

#include "model/inversion.h"
#include "qcd/coupling.h"

#include <math.h>

struct context {
    us_model *model;
    const struct us_members *members;
    double central[US_MAX_PARAMETERS];
    double lowest_scale;
    bool told_of_dropped_quark;
};

static bool admit(void *context, double x, double q, us_error *error)
{
    (void)x;
    struct context *of = context;
    double alphas;
    if (q >= of->lowest_scale)
        return true;
    of->lowest_scale = q;
    if (!us_alphas(us_model_theory(of->model), q, &alphas, error))
        return false;
    if (!of->told_of_dropped_quark)
        of->told_of_dropped_quark = us_leg_notice_dropped_quark(us_model_leg(of->model), q, error);
    return true;
}

static bool evaluate(void *context, size_t member, const struct us_points *points, double *xf,
                     double *alphas, us_error *error)
{
    const struct context *of = context;
    if (member > 0 ? !us_members_select(of->members, member, of->model, error)
                   : !us_model_set_parameters(of->model, of->central, error))
        return false;
    const struct us_inversion request = {.leg = us_model_leg(of->model),
                                         .x = points->x,
                                         .x_count = points->count,
                                         .scales = points->q,
                                         .scale_count = points->count};
    for (size_t i = 0; i < points->count; i++) {
        if (i > 0 && points->q[i] == points->q[i - 1])
            alphas[i] = alphas[i - 1];
        else if (!us_alphas(request.leg.theory, points->q[i], &alphas[i], error))
            return false;
    }
    return us_invert_points(&request, xf, error);
}

static struct us_band band(const void *context, const double *values)
{
    return us_members_band(((const struct context *)context)->members, values, 1);
}

bool us_model_densities(us_model *model, const struct us_members *members, struct us_pool *pool,
                        struct us_density_source *source, us_error *error)
{
    struct context *context = US_NEW(pool, 1, struct context, error);
    if (!context || (members && !us_members_require(members, error)))
        return false;
    *context = (struct context){.model = model, .members = members, .lowest_scale = INFINITY};
    for (size_t p = 0; p < us_model_parameter_count(model); p++)
        context->central[p] = us_model_parameter_value(model, p);
    *source = (struct us_density_source){.context = context,
                                         .kind = us_model_theory(model)->kind,
                                         .member_count = members ? members->count + 1 : 1,
                                         .confidence = members ? members->confidence : 0,
                                         .admit = admit,
                                         .evaluate = evaluate,
                                         .band = band};
    return true;
}
