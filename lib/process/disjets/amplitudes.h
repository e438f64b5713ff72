/* Squared amplitudes for 0 -> two leptons and three or four partons, through one photon.
 *
 * Momenta are outgoing, and the first two are the leptons. Each result is summed over colours and
 * helicities, for unit charges and couplings, and divided by 8 (N^2 - 1). */
#ifndef US_PROCESS_DISJETS_AMPLITUDES_H
#define US_PROCESS_DISJETS_AMPLITUDES_H

#include "process/disjets/spinors.h"

/* Places in the list of momenta. */
struct us_quark_line {
    int quark, antiquark;
};

double us_qqg_tree(const struct us_momentum *p, struct us_quark_line line, int gluon);
/* The part in which the gluon is polarised along n, which is orthogonal to it. Its square must be
 * -1, and is not computed: n may lie so nearly along the gluon that rounding would make it 0. */
double us_qqg_polarised(const struct us_momentum *p, struct us_quark_line line, int gluon,
                        struct us_momentum n);

/* The transcendental functions of one invariant, shared by all crossings of a point. With
 * r = s_ij / s_leptons, these are the real parts of ln r and Li2(1 - r). */
struct us_loop_invariant {
    double r, logarithm, dilogarithm;
};

enum { US_FIRST_PARTON = 2, US_BORN_MOMENTA = 5 };

struct us_loop_point {
    struct us_spinors spinors;
    /* Of the two partons other than US_FIRST_PARTON + index. */
    struct us_loop_invariant opposite[US_BORN_MOMENTA - US_FIRST_PARTON];
};

void us_loop_point_fill(const struct us_momentum p[US_BORN_MOMENTA], struct us_loop_point *point);
/* The finite part of the one-loop interference over the tree, in units of alpha_s / 2 pi: MSbar,
 * conventional dimensional regularisation, a factor (4 pi)^eps / Gamma(1 - eps) taken out, and
 * mu^2 = |s_leptons|. */
double us_qqg_loop(const struct us_loop_point *point, struct us_quark_line line, int gluon);

double us_qqgg_tree(const struct us_spinors *spinors, struct us_quark_line line, int first_gluon,
                    int second_gluon);

/* Two quark lines. Left out is the interference between the photon on one line and on the other:
 * it is odd under exchanging a quark with its antiquark, which jets cannot tell apart. */
struct us_four_quarks {
    double on_first, on_second; /* the photon couples to this line */
    double exchange;            /* the interference between identical quarks */
};

/* Summed over the six ways to assign three outgoing partons, given one antiquark of the first
 * line; `exchange` includes the factor 1/2 for identical particles. */
struct us_four_quarks us_qqqq_tree(const struct us_spinors *spinors, int antiquark,
                                   const int others[3]);

#endif
