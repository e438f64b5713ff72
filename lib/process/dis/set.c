#include "process/dis/set.h"

#include "process/target.h"

#include <math.h>

static const char *const QUANTITIES[] = {"f2",         "fl",     "xf3", "reduced",  "cross-section",
                                         "per-energy", "dimuon", "g1",  "plain-g1", NULL};
/* These follow the quantities of enum us_dis_quantity. */
enum { X_G1 = US_DIS_DIMUON + 1, G1 };
static const char *const EXCHANGES[] = {"photon", "gamma-z", "z", "nc", "cc", NULL};

static bool read_choice(const struct us_point_set *set, const char *key, const char *const *choices,
                        int *choice, us_error *error)
{
    return us_node_choice(us_node_require(us_set_holder(set, key), key, error), choices, choice,
                          error);
}

static bool read_number(const struct us_point_set *set, const char *key, double *value,
                        us_error *error)
{
    return us_node_optional_number(us_set_holder(set, key), key, value, error);
}

static bool read_g1(const struct us_point_set *set, bool over_x, struct us_dis_point *kind,
                    us_error *error)
{
    int exchange = US_DIS_PHOTON;
    kind->quantity = US_DIS_F2;
    kind->polarised = true;
    kind->over_x = over_x;
    return us_set_choice(set, "exchange", EXCHANGES, &exchange, error) &&
           (exchange == US_DIS_PHOTON || us_node_fail(us_set_key(set, "exchange"), error,
                                                      "g1 is computed for the photon alone"));
}

static bool read_quantity(const struct us_point_set *set, struct us_dis_point *kind,
                          us_error *error)
{
    int quantity = 0, exchange = 0;
    if (!read_choice(set, "quantity", QUANTITIES, &quantity, error))
        return false;
    if (quantity >= X_G1)
        return read_g1(set, quantity == G1, kind, error);
    if (!read_choice(set, "exchange", EXCHANGES, &exchange, error))
        return false;
    kind->quantity = (enum us_dis_quantity)quantity;
    kind->exchange = (enum us_dis_exchange)exchange;
    if (quantity >= US_DIS_PER_ENERGY && exchange != US_DIS_CC)
        return us_node_fail(us_set_key(set, "exchange"), error,
                            "the quantity %s is a charged-current one; write 'exchange: cc'",
                            QUANTITIES[quantity]);
    if (quantity >= US_DIS_REDUCED && (exchange == US_DIS_GAMMA_Z || exchange == US_DIS_Z))
        return us_node_fail(us_set_key(set, "exchange"), error,
                            "the exchange %s has only structure functions; for a cross section use "
                            "photon, nc or cc",
                            EXCHANGES[exchange]);
    return true;
}

static bool read_flavour(const struct us_point_set *set, struct us_dis_point *kind, us_error *error)
{
    static const char *const flavours[] = {"total", "light", "charm", "bottom", NULL};
    const bool dimuon = kind->quantity == US_DIS_DIMUON;
    int choice = (dimuon ? US_DIS_CHARM : US_DIS_TOTAL) - US_DIS_TOTAL;
    if (!us_set_choice(set, "flavour", flavours, &choice, error))
        return false;
    kind->part = US_DIS_TOTAL + choice;
    if (dimuon && kind->part != US_DIS_CHARM)
        return us_node_fail(us_set_key(set, "flavour"), error,
                            "dimuons come from charm; give this set 'flavour: charm'");
    if (kind->exchange == US_DIS_CC && kind->part == US_DIS_BOTTOM)
        return us_node_fail(us_set_key(set, "flavour"), error,
                            "bottom is left out of the charged current; choose total, light or "
                            "charm");
    return true;
}

/* A neutrino is left-handed, and an antineutrino right-handed. */
static bool check_neutrino(const struct us_point_set *set, struct us_dis_point *kind,
                           us_error *error)
{
    if (kind->exchange != US_DIS_CC)
        return us_node_fail(us_set_key(set, "lepton"), error,
                            "for neutrinos only the charged current is computed; write "
                            "'exchange: cc'");
    if (kind->polarisation != 0 && kind->polarisation != -kind->lepton_number)
        return us_node_fail(us_set_key(set, "polarisation"), error,
                            "a neutrino's helicity is fixed; remove the polarisation");
    kind->polarisation = -kind->lepton_number;
    return true;
}

static bool read_lepton(const struct us_point_set *set, struct us_dis_point *kind, us_error *error)
{
    /* In pairs, with the antiparticle first. */
    static const char *const leptons[] = {"e+", "e-", "mu+", "mu-", "nubar", "nu", NULL};
    enum { FIRST_NEUTRINO = 4 };
    if (!read_number(set, "polarisation", &kind->polarisation, error))
        return false;
    if (fabs(kind->polarisation) > 1)
        return us_node_fail(us_set_key(set, "polarisation"), error,
                            "polarisation is %g; give a fraction from -1 to 1", kind->polarisation);
    const bool neutral_needs = kind->quantity >= US_DIS_REDUCED || kind->polarisation != 0;
    const bool needed =
        kind->exchange == US_DIS_CC || (kind->exchange == US_DIS_NC && neutral_needs);
    int lepton = 0;
    if ((needed || us_set_key(set, "lepton")) &&
        !read_choice(set, "lepton", leptons, &lepton, error))
        return false;
    kind->lepton_number = lepton % 2 == 0 ? -1 : 1;
    kind->neutrino = lepton >= FIRST_NEUTRINO;
    return !kind->neutrino || check_neutrino(set, kind, error);
}

bool us_dis_set_read(const struct us_point_set *set, struct us_dis_point *kind, us_error *error)
{
    *kind = (struct us_dis_point){.factor = 1};
    return read_quantity(set, kind, error) && read_flavour(set, kind, error) &&
           us_target_read(us_set_key(set, "target"), &kind->target, error) &&
           us_node_optional_flag(us_set_holder(set, "target_mass"), "target_mass",
                                 &kind->target_mass, error) &&
           read_number(set, "factor", &kind->factor, error) && read_lepton(set, kind, error);
}
