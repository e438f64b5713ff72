#include "qcd/theory.h"

#include "qcd/coupling.h"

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
    return nf == US_LIGHT_QUARKS ? US_INPUT_C : US_INPUTS;
}

/* Tarasov, Vladimirov and Zharkov, Phys. Lett. B93 (1980) 429. */
double us_beta(int loop, int nf)
{
    switch (loop) {
    case 0:
        return 11 - 2.0 / 3 * nf;
    case 1:
        return 102 - 38.0 / 3 * nf;
    default:
        return 2857.0 / 2 - 5033.0 / 18 * nf + 325.0 / 54 * nf * nf;
    }
}

bool us_alphas(const struct us_theory *theory, double scale, double *alphas, us_error *error)
{
    struct us_coupling coupling = {us_theory_nf(theory, theory->alphas_scale), theory->alphas_scale,
                                   theory->alphas_value};
    const int nf = us_theory_nf(theory, scale);
    const int direction = nf > coupling.nf ? 1 : -1;
    while (coupling.nf != nf) {
        if (!us_coupling_run_to_mass(theory, &coupling, direction, error))
            return false;
        us_coupling_match(theory, &coupling, direction);
    }
    if (!us_coupling_run(theory, &coupling, scale, error))
        return false;
    *alphas = coupling.alphas;
    return true;
}
