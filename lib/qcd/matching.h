/* The step that the densities take at a quark mass. */
#ifndef US_QCD_MATCHING_H
#define US_QCD_MATCHING_H

#include "qcd/formula.h"

struct us_matching {
    double complex light;  /* multiplies each light quark and antiquark */
    double complex gq, gg; /* the new gluon, from the light singlet and the old gluon */
    double complex hq, hg; /* the heavy quark, and equally its antiquark */
};

/* From the moments of a kind's matching, and its power of the coupling just above the mass. */
struct us_matching us_matching_of(const struct us_formula_moments *moments, double coupling);
/* Changes one input's column; nf counts the flavours below the mass. */
void us_match_up(const struct us_matching *matching, int nf, struct us_evolution *evolution,
                 int input);
/* The exact inverse for the light partons; the heavy quark is dropped. */
void us_match_down(const struct us_matching *matching, int nf, struct us_evolution *evolution,
                   int input);

#endif
