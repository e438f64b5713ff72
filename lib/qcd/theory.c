#include "qcd/theory.h"

const char *const us_heavy_quark_names[US_HEAVY_QUARKS + 1] = {"charm", "bottom", "top", NULL};

int us_theory_nf(const struct us_theory *theory, double scale)
{
    if (theory->fixed_nf != US_VARIABLE_NF)
        return theory->fixed_nf;
    int heavy = 0;
    while (heavy < US_HEAVY_QUARKS && scale > theory->masses[heavy])
        heavy++;
    return US_LIGHT_QUARKS + heavy;
}

size_t us_theory_input_count(const struct us_theory *theory)
{
    const int nf = us_theory_nf(theory, theory->q0);
    if (nf == 0)
        return US_INPUT_UV;
    if (nf < US_LIGHT_QUARKS)
        return US_INPUT_S;
    if (nf == US_LIGHT_QUARKS)
        return US_INPUT_C;
    return nf >= US_BOTTOM && theory->bottom_input ? US_INPUTS : US_INPUT_B;
}
