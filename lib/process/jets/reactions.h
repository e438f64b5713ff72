/* The parton reactions as crossings of four kinds of amplitude; private to the matrix elements. */
#ifndef US_PROCESS_JETS_REACTIONS_H
#define US_PROCESS_JETS_REACTIONS_H

#include "process/jets/matrix_elements.h"

#define US_COLOURS 3.0
#define US_GLUON_COLOURS 8.0

/* With all partons outgoing, the legs are in this order, and any further legs are gluons. */
enum us_amplitude {
    US_GLUONS,      /* g g g g */
    US_ONE_LINE,    /* q qbar g g */
    US_TWO_LINES,   /* q qbar r rbar */
    US_EQUAL_LINES, /* q qbar q qbar */
};

struct us_reaction {
    enum us_jet_channel channel;
    enum us_amplitude amplitude;
    int partons[US_REAL_PARTONS]; /* of each leg */
    int arrangements;             /* of the outgoing partons, that differ in value */
    int count, count_per_flavour; /* how often each of them occurs */
};

/* Its multiplicity times the average over incoming states. Crossing one quark changes the sign. */
static inline double us_reaction_factor(const struct us_reaction *reaction, int nf)
{
    const double quark = -1 / (2 * US_COLOURS);
    const double gluon = 1 / (2 * US_GLUON_COLOURS);
    if (nf == 0 && reaction->channel != US_JET_GG)
        return 0;
    return (reaction->count + reaction->count_per_flavour * nf) *
           (us_incoming_is_gluon(reaction->channel, 0) ? gluon : quark) *
           (us_incoming_is_gluon(reaction->channel, 1) ? gluon : quark);
}

static inline int us_first_gluon_leg(enum us_amplitude amplitude)
{
    return amplitude == US_GLUONS ? 0 : amplitude == US_ONE_LINE ? 2 : 4;
}

/* From the parton at each leg. Even legs are quarks, and the next leg is on the same line. */
static inline enum us_jet_tag us_tag_of(const struct us_reaction *reaction, const int *partons,
                                        int observed)
{
    int leg = 0;
    while (leg < US_BORN_PARTONS && partons[leg] != observed)
        leg++;
    if (leg >= us_first_gluon_leg(reaction->amplitude))
        return US_TAG_GLUON;
    if (reaction->amplitude == US_EQUAL_LINES)
        return leg % 2                          ? US_TAG_ANTI
               : reaction->channel == US_JET_GQ ? US_TAG_SECOND
                                                : US_TAG_FIRST;
    if (partons[leg ^ 1] < US_INCOMING)
        return partons[leg ^ 1] == 0 ? US_TAG_FIRST : US_TAG_SECOND;
    return leg % 2 ? US_TAG_OPPOSITE : US_TAG_ALIKE;
}

/* The one-loop interference, summed over all states, given the invariants of leg 0 with legs 1, 2
 * and 3 in units of the physical s. */
double us_loop_amplitude(enum us_amplitude amplitude, struct us_mandelstam legs, int nf);

#endif
