/* The coefficient functions are those of de Florian, Stratmann and Vogelsang, hep-ph/9711387,
 * appendix C, with F2 = x (2 F1 + FL). Each is a short sum of a function of x times one of z. */
#include "process/sidis/functions.h"

#include "math/gauss.h"
#include "process/common/electroweak.h"

enum { NODES = 32 };

/* Convolutions of a quark's x f with these functions of t. */
struct quark_integrals {
    double itself;
    double one, linear; /* 1 and t */
    double pole;        /* [1 / (1 - t)]+ */
    double collinear;   /* (1 + t^2) ([ln(1 - t) / (1 - t)]+ - ln t / (1 - t)) + 1 - t */
};

/* The same for the gluon, with p = t^2 + (1 - t)^2. */
struct gluon_integrals {
    double splitting; /* p */
    double product;   /* t (1 - t) */
    double collinear; /* p ln((1 - t) / t) + 2 t (1 - t) */
};

struct integrals {
    struct quark_integrals quarks[US_PARTONS];
    struct gluon_integrals gluon;
};

static void to_target(struct us_target target, double xf[US_PARTONS])
{
    for (int sign = -1; sign <= 1; sign += 2) {
        const double moved =
            target.neutron_share * (xf[US_GLUON + sign * US_UP] - xf[US_GLUON + sign * US_DOWN]);
        xf[US_GLUON + sign * US_UP] -= moved;
        xf[US_GLUON + sign * US_DOWN] += moved;
    }
}

/* With ln t = v^3 ln x, which tames the logarithms at t = 1. */
static void convolve(const struct us_sidis_site *site, struct integrals *sums)
{
    const double log_x = log(site->x), log_rest = log1p(-site->x);
    for (struct quark_integrals *quark = sums->quarks; quark < sums->quarks + US_PARTONS; quark++) {
        quark->pole = quark->itself * log_rest;
        quark->collinear = quark->itself * log_rest * log_rest;
    }
    for (size_t k = 0; k < NODES; k++) {
        const struct us_gauss_node v = us_gauss_node(NODES, k, 0, 1);
        const double log_t = gsl_pow_3(v.at) * log_x, t = exp(log_t), rest = -expm1(log_t);
        const double weight = -3 * v.at * v.at * v.weight * log_x * t, logarithm = log(rest);
        double xf[US_PARTONS];
        us_proton_xf(site->proton, site->q, &(double){site->x / t}, 1, xf);
        to_target(site->target, xf);
        for (int parton = 0; parton < US_PARTONS; parton++) {
            struct quark_integrals *quark = &sums->quarks[parton];
            const double f = weight * xf[parton], at_one = weight * quark->itself;
            quark->one += f;
            quark->linear += f * t;
            quark->pole += (f - at_one) / rest;
            quark->collinear +=
                ((1 + t * t) * (logarithm - log_t) * f - 2 * logarithm * at_one) / rest + rest * f;
        }
        const double g = weight * xf[US_GLUON], p = t * t + rest * rest;
        sums->gluon.splitting += g * p;
        sums->gluon.product += g * t * rest;
        sums->gluon.collinear += g * (p * (logarithm - log_t) + 2 * t * rest);
    }
}

/* Returns the inclusive part, over alphas. */
static double add_corrections(const struct us_sidis_site *site, int id,
                              const struct integrals *sums,
                              double weights[US_SIDIS_TERMS][US_PARTONS])
{
    const struct quark_integrals *q = &sums->quarks[US_GLUON + id];
    const struct gluon_integrals *g = &sums->gluon;
    const double square = gsl_pow_2(us_quark_charge(id));
    const double transverse = square * site->of_f2,
                 longitudinal = square * (site->of_f2 + site->of_fl);
    const double soft = US_CF * (2 * q->pole - q->one - q->linear),
                 hard = US_CF * (q->pole - 2 * q->linear);
    const double from_gluon = US_TR * g->splitting;
    const double long_quark = 4 * US_CF * q->linear, long_gluon = 8 * US_TR * g->product;

    const int quark = US_GLUON + id;
    weights[US_SIDIS_PLAIN][quark] +=
        transverse * (US_CF * (q->collinear - 8 * q->itself) + US_TR * g->collinear) / (2 * M_PI);
    weights[US_SIDIS_COLLINEAR][quark] += transverse * q->itself;
    weights[US_SIDIS_Z_POLE][quark] += transverse * (soft + from_gluon);
    weights[US_SIDIS_Z_INVERSE][quark] += transverse * from_gluon;
    weights[US_SIDIS_Z_ONE][quark] +=
        transverse * (US_CF * (2 * q->one - q->pole) - 2 * from_gluon) + longitudinal * long_gluon;
    weights[US_SIDIS_Z_LINEAR][quark] += longitudinal * long_quark - transverse * hard;

    weights[US_SIDIS_Z_INVERSE][US_GLUON] += transverse * soft;
    weights[US_SIDIS_Z_ONE][US_GLUON] +=
        transverse * 2 * US_CF * (q->one + q->linear - q->pole) + longitudinal * long_quark;
    weights[US_SIDIS_Z_LINEAR][US_GLUON] += transverse * hard - longitudinal * long_quark;

    /* The kernels f2_nlo less fl_nlo, and fl_nlo. */
    const double inclusive = US_CF * (q->collinear + 2 * q->one + q->linear - 1.5 * q->pole -
                                      (4.5 + 2 * US_ZETA2) * q->itself) +
                             US_TR * g->collinear - from_gluon;
    return (transverse * inclusive + longitudinal * (long_quark + long_gluon) / 2) / (2 * M_PI);
}

double us_sidis_add(const struct us_sidis_site *site, double weights[US_SIDIS_TERMS][US_PARTONS])
{
    struct integrals sums = {0};
    double xf[US_PARTONS];
    us_proton_xf(site->proton, site->q, &site->x, 1, xf);
    to_target(site->target, xf);
    for (int parton = 0; parton < US_PARTONS; parton++)
        sums.quarks[parton].itself = xf[parton];
    if (site->order > US_LO)
        convolve(site, &sums);

    const int nf = us_theory_nf(us_proton_theory(site->proton), site->q);
    double born = 0, correction = 0;
    for (int id = -nf; id <= nf; id++) {
        if (id == 0)
            continue;
        const double own = site->of_f2 * gsl_pow_2(us_quark_charge(id)) * xf[US_GLUON + id];
        weights[US_SIDIS_BORN][US_GLUON + id] += own;
        born += own;
        correction += site->order > US_LO ? add_corrections(site, id, &sums, weights) : 0;
    }
    return born + us_proton_alphas(site->proton, site->q) * correction;
}
