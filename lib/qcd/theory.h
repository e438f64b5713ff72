/* What fixes the evolution: order, input scale, coupling and flavour scheme. */
#ifndef US_QCD_THEORY_H
#define US_QCD_THEORY_H

#include "base/error.h"

/* A quark's id; its antiquark's is the negative. */
enum us_quark { US_DOWN = 1, US_UP, US_STRANGE, US_CHARM, US_BOTTOM, US_TOP };

/* Partons are indexed by id + US_GLUON, from tbar to t, with 0 as the gluon's id. */
enum { US_MAX_NF = 6, US_GLUON = US_MAX_NF, US_PARTONS = 2 * US_MAX_NF + 1 };

/* The densities given at q0. */
enum us_input_flavour {
    US_INPUT_G,
    US_INPUT_UV,
    US_INPUT_DV,
    US_INPUT_UBAR,
    US_INPUT_DBAR,
    US_INPUT_S,
    US_INPUT_SBAR,
    US_INPUT_C,
    US_INPUT_CBAR,
    US_INPUT_B,
    US_INPUT_BBAR,
    US_INPUTS
};

/* The sorts of distribution; see qcd/kind.h. */
enum us_kind_name { US_UNPOLARISED, US_POLARISED, US_FRAGMENTATION, US_KINDS };

enum us_order { US_LO, US_NLO, US_NNLO };
enum { US_VARIABLE_NF = -1, US_LIGHT_QUARKS = 3, US_HEAVY_QUARKS = 3 };

#define US_Z_MASS 91.1876 /* GeV */
/* The coupling and the evolution stop below this scale in GeV, and above this coupling. */
#define US_LOWEST_SCALE 0.5
#define US_HIGHEST_ALPHAS 2.0
/* No grid reaches above this scale in GeV. */
#define US_HIGHEST_SCALE 1e7

/* Scales and masses are in GeV. */
struct us_theory {
    enum us_order order;
    double q0;
    double alphas_value;
    double alphas_scale;
    int fixed_nf; /* or US_VARIABLE_NF */
    /* Charm, bottom and top; INFINITY if never reached, or if nf is fixed. */
    double masses[US_HEAVY_QUARKS];
    enum us_kind_name kind;
    /* Without this, a bottom quark that is active at q0 is zero there, and Sigma has no room for
     * it. */
    bool bottom_input;
};

/* In the order of the masses, and ended by NULL. */
extern const char *const us_heavy_quark_names[US_HEAVY_QUARKS + 1];

/* A scale equal to a mass belongs to the lower flavour number. */
int us_theory_nf(const struct us_theory *theory, double scale);
/* How many of the input flavours, from the first, can be non-zero at q0. */
size_t us_theory_input_count(const struct us_theory *theory);
#endif
