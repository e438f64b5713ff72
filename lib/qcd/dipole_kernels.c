/* The collinear remnants of subtraction methods, in MSbar and in units of alphas / 2 pi. */
#include "qcd/formula.h"

/* P(x) (power ln(1 - x) - ln x), less the part of P(x) of order epsilon. The pole 2 C / (1 - x) is
 * kept apart, as only it becomes a plus distribution. */
/* clang-format off */
#define COLLINEAR_LOGARITHMS(power)                                  \
    {US_NS, 0, 2 * US_CF * (power), US_L1_POLE, {0, 1}},             \
    {US_NS, 0, US_CF * (power), US_L1, {0, -1, -1}},                 \
    {US_NS, 0, -US_CF, US_L0_POLE, US_P_QQ},                         \
    {US_NS, 0, US_CF, US_ONE, {0, 1, -1}},                           \
    {US_QG, 1, 2 * US_TR * (power), US_L1, US_P_QG},                 \
    {US_QG, 1, -2 * US_TR, US_L0, US_P_QG},                          \
    {US_QG, 1, 2 * US_TR, US_ONE, {0, 0, 2, -2}},                    \
    {US_GQ, 0, US_CF * (power), US_L1, US_P_GQ},                     \
    {US_GQ, 0, -US_CF, US_L0, US_P_GQ},                              \
    {US_GQ, 0, US_CF, US_ONE, {0, 0, 1}},                            \
    {US_GG, 0, 2 * US_CA * (power), US_L1_POLE, {0, 1}},             \
    {US_GG, 0, 2 * US_CA * (power), US_L1, {1, -2, 1, -1}},          \
    {US_GG, 0, -2 * US_CA, US_L0_POLE, US_P_GG}
/* clang-format on */

/* Frixione, Nason and Oleari, arXiv:0709.2092, eq. 2.102, for xi_c = 1 and with delta_I / 2 equal
 * to muf^2 over the Born term's s. */
static const struct us_formula_term fks[] = {COLLINEAR_LOGARITHMS(2)};

/* Catani and Seymour, hep-ph/9605323, eqs. 8.32 to 8.35. Their plus distribution of
 * ln(x) / (1 - x) is that function plus zeta(2) delta(1 - x). */
static const struct us_formula_term dipole_kbar[] = {
    COLLINEAR_LOGARITHMS(1),
    {US_NS, 0, US_CF, US_DELTA, {0, 4 * US_ZETA2 - 5}},
    {US_GG, 0, US_CA, US_DELTA, {0, 4 * US_ZETA2 - 50.0 / 9}},
    {US_GG, 1, US_TR, US_DELTA, {0, 16.0 / 9}},
};

/* The distribution in their eq. 8.38. */
static const struct us_formula_term dipole_gamma[] = {
    {US_NS, 0, 1, US_POLE, {0, 1}},
    {US_NS, 0, 1, US_DELTA, {0, 1}},
    {US_GG, 0, 1, US_POLE, {0, 1}},
    {US_GG, 0, 1, US_DELTA, {0, 1}},
};

const struct us_formula us_fks_formula = {2 * US_ONE_LOOP, fks, US_COUNT(fks)};
const struct us_formula us_dipole_kbar_formula = {2 * US_ONE_LOOP, dipole_kbar,
                                                  US_COUNT(dipole_kbar)};
const struct us_formula us_dipole_gamma_formula = {2 * US_ONE_LOOP, dipole_gamma,
                                                   US_COUNT(dipole_gamma)};
