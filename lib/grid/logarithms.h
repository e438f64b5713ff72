/* Scale variations. The logarithms of the higher orders are rebuilt from the lower ones, since the
 * cross section must not depend on the scales, through the order to which it is known. */
#ifndef US_GRID_LOGARITHMS_H
#define US_GRID_LOGARITHMS_H

#include "grid/grid.h"

/* The logarithms are known through this many orders above the Born term. */
enum { US_MAX_LOG_ORDER = 2, US_MAX_CONTRIBUTIONS = 14 };

/* How the terms of one calculation are to be summed, and under which names. */
struct us_term_plan {
    const struct us_layout *layout;
    struct us_variation variation;
    bool sum_names; /* all go under the name "all" */
    size_t name_count;
    const char **names; /* the layout's, and then any that only receive its logarithms */
    /* Logarithms are rebuilt up to the highest power of alphas; the Born term has the lowest. */
    int lowest_power, highest_power;
    size_t name_of_order[US_MAX_LOG_ORDER + 1];
};

/* The caller sets variation and sum_names. Fails if the grid lacks terms that the variation needs.
 */
bool us_plan_terms(struct us_term_plan *plan, const struct us_grid *grid,
                   const struct us_calculation *calculation, struct us_pool *pool, us_error *error);

/* Rows of one term at the scales mur and muf. */
struct us_term_at {
    size_t term;
    double mur, muf;
};

/* The rows' weights, times coefficient alphas(xmur mur)^power, times (K f)(xmuf muf) on each leg.
 */
struct us_contribution {
    size_t name;
    double coefficient;
    int power;
    struct us_kernels kernels[US_MAX_LEGS];
    double over[US_NNLO]; /* the term's divisor, at the varied scale */
};

static inline double us_contribution_coupling(const struct us_contribution *contribution,
                                              double alphas)
{
    return gsl_pow_int(alphas, contribution->power) / us_divisor(contribution->over, alphas);
}

/* Lists the term itself, and the logarithms that it gives to each higher order; returns how many
 * there are. Of the theory only the kind and the flavour numbers matter. */
size_t us_contributions(const struct us_term_plan *plan, const struct us_theory *theory,
                        struct us_term_at at, struct us_contribution list[US_MAX_CONTRIBUTIONS]);

#endif
