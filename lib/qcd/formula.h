/* Kernels written as tables of their terms in x, from which the moments follow. */
#ifndef US_QCD_FORMULA_H
#define US_QCD_FORMULA_H

#include "math/harmonic.h"
#include "math/mellin.h"
#include "qcd/flavours.h"

#include <gsl/gsl_math.h>

#define US_CA 3.0
#define US_CF (4.0 / 3)
#define US_TR 0.5
#define US_CF_CF (US_CF * US_CF)
#define US_CF_CA (US_CF * US_CA)
#define US_CA_CA (US_CA * US_CA)
#define US_CF_TR (US_CF * US_TR)
#define US_CA_TR (US_CA * US_TR)

/* The entries of the flavour matrix to which a term adds. */
enum us_part {
    US_NS,   /* plus, minus, valence and qq */
    US_EVEN, /* plus and qq */
    US_ODD,  /* minus and valence */
    US_SEA,  /* valence */
    US_PS,   /* qq */
    US_QG,
    US_GQ,
    US_GG,
    US_PARTS
};

enum { US_NF_POWERS = 3 };

/* nf^nf_power factor function(x) (polynomial[0] / x + polynomial[1] + polynomial[2] x + ...) */
struct us_formula_term {
    enum us_part part;
    int nf_power;
    double factor;
    enum us_mellin_function function;
    double polynomial[US_MELLIN_POWERS];
};

/* The polynomial (a/x + b + c x + d x^2 + e x^3) (1 - x), and the same with f x^4 too. */
/* clang-format off */
#define US_TIMES_1MX(a, b, c, d, e) US_LONG_TIMES_1MX(a, b, c, d, e, 0)
#define US_LONG_TIMES_1MX(a, b, c, d, e, f) \
    {(a), (b) - (a), (c) - (b), (d) - (c), (e) - (d), (f) - (e), -(f)}
/* clang-format on */

/* The shapes p(x) of one loop; those of qq and gg are still to be divided by 1 - x. */
/* clang-format off */
#define US_P_QQ {0, 1, 0, 1}
#define US_P_QG {0, 1, -2, 2}
#define US_P_GQ {2, -2, 1}
#define US_P_GG {1, -2, 3, -2, 1}
/* clang-format on */

struct us_formula {
    double unit; /* multiplies every term: the power of 1/2pi or 1/4pi of the source */
    const struct us_formula_term *terms;
    size_t count;
};

#define US_ONE_LOOP (1 / (4 * M_PI))
#define US_TWO_LOOPS (US_ONE_LOOP * US_ONE_LOOP)
#define US_THREE_LOOPS (US_ONE_LOOP * US_TWO_LOOPS)

/* A formula's moments at one z, for any nf. */
struct us_formula_moments {
    double complex parts[US_PARTS][US_NF_POWERS];
};

/* The moment of a term's function times its polynomial. */
static inline double complex us_term_shape_moment(const struct us_formula_term *term,
                                                  const struct us_mellin_basis *basis)
{
    double complex sum = 0;
    for (int power = 0; power < US_MELLIN_POWERS; power++) {
        /* An absent power may have a pole at this z. */
        if (term->polynomial[power] != 0)
            sum += term->polynomial[power] * basis->moments[power][term->function];
    }
    return sum;
}

void us_formula_sum(const struct us_formula *formula, const struct us_mellin_basis *basis,
                    struct us_formula_moments *moments);
struct us_flavour_matrix us_formula_matrix(const struct us_formula_moments *moments, int nf);
extern const struct us_formula us_p0_formula, us_p1_formula, us_p2_formula;
extern const struct us_formula us_cross_b_formula;
extern const struct us_formula us_fks_formula, us_dipole_kbar_formula, us_dipole_gamma_formula;
extern const struct us_formula us_f2_nlo_formula, us_fl_nlo_formula, us_f3_nlo_formula;
extern const struct us_formula us_f2_nnlo_formula, us_fl_nnlo_formula, us_f3_nnlo_formula;
/* At a quark mass, in units of alphas^2 above it: US_NS, US_GQ and US_GG change the light partons,
 * and US_PS and US_QG make the heavy quark plus its antiquark. */
extern const struct us_formula us_matching_formula;

/* Those of fragmentation functions. US_QG is what the gluon's function adds to the sum of the
 * quarks', and so holds 2 nf P_gq; US_GQ holds P_qg for a single quark. The matching is in units of
 * alphas. */
extern const struct us_formula us_p0_timelike_formula, us_p1_timelike_formula,
    us_p2_timelike_formula, us_matching_timelike_formula;
extern const struct us_formula us_annihilation_nlo_formula, us_annihilation_nnlo_formula;
extern const struct us_formula us_longitudinal_nlo_formula, us_longitudinal_nnlo_formula;
extern const struct us_formula us_sidis_collinear_formula, us_fks_timelike_formula;
extern const struct us_formula us_z_pole_formula, us_z_inverse_formula, us_z_one_formula,
    us_z_linear_formula;

/* Those of polarised densities. */
extern const struct us_formula us_p0_polarised_formula, us_p1_polarised_formula,
    us_p2_polarised_formula;
extern const struct us_formula us_g1_nlo_formula, us_g1_nnlo_formula;

/* us_p0_formula in closed form, several times faster. */
void us_p0_moments(double complex z, struct us_formula_moments *moments);

#endif
