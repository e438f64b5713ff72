/* The subtraction of Frixione, Kunszt and Signer (hep-ph/9512328) for two partons to two.
 *
 * Real emission is split into sectors with one soft and one collinear limit each: that of parton 4
 * with beam 1, and with parton 2. The others follow by symmetry. Everything here is by channel, in
 * units of alphas times the Born point's weight; emissions are for d xi dv d azimuth / 2 pi. */
#ifndef US_PROCESS_JETS_FKS_H
#define US_PROCESS_JETS_FKS_H

#include "process/jets/phase_space.h"

/* The technical parameters, on which no result depends. */
struct us_fks {
    int nf;
    double soft;   /* counter-events reach to this xi */
    double beam;   /* and to v = beam muf^2 / s about a beam, */
    double jet;    /* and to v = jet pT^2 / s about an outgoing parton */
    double sector; /* the distance from a parton at which its sector passes into the beams' */
    double cutoff; /* emissions softer or more collinear than this are left out */
};

/* A Born point's transverse momentum is at least this part of the hardest jet's, wherever a sector
 * does not vanish: 0.4 for partons, and half of that for the widest cones. */
#define US_FKS_LEAST_BORN_PT 0.2

/* The largest v of a sector: each beam has one hemisphere. */
static inline double us_fks_sector_end(enum us_emitter emitter)
{
    return emitter == US_FROM_BEAM ? 0.5 : 1;
}

/* The largest v of the collinear counter-events. It may exceed 1. */
double us_fks_reach(const struct us_fks *fks, const struct us_born_point *point,
                    enum us_emitter emitter, double muf);

struct us_drawn_emission {
    struct us_emission emission;
    double jacobian;
    /* v in its natural unit: the square of the distance from the emitter, or of the transverse
     * momentum over xi pT. */
    double width2;
};

/* Draws an emission with v < reach, or within its sector if that is more. The density rises towards
 * both limits and towards xi = 1, and is flat in ln v at large widths. Half the azimuth is enough.
 */
struct us_drawn_emission us_fks_draw(enum us_emitter emitter, double mass_over_pt, double reach,
                                     const double *u);

/* Beyond the cutoff, rounding would spoil the cancellations. */
static inline bool us_fks_is_resolved(const struct us_fks *fks,
                                      const struct us_drawn_emission *drawn)
{
    return drawn->emission.xi > fks->cutoff && drawn->emission.xi < 1 &&
           drawn->width2 > fks->cutoff;
}

/* The real matrix element's share in the emission's sector. False if there is none. */
bool us_fks_real(const struct us_fks *fks, const struct us_real_point *point,
                 const struct us_emission *emission, double real[US_JET_CHANNELS]);

/* Its limits, which are to be subtracted. */
struct us_fks_limits {
    double soft[US_JET_CHANNELS];
    double collinear[US_JET_CHANNELS];
    double both[US_JET_CHANNELS];
};

void us_fks_limits(const struct us_fks *fks, const struct us_born_point *point,
                   const struct us_emission *emission, struct us_fks_limits *limits);

/* Any list of Born terms at one point: by channel, or by flow. */
struct us_fks_trees {
    const struct us_jet_born *born;
    int count;
    int observed; /* the outgoing parton whose collinear pole a fragmentation function takes, or 0
                   */
};

/* Adds to the loops in finite[tree] the integrals of the counter-events, but for those with a
 * kernel: on each leg the Born term times `fks` + ln(beam) `p0`. */
void us_fks_virtual(const struct us_fks *fks, const struct us_born_point *point,
                    struct us_fks_trees trees, double mur, double muf, double *finite);

/* The parts of the above. The emitter's share in the direction of parton 4, given the pT of the
 * three outgoing partons; and the limits soft[tree] and both[tree]. */
double us_fks_closeness(const struct us_fks *fks, const struct us_momentum *outgoing,
                        const double *pt, const struct us_emission *emission);
void us_fks_soft_limits(const struct us_fks *fks, const struct us_born_point *point,
                        const struct us_emission *emission, struct us_fks_trees trees, double *soft,
                        double *both);

/* The splitting functions, by parent and by the child that has the fraction z = 1 - xi. Flipping
 * one helicity of a four-parton tree makes it vanish, so no azimuthal terms arise. */
struct us_splittings {
    double q_to_q, q_to_g, g_to_g, g_to_q;
};

struct us_splittings us_fks_splittings(double xi);

/* The keys `nf` and `subtraction`, which may be absent. */
bool us_fks_read(const struct us_node *card, double widest_beam, struct us_fks *fks,
                 us_error *error);

#endif
