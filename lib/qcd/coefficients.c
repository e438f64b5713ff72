/* The coefficient functions of massless deep-inelastic scattering, in MSbar at muf = mur = Q, for
 * F2 / x, FL / x and F3. The tables are in powers of alphas / 4 pi. */
#include "qcd/formula.h"

/* One loop: Bardeen, Buras, Duke and Muta, Phys. Rev. D18 (1978) 3998. F2 and F3 share the terms
 * that are singular at x = 1. */
/* clang-format off */
#define SOFT_ONE_LOOP \
    {US_NS, 0, 2 * US_CF, US_L1_POLE, US_P_QQ}, \
    {US_NS, 0, -2 * US_CF, US_L0_POLE, US_P_QQ}, \
    {US_NS, 0, US_CF, US_POLE, {0, -3}}, \
    {US_NS, 0, US_CF, US_DELTA, {0, -9 - 4 * US_ZETA2}}
/* clang-format on */

static const struct us_formula_term f2_nlo[] = {
    SOFT_ONE_LOOP,
    {US_NS, 0, US_CF, US_ONE, {0, 6, 4}},
    {US_QG, 1, 4 * US_TR, US_L1, US_P_QG},
    {US_QG, 1, -4 * US_TR, US_L0, US_P_QG},
    {US_QG, 1, 4 * US_TR, US_ONE, {0, -1, 8, -8}},
};
const struct us_formula us_f2_nlo_formula = {US_ONE_LOOP, f2_nlo, US_COUNT(f2_nlo)};

static const struct us_formula_term fl_nlo[] = {
    {US_NS, 0, 4 * US_CF, US_ONE, {0, 0, 1}},
    {US_QG, 1, 16 * US_TR, US_ONE, {0, 0, 1, -1}},
};
const struct us_formula us_fl_nlo_formula = {US_ONE_LOOP, fl_nlo, US_COUNT(fl_nlo)};

static const struct us_formula_term f3_nlo[] = {
    SOFT_ONE_LOOP,
    {US_NS, 0, US_CF, US_ONE, {0, 4, 2}},
};
const struct us_formula us_f3_nlo_formula = {US_ONE_LOOP, f3_nlo, US_COUNT(f3_nlo)};

/* Two loops: the parametrisations of van Neerven and Vogt, hep-ph/9907472 (non-singlet) and
 * hep-ph/0006154 (singlet), good to a few per mille, with their adjusted delta(1-x) terms. */
/* clang-format off */
#define SOFT_TWO_LOOPS \
    {US_NS, 0, 1, US_L1_3_POLE, {0, 14.2222}}, \
    {US_NS, 0, 1, US_L1_2_POLE, {0, -61.3333}}, \
    {US_NS, 0, 1, US_L1_POLE, {0, -31.105}}, \
    {US_NS, 0, 1, US_POLE, {0, 188.64}}, \
    {US_NS, 0, 1, US_DELTA, {0, -338.531}}, \
    {US_NS, 1, 1, US_L1_2_POLE, {0, 1.77778}}, \
    {US_NS, 1, 1, US_L1_POLE, {0, -8.5926}}, \
    {US_NS, 1, 1, US_POLE, {0, 6.3489}}, \
    {US_NS, 1, 1, US_DELTA, {0, 46.844}}
/* clang-format on */

static const struct us_formula_term f2_nnlo[] = {
    SOFT_TWO_LOOPS,
    {US_NS, 0, 1, US_L1_3, {0, -17.19}},
    {US_NS, 0, 1, US_L1_2, {0, 71.08}},
    {US_NS, 1, 1, US_ONE, {0, -5.691, -37.91}},
    {US_NS, 1, 1, US_L0_2, {0, 2.244}},
    {US_NS, 1, 1, US_L0, {0, 5.770}},
    {US_NS, 1, 1, US_L1_2, {0, -1.707}},
    {US_NS, 1, 1, US_L1, {0, 22.95}},
    {US_NS, 1, 1, US_L0_2_L1, {0, 3.036}},
    {US_NS, 1, 1, US_L0_L1, {0, 17.97}},
    {US_NS, 1, 1, US_DELTA, {0, -0.0035}},

    {US_EVEN, 0, 1, US_ONE, {0, -69.59, -1008}},
    {US_EVEN, 0, 1, US_L0_3, {0, -2.835}},
    {US_EVEN, 0, 1, US_L0_2, {0, -17.08}},
    {US_EVEN, 0, 1, US_L0, {0, 5.986}},
    {US_EVEN, 0, 1, US_L1, {0, -660.7}},
    {US_EVEN, 0, 1, US_L0_L1_2, {0, -174.8}},
    {US_EVEN, 0, 1, US_L0_2_L1, {0, 95.09}},
    {US_EVEN, 0, 1, US_DELTA, {0, 0.485}},

    {US_ODD, 0, 1, US_ONE, {0, -84.18, -1010}},
    {US_ODD, 0, 1, US_L0_3, {0, -3.748}},
    {US_ODD, 0, 1, US_L0_2, {0, -19.56}},
    {US_ODD, 0, 1, US_L0, {0, -1.235}},
    {US_ODD, 0, 1, US_L1, {0, -663.0}},
    {US_ODD, 0, 1, US_L0_L1_2, {0, -192.4}},
    {US_ODD, 0, 1, US_L0_2_L1, {0, 80.41}},
    {US_ODD, 0, 1, US_DELTA, {0, 0.537}},

    {US_PS, 1, 5.290, US_ONE, {1, -1}},
    {US_PS, 1, 1, US_L0_3, {0, 4.310}},
    {US_PS, 1, 1, US_L0_2, {0, -2.086}},
    {US_PS, 1, 1, US_L0, {0, 39.78}},
    {US_PS, 1, -0.101, US_L1_3, {0, 1, -1}},
    {US_PS, 1, 1, US_L0_2_L1, {0, -24.75, 13.80}},
    {US_PS, 1, 1, US_L0_L1, {0, 30.23}},

    {US_QG, 1, 1, US_ONE, {11.90, 392.4}},
    {US_QG, 1, 1, US_L0_3, {0, 5.319}},
    {US_QG, 1, 1, US_L0_2, {0, -59.48}},
    {US_QG, 1, 1, US_L0, {0, -284.8}},
    {US_QG, 1, 1, US_L1_3, {0, 6.445 + 209.4, -209.4}},
    {US_QG, 1, 1, US_L1_2, {0, -24.00}},
    {US_QG, 1, 1, US_L1, {1494, -1483}},
    {US_QG, 1, 1, US_L0_2_L1, {0, -724.1}},
    {US_QG, 1, 1, US_L0_L1_2, {0, -871.8}},
    {US_QG, 1, 1, US_DELTA, {0, -0.28}},
};
const struct us_formula us_f2_nnlo_formula = {US_TWO_LOOPS, f2_nnlo, US_COUNT(f2_nnlo)};

static const struct us_formula_term fl_nnlo[] = {
    {US_NS, 1, 16.0 / 27, US_ONE, {0, 6, -25}},
    {US_NS, 1, 16.0 / 27, US_L0, {0, 0, -12}},
    {US_NS, 1, 16.0 / 27, US_L1, {0, 0, 6}},

    {US_EVEN, 0, 1, US_ONE, {0, -40.41, 97.48}},
    {US_EVEN, 0, 1, US_L0_2, {0, -0.031, 26.56}},
    {US_EVEN, 0, 1, US_L0, {0, -14.85}},
    {US_EVEN, 0, 1, US_L1_2, {0, 13.62}},
    {US_EVEN, 0, 1, US_L1, {0, -55.79}},
    {US_EVEN, 0, 1, US_L0_L1, {0, -150.5}},
    {US_EVEN, 0, 1, US_DELTA, {0, -0.164}},

    {US_ODD, 0, 1, US_ONE, {0, -52.27, 100.8}},
    {US_ODD, 0, 1, US_L0_2, {0, -0.043, 23.29}},
    {US_ODD, 0, 1, US_L0, {0, -22.21}},
    {US_ODD, 0, 1, US_L1_2, {0, 13.30}},
    {US_ODD, 0, 1, US_L1, {0, -59.12}},
    {US_ODD, 0, 1, US_L0_L1, {0, -141.7}},
    {US_ODD, 0, 1, US_DELTA, {0, -0.150}},

    {US_PS, 1, 15.94, US_L1, {0, 1, -2, 1}},
    {US_PS, 1, -5.212, US_L1, {0, 0, 1, -2, 1}},
    {US_PS, 1, 1, US_L0_2, {0, 0.421, 1.520}},
    {US_PS, 1, 28.09, US_L0, {0, 1, -1}},
    {US_PS, 1, -2.370, US_ONE, {1, -3, 3, -1}},
    {US_PS, 1, 19.27, US_ONE, {0, 1, -3, 3, -1}},

    {US_QG, 1, 1, US_L1_2, US_TIMES_1MX(0, 94.74, -49.20, 0, 0)},
    {US_QG, 1, 864.8, US_L1, {0, 1, -1}},
    {US_QG, 1, 1, US_L0_L1, {0, 0, 1161}},
    {US_QG, 1, 1, US_L0_2, {0, 0, 60.06}},
    {US_QG, 1, 39.66, US_L0, {0, 1, -1}},
    {US_QG, 1, -5.333, US_ONE, {1, -1}},
};
const struct us_formula us_fl_nnlo_formula = {US_TWO_LOOPS, fl_nnlo, US_COUNT(fl_nnlo)};

static const struct us_formula_term f3_nnlo[] = {
    SOFT_TWO_LOOPS,
    {US_NS, 0, 1, US_L1_3, {0, -15.20}},
    {US_NS, 0, 1, US_L1_2, {0, 94.61}},
    {US_NS, 1, 1, US_ONE, {0, -6.337, -14.97}},
    {US_NS, 1, 1, US_L0_2, {0, 2.207}},
    {US_NS, 1, 1, US_L0, {0, 8.683}},
    {US_NS, 1, 1, US_L1_3, {0, 0.042}},
    {US_NS, 1, 1, US_L1_2, {0, -0.808}},
    {US_NS, 1, 1, US_L1, {0, 25.00}},
    {US_NS, 1, 1, US_L0_L1, {0, 9.684}},
    {US_NS, 1, 1, US_DELTA, {0, 0.013}},

    {US_EVEN, 0, 1, US_ONE, {0, -242.9, -467.2}},
    {US_EVEN, 0, 1, US_L0_3, {0, -3.049}},
    {US_EVEN, 0, 1, US_L0_2, {0, -30.14}},
    {US_EVEN, 0, 1, US_L0, {0, -79.14}},
    {US_EVEN, 0, 1, US_L1, {0, -396.1}},
    {US_EVEN, 0, 1, US_L0_L1_2, {0, -92.43}},
    {US_EVEN, 0, 1, US_DELTA, {0, -0.152}},

    {US_ODD, 0, 1, US_ONE, {0, -206.1, -576.8}},
    {US_ODD, 0, 1, US_L0_3, {0, -3.922}},
    {US_ODD, 0, 1, US_L0_2, {0, -33.31}},
    {US_ODD, 0, 1, US_L0, {0, -67.60}},
    {US_ODD, 0, 1, US_L1, {0, -409.6}},
    {US_ODD, 0, 1, US_L0_L1_2, {0, -147.9}},
    {US_ODD, 0, 1, US_DELTA, {0, -0.104}},
};
const struct us_formula us_f3_nnlo_formula = {US_TWO_LOOPS, f3_nnlo, US_COUNT(f3_nnlo)};
