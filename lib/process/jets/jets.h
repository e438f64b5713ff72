/* Jets in hadron collisions: what the card's reader and the integrands share.
 *
 * No observable tells +z from -z, and the channels are even under charge conjugation, so an event
 * and its mirror image give the same for p p and for p pbar. Only one of them is generated. */
#ifndef US_PROCESS_JETS_JETS_H
#define US_PROCESS_JETS_JETS_H

#include "process/jets/draw.h"
#include "process/jets/fks.h"

/* The last term is there only if fks.beam is not 1. */
enum us_jet_term { US_JET_BORN, US_JET_NLO, US_JET_REMNANT, US_JET_P0, US_JET_TERMS };

enum { US_REAL_DIMENSION = US_BORN_DIMENSION + 3 };

struct us_jets {
    struct us_jet_measure measure;
    struct us_fks fks;
    struct us_born_region born_region, real_region;
};

/* The integrands. The variant of the last two is the emitter. */
void us_jets_born(const void *state, int variant, const double *u, us_sink *sink);
void us_jets_virtual(const void *state, int variant, const double *u, us_sink *sink);
void us_jets_subtracted(const void *state, int variant, const double *u, us_sink *sink);
void us_jets_three(const void *state, int variant, const double *u, us_sink *sink);

#endif
