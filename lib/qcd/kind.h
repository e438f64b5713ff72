/* The kind of a leg: all that sets one sort of distribution apart from another.
 *
 * To add one, write its kernels in this folder and give it an entry in the list in kind.c. */
#ifndef US_QCD_KIND_H
#define US_QCD_KIND_H

#include "qcd/coupling.h"
#include "qcd/kernel.h"

/* A sum rule is on the first moments, at z = 1, or on the momenta, at z = 2. */
enum us_sum_rule_kind { US_NUMBER_RULE, US_MOMENTUM_RULE, US_SUM_RULE_KINDS };
enum { US_MAX_SUM_RULES = 6 };

/* The sum over the input flavours of weight times moment is `total`. */
struct us_sum_rule {
    const char *word; /* by which a card leaves a norm to it; several rules may share one */
    enum us_sum_rule_kind kind;
    double weights[US_INPUTS];
    double total;
    const char *key; /* under which the section `theory` may give another total, or NULL */
};

struct us_kind {
    const char *plural;   /* for messages and titles */
    const char *fraction; /* the letter for the momentum fraction */
    const struct us_kernel *splitting[US_LOOPS];
    /* The step at a quark mass multiplies alphas^matching_order, and is made from that order on. */
    const struct us_kernel *matching;
    enum us_order matching_order;
    enum us_order highest_across_masses; /* beyond it the step is not known */
    /* By order: contours keep to the right of this. The evolution has an essential singularity at
     * z = 1, or at 0 if it is polarised. That of fragmentation functions is so strong that the
     * moments are out of all measure for some way around it. */
    double pole[US_LOOPS];
    double lowest_x; /* down to which the inversion keeps its digits */
    struct us_sum_rule sum_rules[US_MAX_SUM_RULES]; /* those not needed have no word */
};

extern const struct us_kind us_kinds[US_KINDS];
/* Ended by NULL. */
extern const char *const us_kind_names[US_KINDS + 1];

#endif
