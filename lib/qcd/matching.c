#include "qcd/matching.h"

#include "math/arithmetic.h"

/* Buza, Matiounine, Smith and van Neerven, hep-ph/9612398, appendix B, at the pole mass. A_Hg is
 * the parametrisation of Vogt, hep-ph/0408244; the others are exact. */
static const struct us_formula_term terms[] = {
    {US_NS, 0, 2.0 / 3 * US_CF_TR, US_L0_2_POLE, US_P_QQ},
    {US_NS, 0, 20.0 / 9 * US_CF_TR, US_L0_POLE, US_P_QQ},
    {US_NS, 0, 8.0 / 3 * US_CF_TR, US_L0, {0, 1, -1}},
    {US_NS, 0, US_CF_TR / 27, US_ONE, {0, 44, -268}},
    {US_NS, 0, US_CF_TR / 27, US_POLE, {0, 224}},
    {US_NS, 0, US_CF_TR, US_DELTA, {0, 73.0 / 18 + 40.0 / 9 * US_ZETA2 - 8.0 / 3 * US_ZETA3}},

    {US_GQ, 0, 4.0 / 3 * US_CF_TR, US_L1_2, {2, -2, 1}},
    {US_GQ, 0, 8.0 / 9 * US_CF_TR, US_L1, {10, -10, 8}},
    {US_GQ, 0, US_CF_TR / 27, US_ONE, {448, -448, 344}},

    {US_GG, 0, 4.0 / 3 * US_CF_TR, US_L0_3, {0, 1, 1}},
    {US_GG, 0, US_CF_TR, US_L0_2, {0, 6, 10}},
    {US_GG, 0, US_CF_TR, US_L0, {0, 32, 48}},
    {US_GG, 0, US_CF_TR, US_ONE, {-8, 80, -48, -24}},
    {US_GG, 0, 4.0 / 3 * US_CA_TR, US_L0_2, {0, 1, 1}},
    {US_GG, 0, US_CA_TR / 9, US_L0, {0, 52, 88}},
    {US_GG, 0, -4.0 / 3 * US_CA_TR, US_L1, {0, 0, 1}},
    {US_GG, 0, US_CA_TR / 27, US_ONE, {556, -628, 548, -700}},
    {US_GG, 0, US_CA_TR / 27, US_POLE, {0, 224}},
    {US_GG, 0, 10.0 / 9 * US_CA_TR - 15 * US_CF_TR, US_DELTA, {0, 1}},

    {US_PS, 0, 32 * US_CF_TR, US_NIELSEN, {0, 1, 1}},
    {US_PS, 0, 16 * US_CF_TR, US_L0_LI2, {0, 1, 1}},
    {US_PS, 0, -16 * US_ZETA2 *US_CF_TR, US_L0, {0, 1, 1}},
    {US_PS, 0, -4.0 / 3 * US_CF_TR, US_L0_3, {0, 1, 1}},
    {US_PS, 0, 8.0 / 3 * US_CF_TR, US_LI2, {4, 3, -3, -4}},
    {US_PS, 0, -8.0 / 3 * US_ZETA2 *US_CF_TR, US_ONE, {4, 3, -3, -4}},
    {US_PS, 0, US_CF_TR, US_L0_2, {0, 2, 10, 16.0 / 3}},
    {US_PS, 0, -US_CF_TR / 9, US_L0, {0, 168, 264, 448}},
    {US_PS, 0, US_CF_TR / 27, US_ONE, {-448, -36, -1116, 1600}},

    {US_QG, 0, 1, US_ONE, {-24.89, -187.8, 249.6}},
    {US_QG, 0, 1, US_L0_2_L1, {0, -146.8}},
    {US_QG, 0, 1, US_L0_3, {0, -1.556}},
    {US_QG, 0, 1, US_L0_2, {0, -3.292}},
    {US_QG, 0, 1, US_L0, {0, -93.68}},
    {US_QG, 0, 1, US_L1_3, {0, -1.111}},
    {US_QG, 0, 1, US_L1_2, {0, -0.400}},
    {US_QG, 0, 1, US_L1, {0, -2.770}},
    {US_QG, 0, 1, US_DELTA, {0, -0.006}},
};
const struct us_formula us_matching_formula = {US_TWO_LOOPS, terms, US_COUNT(terms)};

struct us_matching us_matching_of(const struct us_formula_moments *moments, double coupling)
{
    return (struct us_matching){
        .light = 1 + coupling * moments->parts[US_NS][0],
        .gq = coupling * moments->parts[US_GQ][0],
        .gg = 1 + coupling * moments->parts[US_GG][0],
        .hq = coupling / 2 * moments->parts[US_PS][0],
        .hg = coupling / 2 * moments->parts[US_QG][0],
    };
}

static double complex light_singlet(int nf, const struct us_evolution *evolution, int input)
{
    double complex singlet = 0;
    for (int id = 1; id <= nf; id++)
        singlet +=
            evolution->element[US_GLUON + id][input] + evolution->element[US_GLUON - id][input];
    return singlet;
}

static void scale_quarks(double complex factor, int nf, struct us_evolution *evolution, int input)
{
    for (int id = 1; id <= nf; id++) {
        evolution->element[US_GLUON + id][input] =
            us_cmul(factor, evolution->element[US_GLUON + id][input]);
        evolution->element[US_GLUON - id][input] =
            us_cmul(factor, evolution->element[US_GLUON - id][input]);
    }
}

void us_match_up(const struct us_matching *matching, int nf, struct us_evolution *evolution,
                 int input)
{
    const double complex singlet = light_singlet(nf, evolution, input),
                         gluon = evolution->element[US_GLUON][input];
    scale_quarks(matching->light, nf, evolution, input);
    evolution->element[US_GLUON][input] = matching->gq * singlet + matching->gg * gluon;
    evolution->element[US_GLUON + nf + 1][input] = matching->hq * singlet + matching->hg * gluon;
    evolution->element[US_GLUON - nf - 1][input] = evolution->element[US_GLUON + nf + 1][input];
}

void us_match_down(const struct us_matching *matching, int nf, struct us_evolution *evolution,
                   int input)
{
    scale_quarks(us_cinv(matching->light), nf, evolution, input);
    evolution->element[US_GLUON][input] -= matching->gq * light_singlet(nf, evolution, input);
    evolution->element[US_GLUON][input] *= us_cinv(matching->gg);
    evolution->element[US_GLUON + nf + 1][input] = evolution->element[US_GLUON - nf - 1][input] = 0;
}
