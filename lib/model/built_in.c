#include "model/built_in.h"

#define LES_HOUCHES_THEORY                                 \
    "  q0: 1.4142135623730951\n"                           \
    "  alphas: {value: 0.35, scale: 1.4142135623730951}\n" \
    "  masses: {charm: 1.4142135623730951, bottom: 4.5}\n"

/* Each goes on from the kind and the order. */
static const char *const CARDS[US_KINDS] = {
    /* The benchmark input of Giele et al., hep-ph/0204316. */
    [US_UNPOLARISED] =
        LES_HOUCHES_THEORY "pdf:\n"
                           "  g: [{norm: 1.7, a: -0.1, b: 5}]\n"
                           "  uv: [{norm: 5.1072, a: 0.8, b: 3}]\n"
                           "  dv: [{norm: 3.06432, a: 0.8, b: 4}]\n"
                           "  ubar: [{norm: 0.1939875, a: -0.1, b: 7}]\n"
                           "  dbar: [{norm: 0.1939875, a: -0.1, b: 6}]\n"
                           "  s: [{norm: 0.0387975, a: -0.1, b: 6, poly: {0: 2, 1: -1}}]\n"
                           "  sbar: [{norm: 0.0387975, a: -0.1, b: 6, poly: {0: 2, 1: -1}}]\n",
    /* That of Dittmar et al., hep-ph/0511119. */
    [US_POLARISED] = LES_HOUCHES_THEORY "pdf:\n"
                                        "  g: [{norm: 1.5, a: 0.5, b: 5}]\n"
                                        "  uv: [{norm: 1.3, a: 0.7, b: 3, poly: {0: 1, 1: 3}}]\n"
                                        "  dv: [{norm: -0.5, a: 0.7, b: 4, poly: {0: 1, 1: 4}}]\n"
                                        "  dbar+ubar: [{norm: -0.1, a: 0.3, b: 7}]\n"
                                        "  s+sbar: [{norm: -0.05, a: 0.3, b: 7}]\n",
    /* Round numbers near the functions of a positive pion. */
    [US_FRAGMENTATION] = "  q0: 5\n"
                         "  alphas: {value: 0.118, scale: 91.1876}\n"
                         "  masses: {charm: 1.51, bottom: 4.92}\n"
                         "pdf:\n"
                         "  g: [{norm: 1.2, a: 0, b: 3}]\n"
                         "  u: [{norm: 0.6, a: -0.1, b: 1.5}]\n"
                         "  dbar: [{norm: 0.6, a: -0.1, b: 1.5}]\n"
                         "  d: [{norm: 0.6, a: -0.1, b: 3}]\n"
                         "  ubar: [{norm: 0.6, a: -0.1, b: 3}]\n"
                         "  s+sbar: [{norm: 1.2, a: -0.1, b: 3}]\n"
                         "  c+cbar: [{norm: 2, a: 0, b: 4}]\n"
                         "  b+bbar: [{norm: 2, a: -0.2, b: 6}]\n",
};

us_model *us_model_built_in(enum us_kind_name kind, enum us_order order, us_error *error)
{
    struct us_text yaml = {0};
    us_text_printf(&yaml, "theory:\n  kind: %s\n  order: %s\n%s", us_kind_names[kind],
                   us_order_names[kind == US_FRAGMENTATION ? US_LO : order], CARDS[kind]);
    us_model *model =
        us_text_ok(&yaml, error) ? us_model_parse(us_text_string(&yaml), error) : NULL;
    us_text_free(&yaml);
    return model;
}

bool us_kind_check(enum us_kind_name of_events, const struct us_theory *theory, const char *name,
                   us_error *error)
{
    return theory->kind == of_events ||
           us_fail(error, "the events are for %s (kind: %s), but %s holds %s (kind: %s)",
                   us_kinds[of_events].plural, us_kind_names[of_events], name,
                   us_kinds[theory->kind].plural, us_kind_names[theory->kind]);
}

us_model *us_model_for_kind(const us_model *model, enum us_kind_name kind, us_error *error)
{
    if (!model)
        return us_model_built_in(kind, US_NLO, error);
    return us_kind_check(kind, us_model_theory(model), "the model", error)
               ? us_model_resolve(model, error)
               : NULL;
}
