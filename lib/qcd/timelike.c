/* The splitting functions of fragmentation functions at one and two loops, exact, and their
 * matching at a quark mass. */
#include "qcd/products.h"

/* In units of alphas / 2 pi. */
static const struct us_formula_term p0[] = {
    {US_NS, 0, US_CF, US_POLE, US_P_QQ},        {US_NS, 0, US_CF, US_DELTA, {0, 1.5}},
    {US_QG, 1, 2 * US_CF, US_ONE, US_P_GQ},     {US_GQ, 0, US_TR, US_ONE, US_P_QG},
    {US_GG, 0, 2 * US_CA, US_POLE, US_P_GG},    {US_GG, 0, US_CA, US_DELTA, {0, 11.0 / 6}},
    {US_GG, 1, US_TR, US_DELTA, {0, -2.0 / 3}},
};
const struct us_formula us_p0_timelike_formula = {2 * US_ONE_LOOP, p0, US_COUNT(p0)};

/* Curci, Furmanski and Petronzio, Nucl. Phys. B175 (1980) 27; Furmanski and Petronzio, Phys. Lett.
 * B97 (1980) 437. In units of (alphas / 2 pi)^2. The non-singlet terms are only the difference from
 * the space-like ones. */
static const struct us_formula_term p1[] = {
    {US_NS, 0, 4 * US_CF_CF, US_L0_L1_POLE, US_P_QQ},
    {US_NS, 0, 3 * US_CF_CF, US_L0_POLE, US_P_QQ},
    {US_NS, 0, -2 * US_CF_CF, US_L0_2_POLE, US_P_QQ},
    {US_NS, 0, US_CF_CF, US_L0_2, {0, 1, 1}},
    {US_NS, 0, US_CF_CF, US_L0, {0, -2, 2}},

    {US_PS, 1, 2 * US_CF_TR, US_ONE, {-20.0 / 9, -8, 4, 56.0 / 9}},
    {US_PS, 1, 2 * US_CF_TR, US_L0, {0, -5, -9, -8.0 / 3}},
    {US_PS, 1, 2 * US_CF_TR, US_L0_2, {0, 1, 1}},

    {US_QG, 1, US_CF_CF, US_ONE, {0, -1, 9}},
    {US_QG, 1, US_CF_CF, US_L0, {0, -16, 1}},
    {US_QG, 1, US_CF_CF, US_L0_2, {0, 2, -1}},
    {US_QG, 1, US_CF_CA, US_ONE, {0, 124.0 / 9, -35.0 / 9, -88.0 / 9}},
    {US_QG, 1, US_CF_CA, US_L0, {0, 4, 24, 16.0 / 3}},
    {US_QG, 1, US_CF_CA, US_L0_2, {0, -8, -2}},
    {US_QG, 1, 2 * US_CF_CA, US_S2, {-2, -2, -1}},
    {US_QG, 1, 4 * (US_CF_CF - US_CF_CA), US_L1, {0, 0, 1}},
    {US_QG, 1, (14 * US_ZETA2 + 17.0 / 9) * US_CF_CA - 16 * US_ZETA2 *US_CF_CF, US_ONE, US_P_GQ},
    {US_QG, 1, -6 * US_CF_CA, US_L0, US_P_GQ},
    {US_QG, 1, -3 * US_CF_CA, US_L0_2, US_P_GQ},
    {US_QG, 1, 8 * US_CF_CF - 4 * US_CF_CA, US_L0_L1, US_P_GQ},
    {US_QG, 1, 2 * (US_CF_CF - US_CF_CA), US_L1_2, US_P_GQ},
    {US_QG, 1, 16 * (US_CF_CF - US_CF_CA), US_LI2, US_P_GQ},

    {US_GQ, 0, US_CF_TR, US_ONE, {0, -1, 1.5}},
    {US_GQ, 0, US_CF_TR, US_L0, {0, -3.5, 4}},
    {US_GQ, 0, US_CF_TR, US_L0_2, {0, 0.5, -1}},
    {US_GQ, 0, US_CA_TR, US_ONE, {-20.0 / 9, -76.0 / 9, 83.0 / 9}},
    {US_GQ, 0, US_CA_TR, US_L0, {0, -2.0 / 3, -38.0 / 3}},
    {US_GQ, 0, US_CA_TR, US_L0_2, {0, 1, 4}},
    {US_GQ, 0, US_CA_TR, US_S2, {0, 1, 2, 2}},
    {US_GQ, 0, 2 * (US_CA_TR - US_CF_TR), US_L1, {0, 1}},
    {US_GQ, 0, (6 * US_ZETA2 - 5) * US_CF_TR + (89.0 / 9 - 7 * US_ZETA2) * US_CA_TR, US_ONE,
     US_P_QG},
    {US_GQ, 0, US_CF_TR - 2.0 / 3 * US_CA_TR, US_L0, US_P_QG},
    {US_GQ, 0, -US_CF_TR - US_CA_TR / 2, US_L0_2, US_P_QG},
    {US_GQ, 0, 5.0 / 3 * US_CA_TR - US_CF_TR, US_L1, US_P_QG},
    {US_GQ, 0, US_CA_TR - US_CF_TR, US_L1_2, US_P_QG},
    {US_GQ, 0, 4 * US_CA_TR - 2 * US_CF_TR, US_L0_L1, US_P_QG},
    {US_GQ, 0, 8 * (US_CA_TR - US_CF_TR), US_LI2, US_P_QG},
    {US_GQ, 1, -4.0 / 3 * US_TR *US_TR, US_ONE, {0, 1}},
    {US_GQ, 1, -8.0 / 9 * US_TR *US_TR, US_ONE, US_P_QG},
    {US_GQ, 1, -4.0 / 3 * US_TR *US_TR, US_L0, US_P_QG},
    {US_GQ, 1, -4.0 / 3 * US_TR *US_TR, US_L1, US_P_QG},

    {US_GG, 0, US_CA_CA, US_ONE, {-67.0 / 9, 13.5, -13.5, 67.0 / 9}},
    {US_GG, 0, US_CA_CA, US_L0, {-44.0 / 3, 11.0 / 3, -25.0 / 3}},
    {US_GG, 0, US_CA_CA, US_L0_2, {0, -4, -4}},
    {US_GG, 0, -2 * US_CA_CA, US_S2_FRACTION, {1, 2, 3, 2, 1}},
    {US_GG, 0, (67.0 / 9 - 2 * US_ZETA2) * US_CA_CA, US_POLE, US_P_GG},
    {US_GG, 0, 22.0 / 3 * US_CA_CA, US_L0_POLE, US_P_GG},
    {US_GG, 0, 4 * US_CA_CA, US_L0_L1_POLE, US_P_GG},
    {US_GG, 0, -3 * US_CA_CA, US_L0_2_POLE, US_P_GG},
    {US_GG, 0, US_CA_CA, US_DELTA, {0, 8.0 / 3 + 3 * US_ZETA3}},
    {US_GG, 1, US_CF_TR, US_ONE, {92.0 / 9, -4, 12, -164.0 / 9}},
    {US_GG, 1, US_CF_TR, US_L0, {16.0 / 3, 10, 14, 16.0 / 3}},
    {US_GG, 1, US_CF_TR, US_L0_2, {0, 2, 2}},
    {US_GG, 1, US_CA_TR, US_ONE, {-26.0 / 9, 2, -2, 26.0 / 9}},
    {US_GG, 1, -4.0 / 3 * US_CA_TR, US_L0, {0, 1, 1}},
    {US_GG, 1, -20.0 / 9 * US_CA_TR, US_POLE, US_P_GG},
    {US_GG, 1, -8.0 / 3 * US_CA_TR, US_L0_POLE, US_P_GG},
    {US_GG, 1, -US_CF_TR - 4.0 / 3 * US_CA_TR, US_DELTA, {0, 1}},
};
const struct us_formula us_p1_timelike_formula = {4 * US_TWO_LOOPS, p1, US_COUNT(p1)};

static const struct us_product spacelike[] = {
    US_TAKE(p1, US_NS, US_NS, 0),
    US_TAKE(p1, US_NS, US_NS, 1),
    US_TAKE(p1, US_EVEN, US_EVEN, 0),
    US_TAKE(p1, US_ODD, US_ODD, 0),
};
const struct us_products us_p1_timelike = {spacelike, US_COUNT(spacelike)};

/* Cacciari, Nason and Oleari, hep-ph/0504192, eq. 15, at the mass and in units of alphas / 2 pi.
 * The 2 is for the quark and its antiquark: away from the mass the -1 comes with ln(mu^2 / m^2),
 * which must give each of them the evolution at one loop. */
static const struct us_formula_term matching[] = {
    {US_QG, 0, -2 * US_CF, US_ONE, US_P_GQ},
    {US_QG, 0, -4 * US_CF, US_L0, US_P_GQ},
};
const struct us_formula us_matching_timelike_formula = {2 * US_ONE_LOOP, matching,
                                                        US_COUNT(matching)};
