/* The splitting functions of helicity densities, in the usual MSbar scheme (M). The non-singlet
 * ones are the unpolarised ones with q + qbar and q - qbar exchanged. */
#include "qcd/products.h"

/* The shapes of one loop; that of gg is still to be divided by 1 - x. */
/* clang-format off */
#define DELTA_QG {0, -1, 2}
#define DELTA_GQ {0, 2, -1}
#define DELTA_GG {0, 2, -3, 2}
/* clang-format on */

/* In units of alphas / 2 pi. */
static const struct us_formula_term p0[] = {
    {US_NS, 0, US_CF, US_POLE, US_P_QQ},        {US_NS, 0, US_CF, US_DELTA, {0, 1.5}},
    {US_QG, 1, 2 * US_TR, US_ONE, DELTA_QG},    {US_GQ, 0, US_CF, US_ONE, DELTA_GQ},
    {US_GG, 0, 2 * US_CA, US_POLE, DELTA_GG},   {US_GG, 0, US_CA, US_DELTA, {0, 11.0 / 6}},
    {US_GG, 1, US_TR, US_DELTA, {0, -2.0 / 3}},
};
const struct us_formula us_p0_polarised_formula = {2 * US_ONE_LOOP, p0, US_COUNT(p0)};

/* Mertig and van Neerven, hep-ph/9506451; Vogelsang, hep-ph/9603366. In units of (alphas / 2 pi)^2.
 */
static const struct us_formula_term p1[] = {
    {US_PS, 1, 2 * US_CF_TR, US_ONE, {0, 1, -1}},
    {US_PS, 1, 2 * US_CF_TR, US_L0, {0, -1, 3}},
    {US_PS, 1, 2 * US_CF_TR, US_L0_2, {0, -1, -1}},

    {US_QG, 1, US_CF_TR, US_ONE, {0, -22, 27}},
    {US_QG, 1, US_CF_TR, US_L0, {0, -9}},
    {US_QG, 1, US_CF_TR, US_L0_2, DELTA_QG},
    {US_QG, 1, -4 * US_CF_TR, US_L0_L1, DELTA_QG},
    {US_QG, 1, US_CA_TR, US_ONE, {0, 24, -22}},
    {US_QG, 1, US_CA_TR, US_L0, {0, 2, 16}},
    {US_QG, 1, -3 * US_CA_TR, US_L0_2, {0, 1, 2}},
    {US_QG, 1, 2 * US_CA_TR, US_S2, {0, 1, 2}},
    {US_QG, 1, (2 * US_CA_TR - 4 * US_CF_TR) * US_ZETA2, US_ONE, DELTA_QG},
    {US_QG, 1, 8 * (US_CF_TR - US_CA_TR), US_L1, {0, 1, -1}},
    {US_QG, 1, 2 * (US_CF_TR - US_CA_TR), US_L1_2, DELTA_QG},

    {US_GQ, 0, US_CF_CF, US_ONE, {0, -8.5, 4}},
    {US_GQ, 0, US_CF_CF, US_L0, {0, -2, 0.5}},
    {US_GQ, 0, US_CF_CF / 2, US_L0_2, DELTA_GQ},
    {US_GQ, 0, US_CF_CF, US_L1, {0, -2, -1}},
    {US_GQ, 0, US_CF_CA / 9, US_ONE, {0, 41, 35}},
    {US_GQ, 0, -US_ZETA2 *US_CF_CA, US_ONE, DELTA_GQ},
    {US_GQ, 0, US_CF_CA, US_L0, {0, 4, -13}},
    {US_GQ, 0, 1.5 * US_CF_CA, US_L0_2, {0, 2, 1}},
    {US_GQ, 0, -US_CF_CA, US_S2, {0, 2, 1}},
    {US_GQ, 0, US_CF_CA / 3, US_L1, {0, 10, 1}},
    {US_GQ, 0, -2 * US_CF_CA, US_L0_L1, DELTA_GQ},
    {US_GQ, 0, US_CF_CA - US_CF_CF, US_L1_2, DELTA_GQ},
    {US_GQ, 1, -4.0 / 9 * US_CF_TR, US_ONE, {0, 4, 1}},
    {US_GQ, 1, -4.0 / 3 * US_CF_TR, US_L1, DELTA_GQ},

    {US_GG, 0, -9.5 * US_CA_CA, US_ONE, {0, 1, -1}},
    {US_GG, 0, US_CA_CA / 3, US_L0, {0, 29, -67}},
    {US_GG, 0, US_CA_CA, US_L0_2, {0, 4, 4}},
    {US_GG, 0, -2 * US_CA_CA, US_S2_FRACTION, {0, 2, 3, 2}},
    {US_GG, 0, (67.0 / 9 - 2 * US_ZETA2) * US_CA_CA, US_POLE, DELTA_GG},
    {US_GG, 0, -4 * US_CA_CA, US_L0_L1_POLE, DELTA_GG},
    {US_GG, 0, US_CA_CA, US_L0_2_POLE, DELTA_GG},
    {US_GG, 0, US_CA_CA, US_DELTA, {0, 8.0 / 3 + 3 * US_ZETA3}},
    {US_GG, 1, -10 * US_CF_TR - 4 * US_CA_TR, US_ONE, {0, 1, -1}},
    {US_GG, 1, US_CF_TR, US_L0, {0, -10, 2}},
    {US_GG, 1, US_CF_TR, US_L0_2, {0, -2, -2}},
    {US_GG, 1, -4.0 / 3 * US_CA_TR, US_L0, {0, 1, 1}},
    {US_GG, 1, -20.0 / 9 * US_CA_TR, US_POLE, DELTA_GG},
    {US_GG, 1, -US_CF_TR - 4.0 / 3 * US_CA_TR, US_DELTA, {0, 1}},
};
const struct us_formula us_p1_polarised_formula = {4 * US_TWO_LOOPS, p1, US_COUNT(p1)};

static const struct us_product non_singlet_p1[] = {
    US_TAKE(p1, US_NS, US_NS, 0),
    US_TAKE(p1, US_NS, US_NS, 1),
    US_TAKE(p1, US_ODD, US_EVEN, 0),
    US_TAKE(p1, US_EVEN, US_ODD, 0),
};
const struct us_products us_p1_polarised = {non_singlet_p1, US_COUNT(non_singlet_p1)};

/* The parametrisations of Moch, Vermaseren and Vogt: arXiv:1506.04517, eqs. 23 and 24, for the
 * valence term, and arXiv:1409.5131, eqs. 4.9 to 4.12. In units of (alphas / 4 pi)^3. */
static const struct us_formula_term p2[] = {
    {US_SEA, 1, 1, US_ONE, US_TIMES_1MX(0, 179.1, 117.8, -385.5, 75.94)},
    {US_SEA, 1, 1, US_L0_2, US_TIMES_1MX(0, -42.97, 8.818, 0, 0)},
    {US_SEA, 1, 1, US_L0, US_TIMES_1MX(0, -29.29, 460.8, 0, 0)},
    {US_SEA, 1, 2.681, US_L1, {0, 1, -1}},

    {US_PS, 1, 1, US_ONE, US_TIMES_1MX(0, -1362.6, 1617.4, -674.8, 167.41)},
    {US_PS, 1, -344.0 / 27, US_L0_4, {0, 1, -1}},
    {US_PS, 1, 1, US_L0_3, US_TIMES_1MX(0, -90.9198, -81.50, 0, 0)},
    {US_PS, 1, 1, US_L0_2, US_TIMES_1MX(0, -368.6, 349.9, 0, 0)},
    {US_PS, 1, -739.0, US_L0, {0, 1, -1}},
    {US_PS, 1, -6.541, US_L1_3, {0, 1, -1}},
    {US_PS, 1, -12.61, US_L1_2, {0, 1, -1}},
    {US_PS, 1, -204.76, US_L1, {0, 1, -1}},
    {US_PS, 1, 232.57, US_L0_L1, {0, 1, -1}},
    {US_PS, 2, 1, US_ONE, US_TIMES_1MX(0, 49.13, -30.77, -4.307, -0.5094)},
    {US_PS, 2, 1, US_L0_3, US_TIMES_1MX(0, 1.1741, -0.8253, 0, 0)},
    {US_PS, 2, 1, US_L0_2, US_TIMES_1MX(0, 13.287, 10.657, 0, 0)},
    {US_PS, 2, 45.482, US_L0, {0, 1, -1}},
    {US_PS, 2, 1.7805, US_L1_2, {0, 1, -1}},
    {US_PS, 2, 9.517, US_L1, {0, 1, -1}},

    {US_QG, 1, 1, US_ONE, {0, -2972.4, 4672, -1221.6, -18.0}},
    {US_QG, 1, 1, US_L0_4, {0, -151.0 / 3}},
    {US_QG, 1, 1, US_L0_3, {0, -385.64, -73.30}},
    {US_QG, 1, 1, US_L0_2, {0, -894.8, 1145.3}},
    {US_QG, 1, 1, US_L0, {0, -1461.2}},
    {US_QG, 1, 1, US_L1_4, {0, 3.784}},
    {US_QG, 1, 1, US_L1_3, {0, -5.30}},
    {US_QG, 1, 1, US_L1_2, {0, -90.26}},
    {US_QG, 1, 1, US_L1, {0, 278.32}},
    {US_QG, 1, 1, US_L0_L1, {0, 825.4}},
    {US_QG, 2, 1, US_ONE, {0, 499.65, -432.18, -141.63, -11.34}},
    {US_QG, 2, 1, US_L0_4, {0, 16.0 / 9}},
    {US_QG, 2, 1, US_L0_3, {0, 30.739, 10.186}},
    {US_QG, 2, 1, US_L0_2, {0, 196.96, 179.1}},
    {US_QG, 2, 1, US_L0, {0, 526.3}},
    {US_QG, 2, 1, US_L1_3, {0, 0.7374}},
    {US_QG, 2, 1, US_L1_2, {0, 7.32}},
    {US_QG, 2, 1, US_L1, {0, -6.256}},
    {US_QG, 2, 1, US_L0_L1, {0, -47.30}},

    {US_GQ, 0, 1, US_ONE, {0, 6159, -3825.9, 1942, -742.1}},
    {US_GQ, 0, 1, US_L0_4, {0, 11512.0 / 81}},
    {US_GQ, 0, 1, US_L0_3, {0, 888.003, 175.1}},
    {US_GQ, 0, 1, US_L0_2, {0, 2140, -850.7}},
    {US_GQ, 0, 1, US_L0, {0, 4046.6}},
    {US_GQ, 0, 1, US_L1_4, {0, 5.143}},
    {US_GQ, 0, 1, US_L1_3, {0, 59.3}},
    {US_GQ, 0, 1, US_L1_2, {0, 451.55}},
    {US_GQ, 0, 1, US_L1, {0, 1843.7}},
    {US_GQ, 0, 1, US_L0_L1, {0, -1424.8}},
    {US_GQ, 1, 1, US_ONE, {0, -301.07, -296.0, 406.13, -101.62}},
    {US_GQ, 1, 1, US_L0_4, {0, -128.0 / 27}},
    {US_GQ, 1, 1, US_L0_3, {0, -39.3872, -30.023}},
    {US_GQ, 1, 1, US_L0_2, {0, -202.46, -126.53}},
    {US_GQ, 1, 1, US_L0, {0, -308.98}},
    {US_GQ, 1, 1, US_L1_3, {0, -4.963}},
    {US_GQ, 1, 1, US_L1_2, {0, -47.86}},
    {US_GQ, 1, 1, US_L1, {0, -171.78}},
    {US_GQ, 1, 1, US_L0_L1, {0, -16.18}},
    {US_GQ, 2, 16.0 / 27, US_ONE, {0, -12, 10}},
    {US_GQ, 2, 16.0 / 27, US_L1, {0, 8, 2}},
    {US_GQ, 2, 16.0 / 27, US_L1_2, {0, 6, -3}},

    {US_GG, 0, 1, US_POLE, {0, 2643.521}},
    {US_GG, 0, 1, US_ONE, {0, 30988, -39925, 13447, -4576}},
    {US_GG, 0, 1, US_L0_4, {0, 504}},
    {US_GG, 0, 1, US_L0_3, {0, 3777.5, 1167}},
    {US_GG, 0, 1, US_L0_2, {0, 10902, -863}},
    {US_GG, 0, 1, US_L0, {0, 23091}},
    {US_GG, 0, 1, US_L1, {0, 3801 - 13247, 13247}},
    {US_GG, 0, 1, US_L0_L1, {0, -12292}},
    {US_GG, 0, 1, US_DELTA, {0, 4425.448 + 2.314}},
    {US_GG, 1, 1, US_POLE, {0, -412.172}},
    {US_GG, 1, 1, US_ONE, {0, -1173.5, 2648.6, -2160.8, 1251.7}},
    {US_GG, 1, 1, US_L0_4, {0, -766.0 / 27}},
    {US_GG, 1, 1, US_L0_3, {0, -357.798, 131}},
    {US_GG, 1, 1, US_L0_2, {0, -1877.2, 613.1}},
    {US_GG, 1, 1, US_L0, {0, -3524}},
    {US_GG, 1, 1, US_L1, {0, -295.7 - 6746, 6746}},
    {US_GG, 1, 1, US_L0_L1, {0, -7932}},
    {US_GG, 1, 1, US_DELTA, {0, -528.720 + 0.184}},
    {US_GG, 2, 1, US_POLE, {0, -16.0 / 9}},
    {US_GG, 2, 1, US_ONE, {0, -16.606, 32.905, -18.30, 2.637}},
    {US_GG, 2, 1, US_L0_3, {0, -1.1809}},
    {US_GG, 2, 1, US_L0_2, {0, -6.679, 15.764}},
    {US_GG, 2, 1, US_L0, {0, -13.29}},
    {US_GG, 2, 1, US_L1, {0, -0.210}},
    {US_GG, 2, 1, US_L0_L1, {0, -16.944}},
    {US_GG, 2, 1, US_DELTA, {0, 6.4630 - 0.0023}},
};
const struct us_formula us_p2_polarised_formula = {US_THREE_LOOPS, p2, US_COUNT(p2)};

static const struct us_product non_singlet_p2[] = {
    US_TAKE(p2, US_NS, US_NS, 0),    US_TAKE(p2, US_NS, US_NS, 1),
    US_TAKE(p2, US_NS, US_NS, 2),    US_TAKE(p2, US_ODD, US_EVEN, 0),
    US_TAKE(p2, US_ODD, US_EVEN, 1), US_TAKE(p2, US_EVEN, US_ODD, 0),
    US_TAKE(p2, US_EVEN, US_ODD, 1),
};
const struct us_products us_p2_polarised = {non_singlet_p2, US_COUNT(non_singlet_p2)};
