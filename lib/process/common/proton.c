#include "process/common/proton.h"

#include "formats/lhapdf/set.h"
#include "model/model.h"
#include "model/table.h"

#include <stdlib.h>
#include <string.h>

struct us_proton {
    struct us_theory theory;
    const us_model_table *table; /* NULL for a published set */
    struct us_lhapdf_member member;
};

static bool check_kind(const struct us_node *node, const us_proton *proton, us_error *error)
{
    return proton->theory.kind == US_UNPOLARISED ||
           us_node_fail(node, error, "the proton needs unpolarised PDFs, but %s holds %s",
                        node->text, us_kinds[proton->theory.kind].plural);
}

static bool read_model(const struct us_node *node, struct us_proton_reach reach,
                       struct us_pool *pool, us_proton *proton, us_error *error)
{
    const char *path = us_node_path(pool, node, error);
    us_model *model = path ? us_model_read(path, error) : NULL;
    if (!model)
        return us_node_fail(node, error, "%s (A published set is named as in {lhapdf: CT18NLO}.)",
                            us_error_message(error));
    proton->theory = *us_model_theory(model);
    const bool ok =
        check_kind(node, proton, error) &&
        ((proton->table = us_model_table_new(us_model_leg(model), reach.lowest_x, reach.scales.low,
                                             reach.scales.high, pool, error)) ||
         us_node_fail(node, error, "%s: %s", node->text, us_error_message(error)));
    us_model_free(model);
    return ok;
}

/* A folder may be named from the card's own. */
static bool open_set(const struct us_node *node, struct us_pool *pool, struct us_lhapdf_set *set,
                     us_error *error)
{
    const char *name = NULL, *path = us_node_path(pool, node, error);
    return path && us_node_string(node, &name, error) &&
           (us_lhapdf_open(path, NULL, pool, set, &(us_error){0}) ||
            us_lhapdf_open(name, getenv("LHAPDF_DATA_PATH"), pool, set, error) ||
            us_node_fail(node, error, "%s", us_error_message(error)));
}

static bool read_set(const struct us_node *node, struct us_proton_reach reach, struct us_pool *pool,
                     us_proton *proton, us_error *error)
{
    struct us_lhapdf_set set;
    struct us_lhapdf_member *member = &proton->member;
    if (!open_set(node, pool, &set, error) ||
        !us_lhapdf_read(&set, set.named_member, pool, member, error) ||
        !us_lhapdf_scheme(member, pool, &proton->theory, error) || !check_kind(node, proton, error))
        return false;
    if (reach.lowest_x < member->x_min || reach.scales.low < member->q_min ||
        reach.scales.high > member->q_max)
        us_notice(
            error,
            "warning: the bins need the proton down to x = %.3g and from %.3g to %.3g GeV, but "
            "%s ends at %.3g and covers %.3g to %.3g GeV; it is extrapolated",
            reach.lowest_x, reach.scales.low, reach.scales.high, set.name, member->x_min,
            member->q_min, member->q_max);
    return true;
}

const us_proton *us_proton_read(const struct us_request *request, struct us_proton_reach reach,
                                us_error *error)
{
    static const char *const keys[] = {"model", "lhapdf", "lo", "nlo", NULL};
    const struct us_node *node = us_node_require(request->card, "proton", error);
    if (!node || (node->kind == US_NODE_MAP && !us_node_keys(node, keys, error)))
        return NULL;
    if (us_node_find(node, "lo") || us_node_find(node, "nlo"))
        node = us_node_require(node, us_order_names[request->order], error);
    us_proton *proton = node ? US_NEW(request->pool, 1, us_proton, error) : NULL;
    if (!proton)
        return NULL;
    const struct us_node *set = us_node_find(node, "lhapdf");
    const struct us_node *model = node->kind == US_NODE_SCALAR ? node : us_node_find(node, "model");
    if (!set == !model || node->count > 1) {
        us_node_error(node, error, "the proton is a model card, or a set as in {lhapdf: CT18NLO}");
        return NULL;
    }
    return (set ? read_set(set, reach, request->pool, proton, error)
                : read_model(model, reach, request->pool, proton, error))
               ? proton
               : NULL;
}

const struct us_theory *us_proton_theory(const us_proton *proton)
{
    return &proton->theory;
}

double us_proton_alphas(const us_proton *proton, double scale)
{
    double alphas = NAN;
    if (!proton->table)
        return us_lhapdf_alphas(&proton->member.alphas, scale * US_LHAPDF_JUST_BELOW);
    us_alphas(&proton->theory, scale, &alphas, &(us_error){0});
    return alphas;
}

void us_proton_xf(const us_proton *proton, double scale, const double *x, size_t count, double *xf)
{
    if (proton->table) {
        us_model_table_xf(proton->table, scale, x, count, xf);
        return;
    }
    const double q = scale * US_LHAPDF_JUST_BELOW;
    if (us_lhapdf_xf(&proton->member, q, x, count, xf))
        return;
    for (size_t i = 0; i < count; i++, xf += US_PARTONS)
        if (x[i] < 1)
            us_lhapdf_extrapolate(&proton->member, q, x[i], xf);
        else
            memset(xf, 0, US_PARTONS * sizeof *xf);
}
