/* Sums over the incoming flavours that keep the flavour of one outgoing parton. */
#ifndef US_PROCESS_HADRONS_LUMINOSITY_H
#define US_PROCESS_HADRONS_LUMINOSITY_H

#include "process/jets/fks.h"

struct us_tagged {
    double of[US_JET_CHANNELS][US_JET_TAGS];
};

struct us_tagged us_tagged_of_flows(const struct us_jet_flow flows[US_BORN_FLOWS],
                                    const double values[US_BORN_FLOWS]);

/* Adds factor times the matrix elements times the two PDFs to observed[parton]. */
void us_add_luminosity(const struct us_tagged *tagged, int nf, const double first[US_PARTONS],
                       const double second[US_PARTONS], double factor, double observed[US_PARTONS]);

/* Adds factor times what the parents split into. */
void us_add_children(struct us_splittings splittings, int nf, const double parents[US_PARTONS],
                     double factor, double children[US_PARTONS]);

#endif
