/* Squared matrix elements of QCD for two partons to two or three, by channel.
 *
 * They are averaged over the incoming states, summed over all outgoing states and flavours, and
 * divided by n! for n outgoing partons, so they are symmetric in the outgoing momenta. The coupling
 * is g = 1. Partons 0 and 1 come in, from beams 1 and 2. */
#ifndef US_PROCESS_JETS_MATRIX_ELEMENTS_H
#define US_PROCESS_JETS_MATRIX_ELEMENTS_H

#include "events/header.h"
#include "process/common/momentum.h"

/* q is any quark or antiquark, and r one of another flavour. Quarkless QCD has the first alone. */
enum us_jet_channel {
    US_JET_GG,
    US_JET_QG,
    US_JET_GQ,
    US_JET_QR,
    US_JET_QQ,
    US_JET_QQBAR,
    US_JET_QRBAR,
    US_JET_CHANNELS
};

enum { US_BORN_PARTONS = 4, US_REAL_PARTONS = 5 };

static inline bool us_incoming_is_gluon(enum us_jet_channel channel, int leg)
{
    return channel == US_JET_GG || channel == (leg == 0 ? US_JET_GQ : US_JET_QG);
}

/* Gives the header its channels, for its nf. Those that need two flavours are always listed if
 * there is one, with a factor 0. */
bool us_jet_channels(struct us_event_header *header, struct us_pool *pool, us_error *error);

/* s = (p0 + p1)^2, t = (p0 - p2)^2 and u = (p0 - p3)^2. */
struct us_mandelstam {
    double s, t, u;
};

struct us_jet_born {
    double total;
    double gluon[US_BORN_PARTONS]; /* the part in which this parton is a gluon */
    /* -T_i . T_j times the Born term, for i < j. */
    double antennae[US_BORN_PARTONS][US_BORN_PARTONS];
};

void us_jet_born(struct us_mandelstam invariants, int nf, struct us_jet_born born[US_JET_CHANNELS]);
/* The finite part of the one-loop interference in units of alphas / 2 pi, in MSbar, for mur^2 = s.
 * It is what remains in conventional dimensional regularisation beside a factor
 * (4 pi)^eps / Gamma(1 - eps) and poles that multiply the Born terms in 4 - 2 eps dimensions. */
void us_jet_loop(struct us_mandelstam invariants, int nf, double loop[US_JET_CHANNELS]);
/* Incoming momenta have positive energy. */
void us_jet_real(const struct us_momentum p[US_REAL_PARTONS], int nf, double real[US_JET_CHANNELS]);

/* What an observed outgoing parton is. The reference is the incoming quark or antiquark of beam 1,
 * or else of beam 2. */
enum us_jet_tag {
    US_TAG_GLUON,
    US_TAG_FIRST,    /* the same as the parton of beam 1 */
    US_TAG_SECOND,   /* or of beam 2 */
    US_TAG_ANTI,     /* the reference's antiparticle */
    US_TAG_ALIKE,    /* any other flavour, and a quark if the reference is one */
    US_TAG_OPPOSITE, /* the antiparticles of those; from two gluons both tags hold every flavour */
    US_JET_TAGS
};

/* The same matrix elements, in the parts that differ in the flavour of one outgoing parton. */
enum { US_BORN_FLOWS = 16 };
struct us_jet_flow {
    enum us_jet_channel channel;
    enum us_jet_tag tag;
};

void us_jet_born_flows(struct us_mandelstam invariants, int nf, int observed,
                       struct us_jet_flow flows[US_BORN_FLOWS],
                       struct us_jet_born born[US_BORN_FLOWS]);
void us_jet_loop_flows(struct us_mandelstam invariants, int nf, double loop[US_BORN_FLOWS]);
void us_jet_real_tagged(const struct us_momentum p[US_REAL_PARTONS], int nf, int observed,
                        double real[US_JET_CHANNELS][US_JET_TAGS]);

#endif
