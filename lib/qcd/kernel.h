/* Kernels: flavour matrices K^z that multiply the Mellin moments of one leg. */
#ifndef US_QCD_KERNEL_H
#define US_QCD_KERNEL_H

#include "qcd/theory.h"

#include <complex.h>

/* The most general flavour matrix of massless QCD, by its action on the active flavours. */
struct us_flavour_matrix {
    double complex plus;           /* differences of q + qbar */
    double complex minus;          /* differences of q - qbar */
    double complex valence;        /* the sum of q - qbar */
    double complex qq, qg, gq, gg; /* the singlet: (sum of q + qbar, g) */
};

/* Flavours above nf are ignored in `in` and zero in `out`, which may be `in`. */
void us_flavour_matrix_apply(const struct us_flavour_matrix *matrix, int nf,
                             const double complex in[US_PARTONS], double complex out[US_PARTONS]);

struct us_kernel {
    const char *name;
    struct us_flavour_matrix (*moments)(double complex z, int nf);
};

/* NULL, with a message that names the nearest kernel, if there is none of this name. "none" is not
 * a kernel: callers hold it as NULL. "p0" and "p1" are the splitting functions, normalised as
 * d f / d ln mu^2 = (alphas p0 + alphas^2 p1 + alphas^3 p2) f. The crossing function of
 * phase-space slicing is alphas [cross_a ln(smin / muf^2) + cross_b] f: N / 2 pi is included, and
 * cross_a equals p0. Every kernel multiplies a power of alphas, not of alphas / 2 pi. */
const struct us_kernel *us_kernel_find(const char *name, us_error *error);

#endif
