/* Kernels: functions of x that are convolved with the PDFs of one leg. In Mellin space each is a
 * flavour matrix K^z that multiplies the moments; hep-ph/9708392, eq. 4.9.
 *
 * To add one, write its formula, or its products of other formulas, in this folder, and give it a
 * line in the list in kernel.c. */
#ifndef US_QCD_KERNEL_H
#define US_QCD_KERNEL_H

#include "qcd/products.h"

/* Every kernel multiplies a power of alphas, not of alphas / 2 pi; see unisigma-kernels(7). */
struct us_kernel {
    const char *name;
    /* The kernel is the sum of these two, either of which may be NULL. */
    const struct us_formula *formula;
    const struct us_products *products;
    /* The same moments, faster; or NULL. */
    void (*closed_form)(double complex z, struct us_formula_moments *moments);
};

/* Those of the unpolarised kind: d f / d ln mu^2 = (alphas p0 + alphas^2 p1 + alphas^3 p2) f. */
extern const struct us_kernel us_p0_kernel, us_p1_kernel, us_p2_kernel, us_matching_kernel;
/* Those of the other kinds. */
extern const struct us_kernel us_p0_timelike_kernel, us_p1_timelike_kernel, us_p2_timelike_kernel,
    us_matching_timelike_kernel;
extern const struct us_kernel us_p0_polarised_kernel, us_p1_polarised_kernel,
    us_p2_polarised_kernel;

/* NULL, with a message that names the nearest kernel, if there is none of this name. "none" is not
 * a kernel: callers hold it as NULL. */
const struct us_kernel *us_kernel_find(const char *name, us_error *error);

/* A point z, with the basis of moments that all formulas share. Set z and clear the flag. */
struct us_mellin_point {
    double complex z;
    bool has_basis;
    struct us_mellin_basis basis;
};

void us_kernel_moments(const struct us_kernel *kernel, struct us_mellin_point *point,
                       struct us_formula_moments *moments);

#endif
