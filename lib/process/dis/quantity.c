#include "process/dis/quantity.h"

#include "process/process.h"

#include <gsl/gsl_math.h>

/* The charged-current structure functions of neutrino experiments, over those of HERA. */
static const double NEUTRINO_NORM = 2;
static const double PB_IN_1E_38_CM2 = 100;
/* NuTeV's dimuon tables hold 100 pi / (gf^2 M E) times d2sigma/dx/dy. */
static const double DIMUON_SCALE = 100;

const char *us_dis_unit(enum us_dis_quantity quantity)
{
    if (quantity == US_DIS_CROSS_SECTION)
        return "pb/GeV^2";
    return quantity == US_DIS_PER_ENERGY ? "1e-38 cm^2/GeV" : "";
}

static double y_plus(const struct us_dis_point *point)
{
    return 1 + gsl_pow_2(1 - point->y);
}

/* These two multiply Y+ F2 -+ Y- xF3 - y^2 FL. */
static double neutral_unit(const struct us_dis_point *point,
                           const struct us_electroweak *electroweak)
{
    if (point->quantity == US_DIS_REDUCED)
        return 1 / y_plus(point);
    return US_PB_GEV2 * 2 * M_PI * gsl_pow_2(electroweak->alpha / point->q2) / point->x;
}

static double charged_unit(const struct us_dis_point *point,
                           const struct us_electroweak *electroweak)
{
    const double reduced = (1 - point->lepton_number * point->polarisation) / 2;
    const double propagator = 1 / gsl_pow_2(1 + point->q2 / gsl_pow_2(electroweak->mw));
    const double strength = US_PB_GEV2 * gsl_pow_2(electroweak->gf) / M_PI * propagator;
    switch (point->quantity) {
    case US_DIS_CROSS_SECTION:
        return reduced * strength / (2 * point->x);
    case US_DIS_PER_ENERGY: /* d q2 / dy = 2 M E x */
        return reduced * strength * US_NUCLEON_MASS * PB_IN_1E_38_CM2;
    case US_DIS_DIMUON:
        return reduced * propagator * DIMUON_SCALE;
    default:
        return reduced;
    }
}

/* The exact factor of F2 is Y+ - 2 (M x y)^2 / Q^2 if FL is F2 - 2 x F1. The corrections for the
 * target's mass add 4 (M x)^2 F2 / Q^2 to FL, which turns the sign. */
static double mass_term(const struct us_dis_point *point)
{
    const double term = 2 * gsl_pow_2(US_NUCLEON_MASS * point->x * point->y) / point->q2;
    if (point->target_mass)
        return term;
    return point->quantity >= US_DIS_PER_ENERGY ? -term : 0;
}

struct us_dis_sum us_dis_quantity_at(const struct us_dis_point *point,
                                     const struct us_electroweak *electroweak)
{
    struct us_dis_sum sum = {.x = point->x};
    if (point->polarised) {
        sum.shares[US_DIS_F2] = point->factor / (point->over_x ? 2 * point->x : 2);
        return sum;
    }
    if (point->quantity < US_DIS_REDUCED) {
        sum.shares[point->quantity] = point->factor * (point->neutrino ? NEUTRINO_NORM : 1);
        return sum;
    }
    const double y = point->y, y_minus = 1 - gsl_pow_2(1 - y);
    const double unit =
        point->factor * (point->exchange == US_DIS_CC ? charged_unit(point, electroweak)
                                                      : neutral_unit(point, electroweak));
    sum.shares[US_DIS_F2] = unit * (y_plus(point) + mass_term(point));
    sum.shares[US_DIS_FL] = -unit * y * y;
    sum.shares[US_DIS_XF3] = point->lepton_number * unit * y_minus;
    return sum;
}
