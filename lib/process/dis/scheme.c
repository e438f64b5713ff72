#include "process/dis/scheme.h"

#include "model/expression.h"
#include "model/model.h"

/* In GeV; a quark of this mass is as good as absent. */
static const double HEAVIEST = 1e10;
static const char *const SCHEMES[] = {"zero-mass", "ffn", "fonll-a", "fonll-b", "fonll-c", NULL};

/* As in a model card, a mass may be arithmetic, such as sqrt(2). */
static bool read_masses(const struct us_node *map, struct us_pool *pool,
                        double masses[US_MASSIVE_QUARKS], us_error *error)
{
    static const char *const keys[] = {"charm", "bottom", NULL}, *const no_names[] = {NULL};
    if (us_node_find(map, "top"))
        return us_node_fail(us_node_find(map, "top"), error,
                            "only charm and bottom are massive in DIS; give the mass of top in the "
                            "model card alone");
    if (!us_node_keys(map, keys, error))
        return false;
    for (int quark = 0; quark < US_MASSIVE_QUARKS; quark++) {
        const struct us_node *node = us_node_require(map, keys[quark], error);
        struct us_expression expression;
        if (!node || !us_expression_read(node, no_names, pool, &expression, error))
            return false;
        masses[quark] = us_expression_value(&expression, NULL);
        if (!(masses[quark] >= US_LOWEST_SCALE && masses[quark] <= HEAVIEST))
            return us_node_fail(node, error,
                                "the %s mass is %g; give a pole mass from %g to %g GeV",
                                keys[quark], masses[quark], US_LOWEST_SCALE, HEAVIEST);
    }
    return masses[1] > masses[0] ||
           us_node_fail(map, error, "the bottom mass must lie above the charm mass");
}

/* A FONLL scheme is defined at one order. Its Born term alone may serve as a pilot. */
static bool read_evolution(const struct us_node *node, enum us_dis_scheme scheme,
                           enum us_order order, enum us_order *evolution, us_error *error)
{
    *evolution = us_dis_is_fonll(scheme) ? order : US_LO;
    const enum us_order own = scheme == US_DIS_FONLL_C ? US_NNLO : US_NLO;
    return *evolution == US_LO || order == own ||
           us_node_fail(node, error, "%s goes with 'order: %s', but the order is %s%s",
                        SCHEMES[scheme], us_order_names[own], us_order_names[order],
                        own == US_NLO ? "; the scheme at nnlo is fonll-c" : "");
}

static bool check_agreement(const struct us_point_set *set, const struct us_stream_masses *masses,
                            int nf, const struct us_event_header *header, us_error *error)
{
    if (header->nf != nf)
        return us_node_fail(us_set_key(set, "scheme"), error,
                            "ffn and FONLL need different models; put them in separate cards");
    for (int quark = 0; quark < US_MASSIVE_QUARKS; quark++)
        if (masses->values[quark] != header->masses.values[quark])
            return us_node_fail(us_set_key(set, "masses"), error,
                                "the %s mass is %.10g, but an earlier set has %.10g; a stream has "
                                "one pair of masses, so split the card",
                                us_heavy_quark_names[quark], masses->values[quark],
                                header->masses.values[quark]);
    return true;
}

bool us_dis_scheme_read(const struct us_point_set *set, const struct us_request *request,
                        struct us_dis_point *kind, struct us_event_header *header, us_error *error)
{
    const struct us_node *node = us_set_key(set, "scheme");
    const struct us_node *given = us_set_key(set, "masses");
    int scheme = US_DIS_ZERO_MASS;
    struct us_stream_masses masses = {0};
    kind->damping = true;
    if (!us_set_choice(set, "scheme", SCHEMES, &scheme, error) ||
        !us_node_optional_flag(us_set_holder(set, "damping"), "damping", &kind->damping, error) ||
        (given && !read_masses(given, request->pool, masses.values, error)))
        return false;
    kind->scheme = (enum us_dis_scheme)scheme;
    if (given && !node)
        us_notice(error,
                  "%s:%zu: warning: this set has masses but no scheme, so it is computed without "
                  "them; name its scheme, even if that is zero-mass",
                  set->node->file, set->node->line);
    if (scheme == US_DIS_ZERO_MASS)
        return true;
    if (!given)
        return us_node_fail(node, error,
                            "the scheme %s needs the pole masses, as in "
                            "'masses: {charm: 1.43, bottom: 4.5}'",
                            SCHEMES[scheme]);
    const int nf = scheme == US_DIS_FFN ? US_LIGHT_QUARKS : US_VARIABLE_NF;
    if (!read_evolution(node, kind->scheme, request->order, &masses.evolution, error) ||
        (us_has_masses(header) && !check_agreement(set, &masses, nf, header, error)))
        return false;
    header->masses = masses;
    header->nf = nf;
    return true;
}
