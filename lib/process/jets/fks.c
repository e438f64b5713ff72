/* Equation numbers are those of Frixione, Nason and Oleari, arXiv:0709.2092. */
#include "process/jets/fks.h"

#include "math/vector.h"
#include "process/common/partons.h"
#include "process/common/settings.h"

#include <gsl/gsl_sf_dilog.h>

enum { OUTGOING = 3 };
/* A parton whose pT exceeds the least by this factor is never the emitted one. */
static const double SOFTEST_WITHIN = 1.5;

double us_fks_reach(const struct us_fks *fks, const struct us_born_point *point,
                    enum us_emitter emitter, double muf)
{
    const double reach =
        emitter == US_FROM_BEAM ? fks->beam * muf * muf : fks->jet * point->pt * point->pt;
    return reach / point->invariants.s;
}

struct us_drawn_emission us_fks_draw(enum us_emitter emitter, double mass_over_pt, double reach,
                                     const double *u)
{
    const double xi = u[0] * u[0] * (3 - 2 * u[0]);
    const double unit = (emitter == US_FROM_BEAM ? 1 - xi : 1) / (mass_over_pt * mass_over_pt);
    const double span = log(1 + GSL_MAX(reach, us_fks_sector_end(emitter)) / unit);
    const double width2 = expm1(span * u[1] * u[1]);
    const double azimuth = M_PI * u[2];
    return (struct us_drawn_emission){
        .emission = {emitter, xi, unit * width2, cos(azimuth), sin(azimuth)},
        .jacobian = 6 * u[0] * (1 - u[0]) * 2 * u[1] * span * unit * (1 + width2),
        .width2 = width2,
    };
}

/* How far the last of three partons counts as the soft one. The three choices sum to 1. */
static double softness(const double pt[OUTGOING])
{
    const double reach = SOFTEST_WITHIN * GSL_MIN(pt[0], GSL_MIN(pt[1], pt[2]));
    double claims[OUTGOING];
    for (int i = 0; i < OUTGOING; i++)
        claims[i] = GSL_MAX(reach - pt[i], 0);
    return claims[2] / (claims[0] + claims[1] + claims[2]);
}

/* The emitter's part in the direction of the last of three partons. The two others claim it as the
 * inverse fourth power of their distance, 2 (cosh dy - cos dphi), and each beam takes the rest in
 * its hemisphere. */
double us_fks_closeness(const struct us_fks *fks, const struct us_momentum *outgoing,
                        const double *pt, const struct us_emission *emission)
{
    const double scale = fks->sector * fks->sector * pt[2] / 2;
    const double first = gsl_pow_2(scale * pt[0] / us_dot4(outgoing[0], outgoing[2]));
    const double second = gsl_pow_2(scale * pt[1] / us_dot4(outgoing[1], outgoing[2]));
    const double beam = emission->v < us_fks_sector_end(US_FROM_BEAM) ? 1 : 0;
    return (emission->emitter == US_FROM_JET ? first : beam) / (1 + first + second);
}

bool us_fks_real(const struct us_fks *fks, const struct us_real_point *point,
                 const struct us_emission *emission, double real[US_JET_CHANNELS])
{
    const struct us_momentum *outgoing = &point->p[US_INCOMING];
    double pt[OUTGOING];
    for (int i = 0; i < OUTGOING; i++)
        pt[i] = sqrt(us_pt2(outgoing[i]));
    const double share = softness(pt) * us_fks_closeness(fks, outgoing, pt, emission);
    if (!(share > 0))
        return false;
    us_jet_real(point->p, fks->nf, real);
    for (int channel = 0; channel < US_JET_CHANNELS; channel++)
        real[channel] *= OUTGOING * share * point->weight;
    return true;
}

US_INLINE void soft_limit(const struct us_fks *fks, const struct us_born_point *point,
                          const struct us_emission *emission, struct us_fks_trees trees,
                          double *soft)
{
    for (int k = 0; k < trees.count; k++)
        soft[k] = 0;
    if (emission->v >= us_fks_sector_end(emission->emitter))
        return;
    const struct us_momentum gluon = us_soft_momentum(point, emission);
    const struct us_momentum outgoing[OUTGOING] = {point->p[2], point->p[3], gluon};
    const double pt[OUTGOING] = {point->pt, point->pt, sqrt(us_pt2(gluon))};
    const double factor = us_fks_closeness(fks, outgoing, pt, emission) * point->invariants.s /
                          (2 * M_PI * emission->xi);
    double poles[US_BORN_PARTONS];
    for (int i = 0; i < US_BORN_PARTONS; i++)
        poles[i] = 1 / us_dot4(point->p[i], gluon);
    poles[emission->emitter] = 2 / (point->invariants.s * emission->v); /* the same, unrounded */
    for (int j = 0; j < US_BORN_PARTONS; j++)
        for (int i = 0; i < j; i++) {
            const double eikonal = factor * us_dot4(point->p[i], point->p[j]) * poles[i] * poles[j];
            for (int k = 0; k < trees.count; k++)
                soft[k] += eikonal * trees.born[k].antennae[i][j];
        }
}

void us_fks_soft_limits(const struct us_fks *fks, const struct us_born_point *point,
                        const struct us_emission *emission, struct us_fks_trees trees, double *soft,
                        double *both)
{
    soft_limit(fks, point, emission, trees, soft);
    const double poles = 1 / (M_PI * emission->v * emission->xi);
    for (int k = 0; k < trees.count; k++) {
        const double gluon = trees.born[k].gluon[emission->emitter];
        both[k] = poles * (US_CA * gluon + US_CF * (trees.born[k].total - gluon));
    }
}

struct us_splittings us_fks_splittings(double xi)
{
    const double z = 1 - xi;
    return (struct us_splittings){
        .q_to_q = US_CF * (1 + z * z) / xi,
        .q_to_g = US_CF * (1 + xi * xi) / z,
        .g_to_g = 2 * US_CA * (z / xi + xi / z + z * xi),
        .g_to_q = US_TR * (z * z + xi * xi),
    };
}

static void collinear_to_beam(int nf, const struct us_jet_born *born, double xi, double *collinear)
{
    const struct us_splittings p = us_fks_splittings(xi);
    const double any_quark_on_quark = born[US_JET_QQ].total + born[US_JET_QQBAR].total +
                                      (nf - 1) * (born[US_JET_QR].total + born[US_JET_QRBAR].total);
    for (int channel = 0; channel < US_JET_CHANNELS; channel++) {
        const bool on_gluon = us_incoming_is_gluon(channel, 1);
        if (us_incoming_is_gluon(channel, 0))
            collinear[channel] =
                p.g_to_g * born[channel].total +
                p.g_to_q * (on_gluon ? 2 * nf * born[US_JET_QG].total : any_quark_on_quark);
        else
            collinear[channel] = p.q_to_q * born[channel].total +
                                 p.q_to_g * born[on_gluon ? US_JET_GG : US_JET_GQ].total;
        collinear[channel] /= 1 - xi;
    }
}

static void collinear_to_jet(int nf, const struct us_jet_born *born, double xi, double *collinear)
{
    const struct us_splittings p = us_fks_splittings(xi);
    const double share = softness((const double[]){1 - xi, 1, xi});
    for (int channel = 0; channel < US_JET_CHANNELS; channel++) {
        const double gluon = born[channel].gluon[US_FROM_JET];
        collinear[channel] = share * ((p.g_to_g + 2 * nf * p.g_to_q) * gluon +
                                      (p.q_to_q + p.q_to_g) * (born[channel].total - gluon));
    }
}

void us_fks_limits(const struct us_fks *fks, const struct us_born_point *point,
                   const struct us_emission *emission, struct us_fks_limits *limits)
{
    struct us_jet_born born[US_JET_CHANNELS];
    us_jet_born(point->invariants, fks->nf, born);
    us_fks_soft_limits(fks, point, emission, (struct us_fks_trees){born, US_JET_CHANNELS, 0},
                       limits->soft, limits->both);
    if (emission->emitter == US_FROM_BEAM)
        collinear_to_beam(fks->nf, born, emission->xi, limits->collinear);
    else
        collinear_to_jet(fks->nf, born, emission->xi, limits->collinear);
    const double pole = 1 / (2 * M_PI * emission->v);
    for (int channel = 0; channel < US_JET_CHANNELS; channel++)
        limits->collinear[channel] *= pole;
}

/* Eq. 2.101 for Q^2 = s, given ln(xi_c) and the invariant of the two partons over s. */
static double soft_integral(double log_soft, double invariant)
{
    return gsl_pow_2(2 * log_soft + log(invariant)) / 2 + gsl_sf_dilog(1 - invariant) - US_ZETA2;
}

/* A parton's part in eq. 2.100. For an incoming or an observed one it includes the terms in delta(1
 * - z) by which eq. 2.102 differs from the kernels. */
static double collinear_integral(bool gluon, bool inclusive, int nf, double log_soft,
                                 double log_reach)
{
    const double charge = us_casimir(gluon);
    const double gamma = us_parton_gamma(gluon, nf);
    const double gamma_prime = gluon ? (67.0 / 9 - 4 * US_ZETA2) * US_CA - 23.0 / 9 * US_TR * nf
                                     : (6.5 - 4 * US_ZETA2) * US_CF;
    return (inclusive ? gamma_prime : 0) - (gamma + 2 * charge * log_soft) * log_reach -
           2 * charge * log_soft * log_soft;
}

void us_fks_virtual(const struct us_fks *fks, const struct us_born_point *point,
                    struct us_fks_trees trees, double mur, double muf, double *finite)
{
    const struct us_mandelstam at = point->invariants;
    const double log_soft = log(fks->soft);
    const double running = 2 * us_parton_gamma(true, fks->nf) * log(mur * mur / at.s);
    /* Indexed by i XOR j for the partons i and j. */
    const double antennae[] = {0, soft_integral(log_soft, 1), soft_integral(log_soft, -at.t / at.s),
                               soft_integral(log_soft, -at.u / at.s)};
    for (int j = 0; j < US_BORN_PARTONS; j++) {
        const bool outgoing = j >= US_INCOMING, inclusive = outgoing && j != trees.observed;
        const double log_reach =
            log(us_fks_reach(fks, point, outgoing ? US_FROM_JET : US_FROM_BEAM, muf));
        const double gluon = collinear_integral(true, inclusive, fks->nf, log_soft, log_reach);
        const double quark = collinear_integral(false, inclusive, fks->nf, log_soft, log_reach);
        for (int k = 0; k < trees.count; k++) {
            const struct us_jet_born *tree = &trees.born[k];
            finite[k] += gluon * tree->gluon[j] + quark * (tree->total - tree->gluon[j]);
            for (int i = 0; i < j; i++)
                finite[k] += 2 * antennae[i ^ j] * tree->antennae[i][j];
        }
    }
    for (int k = 0; k < trees.count; k++)
        finite[k] = (finite[k] + running * trees.born[k].total) / (2 * M_PI);
}

bool us_fks_read(const struct us_node *card, double widest_beam, struct us_fks *fks,
                 us_error *error)
{
    static const char *const keys[] = {"soft", "beam", "jet", "sector", "cutoff", NULL};
    static const struct us_fks defaults = {
        .soft = 0.15, .beam = 1, .jet = 1, .sector = 1, .cutoff = 1e-6};
    const struct us_node *map = us_node_find(card, "subtraction");
    *fks = defaults;
    return us_nf_read(card, &fks->nf, error) &&
           (!map ||
            (us_node_keys(map, keys, error) &&
             us_bounded_read(map, "soft", (struct us_interval){1e-3, 1}, &fks->soft, error) &&
             us_bounded_read(map, "beam", (struct us_interval){1e-3, widest_beam}, &fks->beam,
                             error) &&
             us_bounded_read(map, "jet", (struct us_interval){1e-3, 4}, &fks->jet, error) &&
             us_bounded_read(map, "sector", (struct us_interval){0.1, 3}, &fks->sector, error) &&
             us_bounded_read(map, "cutoff", (struct us_interval){1e-8, 1e-3}, &fks->cutoff,
                             error)));
}
