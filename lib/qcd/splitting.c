/* The splitting functions at one and two loops, exact, and the crossing functions. */
#include "qcd/formula.h"

#include "math/arithmetic.h"

/* In units of alphas / 2 pi. */
static const struct us_formula_term p0[] = {
    {US_NS, 0, US_CF, US_POLE, US_P_QQ},        {US_NS, 0, US_CF, US_DELTA, {0, 1.5}},
    {US_QG, 1, 2 * US_TR, US_ONE, US_P_QG},     {US_GQ, 0, US_CF, US_ONE, US_P_GQ},
    {US_GG, 0, 2 * US_CA, US_POLE, US_P_GG},    {US_GG, 0, US_CA, US_DELTA, {0, 11.0 / 6}},
    {US_GG, 1, US_TR, US_DELTA, {0, -2.0 / 3}},
};
const struct us_formula us_p0_formula = {2 * US_ONE_LOOP, p0, US_COUNT(p0)};

void us_p0_moments(double complex z, struct us_formula_moments *moments)
{
    const double unit = us_p0_formula.unit;
    const double complex s1 = us_harmonic_s1(z);
    const double complex below = us_cinv(z - 1);
    const double complex at = us_cinv(z);
    const double complex above = us_cinv(z + 1);
    const double complex two_above = us_cinv(z + 2);
    *moments = (struct us_formula_moments){0};
    moments->parts[US_NS][0] = unit * US_CF * (1.5 + at - above - 2 * s1);
    moments->parts[US_QG][1] = unit * 2 * US_TR * (at - 2 * above + 2 * two_above);
    moments->parts[US_GQ][0] = unit * US_CF * (2 * below - 2 * at + above);
    moments->parts[US_GG][0] = unit * 2 * US_CA * (11.0 / 12 + below - at + above - two_above - s1);
    moments->parts[US_GG][1] = unit * US_TR * -2 / 3;
}

/* Curci, Furmanski and Petronzio, Nucl. Phys. B175 (1980) 27; Furmanski and Petronzio, Phys. Lett.
 * B97 (1980) 437. In units of (alphas / 2 pi)^2. */
static const struct us_formula_term p1[] = {
    {US_NS, 0, -2 * US_CF_CF, US_L0_L1_POLE, US_P_QQ},
    {US_NS, 0, -1.5 * US_CF_CF + 11.0 / 6 * US_CF_CA, US_L0_POLE, US_P_QQ},
    {US_NS, 0, US_CF_CF, US_L0_2, {0, -0.5, -0.5}},
    {US_NS, 0, US_CF_CF, US_L0, {0, -1.5, -3.5}},
    {US_NS, 0, -5 * US_CF_CF + 20.0 / 3 * US_CF_CA, US_ONE, {0, 1, -1}},
    {US_NS, 0, US_CF_CF, US_DELTA, {0, 3.0 / 8 - 3 * US_ZETA2 + 6 * US_ZETA3}},
    {US_NS, 0, US_CF_CA / 2, US_L0_2_POLE, US_P_QQ},
    {US_NS, 0, (67.0 / 18 - US_ZETA2) * US_CF_CA, US_POLE, US_P_QQ},
    {US_NS, 0, US_CF_CA, US_L0, {0, 1, 1}},
    {US_NS, 0, US_CF_CA, US_DELTA, {0, 17.0 / 24 + 11.0 / 3 * US_ZETA2 - 3 * US_ZETA3}},
    {US_NS, 1, -2.0 / 3 * US_CF_TR, US_L0_POLE, US_P_QQ},
    {US_NS, 1, -10.0 / 9 * US_CF_TR, US_POLE, US_P_QQ},
    {US_NS, 1, -4.0 / 3 * US_CF_TR, US_ONE, {0, 1, -1}},
    {US_NS, 1, US_CF_TR, US_DELTA, {0, -1.0 / 6 - 4.0 / 3 * US_ZETA2}},

    /* A quark becomes its own antiquark. */
    {US_EVEN, 0, 2 * US_CF_CF - US_CF_CA, US_S2_FRACTION, US_P_QQ},
    {US_EVEN, 0, 2 * US_CF_CF - US_CF_CA, US_L0, {0, 1, 1}},
    {US_EVEN, 0, 2 * US_CF_CF - US_CF_CA, US_ONE, {0, 2, -2}},
    {US_ODD, 0, US_CF_CA - 2 * US_CF_CF, US_S2_FRACTION, US_P_QQ},
    {US_ODD, 0, US_CF_CA - 2 * US_CF_CF, US_L0, {0, 1, 1}},
    {US_ODD, 0, US_CF_CA - 2 * US_CF_CF, US_ONE, {0, 2, -2}},

    {US_PS, 1, 2 * US_CF_TR, US_ONE, {20.0 / 9, -2, 6, -56.0 / 9}},
    {US_PS, 1, 2 * US_CF_TR, US_L0, {0, 1, 5, 8.0 / 3}},
    {US_PS, 1, 2 * US_CF_TR, US_L0_2, {0, -1, -1}},

    {US_QG, 1, US_CF_TR, US_ONE, {0, 4, -9}},
    {US_QG, 1, US_CF_TR, US_L0, {0, -1, 4}},
    {US_QG, 1, US_CF_TR, US_L0_2, {0, -1, 2}},
    {US_QG, 1, US_CA_TR, US_ONE, {40.0 / 9, 182.0 / 9, 14.0 / 9}},
    {US_QG, 1, US_CA_TR, US_L0, {0, -38.0 / 3, 136.0 / 3}},
    {US_QG, 1, US_CA_TR, US_L0_2, {0, -2, -8}},
    {US_QG, 1, 2 * US_CA_TR, US_S2, {0, 1, 2, 2}},
    {US_QG, 1, (10 - 4 * US_ZETA2) * US_CF_TR + (2 * US_ZETA2 - 218.0 / 9) * US_CA_TR, US_ONE,
     US_P_QG},
    {US_QG, 1, 4 * US_CF_TR + 44.0 / 3 * US_CA_TR, US_L0, US_P_QG},
    {US_QG, 1, 2 * US_CF_TR - US_CA_TR, US_L0_2, US_P_QG},
    {US_QG, 1, 8 * (US_CF_TR - US_CA_TR), US_L1, {0, 0, 1, -1}},
    {US_QG, 1, 2 * (US_CF_TR - US_CA_TR), US_L1_2, US_P_QG},
    {US_QG, 1, -4 * US_CF_TR, US_L0_L1, US_P_QG},

    {US_GQ, 0, US_CF_CF, US_ONE, {0, -2.5, -3.5}},
    {US_GQ, 0, US_CF_CF, US_L0, {0, 2, 3.5}},
    {US_GQ, 0, US_CF_CF, US_L0_2, {0, -1, 0.5}},
    {US_GQ, 0, US_CF_CA, US_ONE, {0, 28.0 / 9, 65.0 / 18, 44.0 / 9}},
    {US_GQ, 0, US_CF_CA, US_L0, {0, -12, -5, -8.0 / 3}},
    {US_GQ, 0, US_CF_CA, US_L0_2, {0, 4, 1}},
    {US_GQ, 0, US_CF_CA, US_S2, {-2, -2, -1}},
    {US_GQ, 0, (0.5 - US_ZETA2) * US_CF_CA, US_ONE, US_P_GQ},
    {US_GQ, 0, US_CF_CA / 2, US_L0_2, US_P_GQ},
    {US_GQ, 0, -2 * US_CF_CA, US_L0_L1, US_P_GQ},
    {US_GQ, 0, US_CF_CA - US_CF_CF, US_L1, {0, 0, 2}},
    {US_GQ, 0, 11.0 / 3 * US_CF_CA - 3 * US_CF_CF, US_L1, US_P_GQ},
    {US_GQ, 0, US_CF_CA - US_CF_CF, US_L1_2, US_P_GQ},
    {US_GQ, 1, US_CF_TR, US_ONE, {0, 0, -4.0 / 3}},
    {US_GQ, 1, -20.0 / 9 * US_CF_TR, US_ONE, US_P_GQ},
    {US_GQ, 1, -4.0 / 3 * US_CF_TR, US_L1, US_P_GQ},

    {US_GG, 0, US_CA_CA, US_ONE, {-67.0 / 9, 13.5, -13.5, 67.0 / 9}},
    {US_GG, 0, US_CA_CA, US_L0, {0, -25.0 / 3, 11.0 / 3, -44.0 / 3}},
    {US_GG, 0, US_CA_CA, US_L0_2, {0, 4, 4}},
    {US_GG, 0, -2 * US_CA_CA, US_S2_FRACTION, {1, 2, 3, 2, 1}},
    {US_GG, 0, (67.0 / 9 - 2 * US_ZETA2) * US_CA_CA, US_POLE, US_P_GG},
    {US_GG, 0, -4 * US_CA_CA, US_L0_L1_POLE, US_P_GG},
    {US_GG, 0, US_CA_CA, US_L0_2_POLE, US_P_GG},
    {US_GG, 0, US_CA_CA, US_DELTA, {0, 8.0 / 3 + 3 * US_ZETA3}},
    {US_GG, 1, US_CF_TR, US_ONE, {4.0 / 3, -16, 8, 20.0 / 3}},
    {US_GG, 1, US_CF_TR, US_L0, {0, -6, -10}},
    {US_GG, 1, US_CF_TR, US_L0_2, {0, -2, -2}},
    {US_GG, 1, US_CA_TR, US_ONE, {-26.0 / 9, 2, -2, 26.0 / 9}},
    {US_GG, 1, -4.0 / 3 * US_CA_TR, US_L0, {0, 1, 1}},
    {US_GG, 1, -20.0 / 9 * US_CA_TR, US_POLE, US_P_GG},
    {US_GG, 1, -US_CF_TR - 4.0 / 3 * US_CA_TR, US_DELTA, {0, 1}},
};
const struct us_formula us_p1_formula = {4 * US_TWO_LOOPS, p1, US_COUNT(p1)};

/* N B of Giele, Glover and Kosower, hep-ph/9302225, in MSbar and in units of alphas / 2 pi. Their
 * N A is the one-loop splitting function. */
static const struct us_formula_term cross_b[] = {
    {US_NS, 0, US_CF, US_L1_POLE, US_P_QQ},
    {US_NS, 0, US_CF, US_ONE, {0, 1, -1}},
    {US_NS, 0, US_CF, US_DELTA, {0, 2 * US_ZETA2 - 3.5}},
    {US_QG, 1, 2 * US_TR, US_L1, US_P_QG},
    {US_QG, 1, 2 * US_TR, US_ONE, {0, 0, 2, -2}},
    {US_GQ, 0, US_CF, US_L1, US_P_GQ},
    {US_GQ, 0, US_CF, US_ONE, {0, 0, 1}},
    {US_GG, 0, 2 * US_CA, US_L1_POLE, US_P_GG},
    {US_GG, 0, US_CA, US_DELTA, {0, 2 * US_ZETA2 - 67.0 / 18}},
    {US_GG, 1, US_TR, US_DELTA, {0, 10.0 / 9}},
};
const struct us_formula us_cross_b_formula = {2 * US_ONE_LOOP, cross_b, US_COUNT(cross_b)};
