/* The one-loop amplitudes for two leptons, a quark pair and a gluon: Giele and Glover, Phys. Rev.
 * D46 (1992) 1980, in the form of Bern, Dixon and Kosower, hep-ph/9708239, appendix IV, divided by
 * the tree. Imaginary parts of the functions multiply terms that are odd under parity, and drop
 * out of the sum over helicities. */
#include "process/disjets/amplitudes.h"

#include "qcd/formula.h"

#include <gsl/gsl_math.h>
#include <gsl/gsl_sf_dilog.h>

void us_loop_point_fill(const struct us_momentum p[US_BORN_MOMENTA], struct us_loop_point *point)
{
    us_spinors_fill(p, US_BORN_MOMENTA, &point->spinors);
    for (int k = 0; k < 3; k++) {
        const int i = US_FIRST_PARTON + (k + 1) % 3, j = US_FIRST_PARTON + (k + 2) % 3;
        const double r = point->spinors.s[i][j] / point->spinors.s[0][1];
        point->opposite[k] = (struct us_loop_invariant){r, log(fabs(r)), gsl_sf_dilog(1 - r)};
    }
}

/* L0 = ln(r) / (1 - r) and L1 = (L0 + 1) / (1 - r). */
struct triangle {
    double l0, l1;
};

static struct triangle triangle(double r, double logarithm)
{
    const double series_below = 1e-4, d = 1 - r;
    if (fabs(d) < series_below) {
        const double l1 = -(1.0 / 2 + d / 3 + d * d / 4);
        return (struct triangle){d * l1 - 1, l1};
    }
    return (struct triangle){logarithm / d, (logarithm / d + 1) / d};
}

/* Ls_-1. At most one of the ratios is negative, so no two imaginary parts meet. */
static double box(const struct us_loop_invariant *first, const struct us_loop_invariant *second)
{
    return first->dilogarithm + second->dilogarithm + first->logarithm * second->logarithm -
           M_PI * M_PI / 6;
}

/* The real part of ln^2(mu^2 / -s_ij). */
static double double_logarithm(const struct us_loop_invariant *invariant, double s_leptons)
{
    return gsl_pow_2(invariant->logarithm) - (invariant->r * s_leptons > 0 ? M_PI * M_PI : 0);
}

static double complex quotient(double complex top, double complex bottom)
{
    return top * conj(bottom) / us_modulus2(bottom);
}

/* The helicities q+, g+, r-, l-, m+. */
struct labels {
    int q, g, r, l, m;
};

/* The invariant without the given parton. */
static const struct us_loop_invariant *without(const struct us_loop_point *point, int parton)
{
    return &point->opposite[parton - US_FIRST_PARTON];
}

/* The gluon lies between the quarks in colour. */
static double leading_colour(const struct us_loop_point *point, struct labels n)
{
    const double complex(*a)[US_MAX_SPINORS] = point->spinors.angle;
    const double s = point->spinors.s[0][1];
    const struct us_loop_invariant *qg = without(point, n.r), *gr = without(point, n.q);
    const struct triangle t = triangle(gr->r, gr->logarithm);
    const double complex c =
        quotient(a[n.r][n.q] * point->spinors.square[n.q][n.m] * a[n.m][n.l], a[n.r][n.l]) / s;

    const double from_poles =
        -0.5 * (double_logarithm(qg, s) + double_logarithm(gr, s)) + 1.5 * gr->logarithm - 3;
    return from_poles - box(qg, gr) + creal(c) * t.l0 - 0.5 * creal(c * c) * t.l1;
}

/* The gluon couples like a photon. */
static double subleading_colour(const struct us_loop_point *point, struct labels n)
{
    const double complex(*a)[US_MAX_SPINORS] = point->spinors.angle;
    const double complex(*b)[US_MAX_SPINORS] = point->spinors.square;
    const double s = point->spinors.s[0][1];
    const int q = n.q, g = n.g, r = n.r, l = n.l, m = n.m;
    const struct us_loop_invariant *qg = without(point, r), *gr = without(point, q);
    const struct us_loop_invariant *qr = without(point, g);
    const struct triangle gr_inverse = triangle(1 / gr->r, -gr->logarithm);
    const struct triangle qr_inverse = triangle(1 / qr->r, -qr->logarithm);

    const double complex w = quotient(a[q][l] * a[r][g], a[q][g] * a[r][l]);
    const double w1 = creal(w), w2 = creal(w * w);
    const double complex shared = quotient(b[g][m] * a[r][g] * a[l][m], a[r][l] * a[r][l]);
    const double ratio = qg->r / gr->r;

    const double from_poles = -0.5 * double_logarithm(qr, s) - 3.5;
    const double boxes = -box(qr, qg) - (1 - 2 * w1 + w2) * box(qr, gr);
    const double gr_triangles =
        (2 * w1 - w2) * ratio * gr_inverse.l0 + 0.5 * w2 * ratio * ratio * gr_inverse.l1;
    const double qr_triangles =
        (w1 - w2) * qg->r / qr->r * qr_inverse.l0 +
        creal(shared * a[r][q] * b[q][g] * a[l][g]) * qr_inverse.l1 / gsl_pow_2(qr->r * s);
    const double rational = 0.5 * creal(quotient(shared * (b[q][g] * b[r][m] + b[r][g] * b[q][m]),
                                                 b[q][r] * b[r][g] * b[l][m]));
    return from_poles + boxes + gr_triangles + qr_triangles + rational;
}

double us_qqg_loop(const struct us_loop_point *point, struct us_quark_line line, int gluon)
{
    const int ends[2] = {line.quark, line.antiquark};
    double trees = 0, loops = 0;
    for (int end = 0; end < 2; end++) {
        for (int lepton = 0; lepton < 2; lepton++) {
            const struct labels n = {ends[end], gluon, ends[1 - end], lepton, 1 - lepton};
            const double tree = gsl_pow_2(point->spinors.s[n.r][n.l]);
            trees += tree;
            loops +=
                tree * (US_CA * leading_colour(point, n) - subleading_colour(point, n) / US_CA);
        }
    }
    /* From the four-dimensional helicity scheme: Kunszt, Signer and Trocsanyi, hep-ph/9305239. The
     * gluon's share cancels against the change of the coupling. */
    return loops / trees - US_CF;
}
