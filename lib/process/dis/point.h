/* What a run card asks for at one point of inclusive deep-inelastic scattering. */
#ifndef US_PROCESS_DIS_POINT_H
#define US_PROCESS_DIS_POINT_H

#include "qcd/target.h"

/* The structure functions come first, in the order of enum us_massive_function. */
enum us_dis_quantity {
    US_DIS_F2,
    US_DIS_FL,
    US_DIS_XF3,
    US_DIS_REDUCED,
    US_DIS_CROSS_SECTION,
    US_DIS_PER_ENERGY,
    US_DIS_DIMUON,
};
enum { US_DIS_FUNCTIONS = US_DIS_REDUCED };

enum us_dis_exchange { US_DIS_PHOTON, US_DIS_GAMMA_Z, US_DIS_Z, US_DIS_NC, US_DIS_CC };
enum us_dis_scheme { US_DIS_ZERO_MASS, US_DIS_FFN, US_DIS_FONLL_A, US_DIS_FONLL_B, US_DIS_FONLL_C };

/* A structure function is the sum of parts, by the heaviest quark at the boson's vertex. */
enum us_dis_part { US_DIS_LIGHT, US_DIS_CHARM, US_DIS_BOTTOM, US_DIS_TOP, US_DIS_PARTS };
enum { US_DIS_TOTAL = -1 };

struct us_dis_point {
    enum us_dis_quantity quantity;
    enum us_dis_exchange exchange;
    enum us_dis_scheme scheme;
    int part; /* or US_DIS_TOTAL */
    bool damping;
    struct us_target target;
    bool target_mass;
    bool neutrino;
    bool polarised;      /* g1, which is half of F2 with other kernels */
    bool over_x;         /* g1 itself, and not x g1 */
    int lepton_number;   /* 1 for e-, mu- and the neutrino; -1 for their antiparticles */
    double polarisation; /* of the lepton; 1 is right-handed */
    double factor;
    double x, q2, y; /* y is 0 if it is not known */
};

static inline bool us_dis_is_fonll(enum us_dis_scheme scheme)
{
    return scheme >= US_DIS_FONLL_A;
}

/* The quark of a part that is not the light one. */
static inline int us_dis_heavy_quark(enum us_dis_part part)
{
    return US_CHARM + (int)part - US_DIS_CHARM;
}

#endif
