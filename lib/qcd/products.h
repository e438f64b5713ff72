/* Kernels that are sums of products of the entries of other kernels. A product is a convolution in
 * x, and a plain product of the moments. */
#ifndef US_QCD_PRODUCTS_H
#define US_QCD_PRODUCTS_H

#include "qcd/formula.h"

/* A function of x alone: the coefficient of nf^nf_power in one part of a formula. */
struct us_formula_entry {
    const struct us_formula *formula;
    enum us_part part;
    int nf_power;
};

static inline bool us_entry_holds(const struct us_formula_entry *entry,
                                  const struct us_formula_term *term)
{
    return term->part == entry->part && term->nf_power == entry->nf_power;
}

enum { US_MAX_ENTRIES = 2 };

/* Adds nf^nf_power factor entries[0] entries[1] to a part. The second entry may be left out. */
struct us_product {
    enum us_part part;
    int nf_power;
    double factor;
    struct us_formula_entry entries[US_MAX_ENTRIES];
};

/* A product that takes one entry of another formula as it is, for the part `to`. */
/* clang-format off */
#define US_TAKE(name, from, to, nf_power) {to, nf_power, 1, {{&us_##name##_formula, from, nf_power}}}
/* clang-format on */

struct us_products {
    const struct us_product *items;
    size_t count;
};

void us_products_add(const struct us_products *products, const struct us_mellin_basis *basis,
                     struct us_formula_moments *moments);

/* What time-like and polarised kernels take from the unpolarised ones. */
extern const struct us_products us_p1_timelike, us_p2_timelike;
extern const struct us_products us_p1_polarised, us_p2_polarised, us_g1_nlo;

/* The massless limits of qcd/massive.h. */
extern const struct us_products us_f2_heavy_nlo_0, us_f2_heavy_nlo_1, us_fl_heavy_nlo_0;
extern const struct us_products us_f2_heavy_nnlo_0, us_f2_heavy_nnlo_1, us_f2_heavy_nnlo_2;
extern const struct us_products us_f2_light_nnlo_0, us_f2_light_nnlo_1, us_f2_light_nnlo_2;
extern const struct us_products us_fl_heavy_nnlo_0, us_fl_heavy_nnlo_1;
extern const struct us_products us_fl_light_nnlo_0, us_fl_light_nnlo_1;

#endif
