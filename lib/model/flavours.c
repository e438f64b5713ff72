#include "model/flavours.h"

const char *const us_card_flavour_names[US_CARD_FLAVOURS + 1] = {
    "g",      "uv",     "dv",     "ubar",   "dbar",   "s",         "sbar",      "c",
    "cbar",   "b",      "bbar",   "u",      "d",      "dbar+ubar", "dbar-ubar", "s+sbar",
    "s-sbar", "c+cbar", "c-cbar", "b+bbar", "b-bbar", NULL};

/* From US_WHOLE_U on. */
static const struct us_shares combinations[US_CARD_FLAVOURS - US_INPUTS] = {
    {1, {US_INPUT_UV}, {1}},
    {1, {US_INPUT_DV}, {1}},
    {2, {US_INPUT_DBAR, US_INPUT_UBAR}, {0.5, 0.5}},
    {2, {US_INPUT_DBAR, US_INPUT_UBAR}, {0.5, -0.5}},
    {2, {US_INPUT_S, US_INPUT_SBAR}, {0.5, 0.5}},
    {2, {US_INPUT_S, US_INPUT_SBAR}, {0.5, -0.5}},
    {2, {US_INPUT_C, US_INPUT_CBAR}, {0.5, 0.5}},
    {2, {US_INPUT_C, US_INPUT_CBAR}, {0.5, -0.5}},
    {2, {US_INPUT_B, US_INPUT_BBAR}, {0.5, 0.5}},
    {2, {US_INPUT_B, US_INPUT_BBAR}, {0.5, -0.5}},
};

bool us_card_flavours_read(const struct us_node *section, struct us_whole_quarks *whole,
                           us_error *error)
{
    const char *const *names = us_card_flavour_names;
    if (!us_node_keys(section, names, error))
        return false;
    for (int flavour = US_INPUTS; flavour < US_CARD_FLAVOURS; flavour++) {
        const struct us_node *node = us_node_find(section, names[flavour]);
        const struct us_shares *shares = &combinations[flavour - US_INPUTS];
        for (size_t i = 0; node && i < shares->count; i++)
            if (us_node_find(section, names[shares->inputs[i]]))
                return us_node_fail(node, error, "%s stands in place of %s; give only one of them",
                                    names[flavour], names[shares->inputs[i]]);
    }
    *whole = (struct us_whole_quarks){us_node_find(section, names[US_WHOLE_U]) != NULL,
                                      us_node_find(section, names[US_WHOLE_D]) != NULL};
    return true;
}

struct us_shares us_card_flavour_shares(int flavour, struct us_whole_quarks whole)
{
    struct us_shares shares = {1, {(enum us_input_flavour)flavour}, {1}};
    if (flavour >= US_INPUTS)
        shares = combinations[flavour - US_INPUTS];
    /* Where u is given, uv = u - ubar. */
    const size_t direct = shares.count;
    for (size_t i = 0; i < direct; i++) {
        const bool up = whole.u && shares.inputs[i] == US_INPUT_UBAR;
        if (up || (whole.d && shares.inputs[i] == US_INPUT_DBAR)) {
            shares.inputs[shares.count] = up ? US_INPUT_UV : US_INPUT_DV;
            shares.weights[shares.count++] = -shares.weights[i];
        }
    }
    return shares;
}
