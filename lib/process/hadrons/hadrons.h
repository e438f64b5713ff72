/* p p and p pbar -> h X: what the card's reader and the integrands share. The PDFs are summed in,
 * so the one leg is the fragmentation function, and a row's muf is the fragmentation scale. */
#ifndef US_PROCESS_HADRONS_HADRONS_H
#define US_PROCESS_HADRONS_HADRONS_H

#include "model/expression.h"
#include "process/common/observed.h"
#include "process/common/proton.h"
#include "process/common/scales.h"
#include "process/jets/fks.h"

/* The last two have the kernels fks_timelike and p0_timelike. */
enum us_hadron_term {
    US_HADRON_BORN,
    US_HADRON_NLO,
    US_HADRON_REMNANT,
    US_HADRON_P0,
    US_HADRON_TERMS
};

/* What emits the third parton. */
enum us_hadron_sector { US_FIRST_BEAM, US_SECOND_BEAM, US_OBSERVED_PARTON, US_RECOILING_PARTON };

/* The coordinates of the cube. An emission takes three more, and the virtual term one. */
enum {
    US_HADRON_BIN,
    US_HADRON_Z,
    US_HADRON_YSTAR,
    US_HADRON_PT,
    US_HADRON_Y,
    US_HADRON_DIMENSION
};

/* A bin within the cuts. Its rapidities are one range, or two on either side of 0. */
struct us_hadron_bin {
    struct us_interval pt, y[2];
};

struct us_hadrons {
    double sqrts;
    enum us_beam beams[US_MAX_LEGS];
    enum us_charge charge;
    struct us_fks fks;
    const us_proton *proton;
    const us_scales *scales;
    struct us_expression fragmentation_scale;
    bool has_fragmentation_scale; /* if not, it is muf */
    size_t bin_count;
    struct us_hadron_bin *bins;
};

/* The integrands. The variant of the last is the sector. */
void us_hadrons_born(const void *state, int variant, const double *u, us_sink *sink);
void us_hadrons_virtual(const void *state, int variant, const double *u, us_sink *sink);
void us_hadrons_real(const void *state, int variant, const double *u, us_sink *sink);

#endif
