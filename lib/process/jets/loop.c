/* The one-loop interferences of Ellis and Sexton, Nucl. Phys. B269 (1986) 445, in the form of
 * Kunszt and Soper, Phys. Rev. D46 (1992) 192, eqs. B17 to B20. Both their scales are the physical
 * s, which is the unit here. Each formula is cut down to the part from which its symmetry gives the
 * rest, and is ordered by its logarithms. */
#include "process/jets/reactions.h"

#include <gsl/gsl_math.h>

#define N US_COLOURS
#define N2 (N * N)
#define N4 (N2 * N2)
#define V US_GLUON_COLOURS
#define PI2 (M_PI * M_PI)

/* An invariant, with the real parts of ln(-value) and of its square. */
struct invariant {
    double value, log, log2;
};

/* The coefficients of 1, of the logarithms, of their products, and of their squares. */
struct coefficients {
    double one;
    double s, t, u;
    double st, tu;
    double ss, tt, uu;
};

typedef struct coefficients formula(double s, double t, double u, int nf);

/* q r -> q r, with the gluon in the t channel; times V / (9 N t^2). */
static struct coefficients two_lines(double s, double t, double u, int nf)
{
    const double s2 = s * s, u2 = u * u;
    const double even = s2 + u2;
    const double odd = s2 - u2;
    return (struct coefficients){
        .one = (144 + 26 * N2 - 20 * N * nf + 18 * N2 * PI2) * even - 9 * PI2 * (N2 - 4) * odd,
        .s = -36 * t * u,
        .t = 12 * N * nf * even - 18 * (s2 + 5 * u2) - 3 * N2 * (7 * s2 + 3 * t * t + u2),
        .u = -18 * (N2 - 2) * s * t,
        .st = -36 * (3 * s2 + u2),
        .tu = -18 * (N2 - 2) * (s2 + 3 * u2),
        .ss = 18 * odd,
        .tt = 9 * N2 * (s2 + 3 * u2) + 18 * (3 * s2 - u2),
        .uu = -9 * (N2 - 2) * odd,
    };
}

/* Half of the interference in q q -> q q; times V / (9 N^2 t u). */
static struct coefficients exchange(double s, double t, double u, int nf)
{
    const double s2 = s * s;
    return (struct coefficients){
        .one = (20 * N * nf - 2 * N2 * (13 + 9 * PI2) - 144) * s2 - 4.5 * PI2 * (s2 + 2 * t * u),
        .t = 12 * N * (N - nf) * s2 - 36 * s * (t + 2 * u),
        .st = 36 * (N2 + 1) * s2,
        .tu = -9 * (3 * s2 - 2 * t * u),
        .tt = -18 * N2 * s2 - 9 * (3 * s2 + 2 * t * u),
    };
}

/* Half of q qbar -> g g; times V / (N^2 s^2 t u). It does not depend on nf. */
static struct coefficients one_line(double s, double t, double u, int nf)
{
    (void)nf;
    const double s2 = s * s, t2 = t * t, u2 = u * u, tu = t * u;
    const double even = t2 + u2;
    const double quartic = t2 * t2 + u2 * u2;
    const double abelian = s2 * (PI2 * (3 * s2 - 2 * tu) - 7 * even);
    const double mixed = 14 * quartic + tu * ((13 + PI2) * s2 + 4 * tu);
    const double planar = PI2 * (t - u) * (t - u) * even - 7 * quartic - tu * (s2 + 10 * tu);
    const double box = (s - N2 * t) * s * (s2 + t2);
    return (struct coefficients){
        .one = (abelian + N2 * mixed + N4 * planar) / 2,
        .s = -tu * (4 * s2 + N2 * V * (even - 10 * tu)) / 2,
        .t = s * u * (s + N2 * u) * (2 * t + 3 * u + N2 * (2 * t - 3 * u)),
        .st = -2 * (N4 * u * (u - t) * (even + t2 + tu) + box),
        .tu = 2 * N2 * s2 * even,
        .ss = s2 * s2 - N4 * tu * even + N2 * (even + tu + u2) * (even + tu + t2) / 2,
        .tt = N4 * s * u * (even + t2 - tu) + box,
    };
}

/* A third of g g -> g g; times V N^2 / (9 s^2 t^2 u^2). */
static struct coefficients gluons(double s, double t, double u, int nf)
{
    const double s2 = s * s, tu = t * u;
    const double even = t * t + u * u;
    const double sixth = s2 * s2 * s2;
    const double product = s2 * tu * tu;
    return (struct coefficients){
        .one = nf * (80 * sixth - (44 + 18 * PI2) * product) +
               N * ((500 - 108 * PI2) * product - (536 - 72 * PI2) * sixth),
        .s = 6 * tu * (s2 + even) * (nf * (5 * even + 2 * tu) - N * (14 * even - 16 * tu)),
        .tu = -36 * s2 * (nf * tu * even + 2 * N * (2 * even * (even + tu) - tu * tu)),
        .ss = 18 * s2 * tu * (4 * N * even - nf * (even + 3 * tu)),
    };
}

static double evaluate(formula *part, struct invariant s, struct invariant t, struct invariant u,
                       int nf)
{
    const struct coefficients c = part(s.value, t.value, u.value, nf);
    return c.one + c.s * s.log + c.t * t.log + c.u * u.log + c.st * s.log * t.log +
           c.tu * t.log * u.log + c.ss * s.log2 + c.tt * t.log2 + c.uu * u.log2;
}

static struct invariant invariant_of(double value)
{
    if (value > 0) /* the physical s */
        return (struct invariant){value, 0, -PI2};
    const double logarithm = log(-value);
    return (struct invariant){value, logarithm, logarithm * logarithm};
}

static double quark_scattering(struct invariant s, struct invariant t, struct invariant u, int nf)
{
    return V / (9 * N * t.value * t.value) * evaluate(two_lines, s, t, u, nf);
}

double us_loop_amplitude(enum us_amplitude amplitude, struct us_mandelstam legs, int nf)
{
    const struct invariant a = invariant_of(legs.s);
    const struct invariant b = invariant_of(legs.t);
    const struct invariant c = invariant_of(legs.u);
    const double product = legs.s * legs.t * legs.u;
    switch (amplitude) {
    case US_GLUONS:
        return V * N2 / (9 * product * product) *
               (evaluate(gluons, a, b, c, nf) + evaluate(gluons, b, c, a, nf) +
                evaluate(gluons, c, a, b, nf));
    case US_ONE_LINE:
        return V / (N2 * legs.s * product) *
               (evaluate(one_line, a, b, c, nf) + evaluate(one_line, a, c, b, nf));
    case US_TWO_LINES:
        return quark_scattering(b, a, c, nf);
    default:
        return quark_scattering(b, a, c, nf) + quark_scattering(b, c, a, nf) +
               V / (9 * N2 * legs.s * legs.u) *
                   (evaluate(exchange, b, a, c, nf) + evaluate(exchange, b, c, a, nf));
    }
}
