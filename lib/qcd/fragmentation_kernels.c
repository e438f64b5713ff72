/* What semi-inclusive DIS and hadron collisions convolve a fragmentation function with, at one
 * loop, in MSbar and in units of alphas / 2 pi. */
#include "qcd/formula.h"

/* P(z) power ln(z (1 - z)), less the part of P(z) of order epsilon. */
/* clang-format off */
#define COLLINEAR_LOGARITHMS(power)                          \
    {US_NS, 0, US_CF * (power), US_L1_POLE, US_P_QQ},        \
    {US_NS, 0, US_CF * (power), US_L0_POLE, US_P_QQ},        \
    {US_NS, 0, US_CF, US_ONE, {0, 1, -1}},                   \
    {US_QG, 1, 2 * US_CF * (power), US_L1, US_P_GQ},         \
    {US_QG, 1, 2 * US_CF * (power), US_L0, US_P_GQ},         \
    {US_QG, 1, 2 * US_CF, US_ONE, {0, 0, 1}},                \
    {US_GQ, 0, US_TR * (power), US_L1, US_P_QG},             \
    {US_GQ, 0, US_TR * (power), US_L0, US_P_QG},             \
    {US_GQ, 0, US_TR, US_ONE, {0, 0, 2, -2}},                \
    {US_GG, 0, 2 * US_CA * (power), US_L1_POLE, US_P_GG},    \
    {US_GG, 0, 2 * US_CA * (power), US_L0_POLE, US_P_GG}
/* clang-format on */

/* The remnant of an outgoing parton that splits with kT < z (1 - z) mu, in the subtraction of
 * Frixione, Kunszt and Signer; compare Frederix et al., arXiv:1806.10941. */
static const struct us_formula_term fks[] = {COLLINEAR_LOGARITHMS(2)};
const struct us_formula us_fks_timelike_formula = {2 * US_ONE_LOOP, fks, US_COUNT(fks)};

/* What multiplies delta(1 - x) in de Florian, Stratmann and Vogelsang, hep-ph/9711387, appendix C.
 */
static const struct us_formula_term sidis[] = {COLLINEAR_LOGARITHMS(1)};
const struct us_formula us_sidis_collinear_formula = {2 * US_ONE_LOOP, sidis, US_COUNT(sidis)};

/* Their other terms are functions of x times one of these, which leave the flavour as it is. */
/* clang-format off */
#define EVERY_PARTON(name, function, ...)                                     \
    static const struct us_formula_term name[] = {                            \
        {US_NS, 0, 1, function, {__VA_ARGS__}},                               \
        {US_GG, 0, 1, function, {__VA_ARGS__}}};                              \
    const struct us_formula us_##name##_formula = {2 * US_ONE_LOOP, name, US_COUNT(name)}
/* clang-format on */

EVERY_PARTON(z_pole, US_POLE, 0, 1);
EVERY_PARTON(z_inverse, US_ONE, 1);
EVERY_PARTON(z_one, US_ONE, 0, 1);
EVERY_PARTON(z_linear, US_ONE, 0, 0, 1);
