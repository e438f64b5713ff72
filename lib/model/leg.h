/* A leg is one hadron whose PDFs or fragmentation functions are fitted. It has
 *
 *   a kind      in its theory: splitting functions, matching and sum rules (qcd/kind.h);
 *   an input    the PDFs at q0, which are opaque outside this folder (model/input.h);
 *   a target    the flavour map from the proton (qcd/target.h);
 *   an operator which takes the input's moments to those of K f at any scale.
 *
 * The target is applied to a stream's channels once, before any row is read (lattice/layout.h).
 * From there on both legs are the proton, and since they are equal they may be swapped. */
#ifndef US_MODEL_LEG_H
#define US_MODEL_LEG_H

#include "model/input.h"
#include "qcd/evolution.h"
#include "qcd/kind.h"

struct us_leg {
    const struct us_theory *theory;
    const us_input *input; /* NULL for an operator whose matrices alone are wanted */
};

/* The rightmost singularity of the evolved moments. A contour must pass to the right of it. */
double us_leg_pole(struct us_leg leg);

/* Evolving down through its mass drops a heavy quark. If that happens on the way to this scale, and
 * changes the momentum of unpolarised PDFs, this gives a notice and returns true. */
bool us_leg_notice_dropped_quark(struct us_leg leg, double scale, const us_error *error);

/* A product of kernels, of which the last acts first. NULL factors are 1. */
enum { US_MAX_FACTORS = 3 };
struct us_kernels {
    const struct us_kernel *factors[US_MAX_FACTORS];
    int nf; /* or US_VARIABLE_NF for the theory's at each scale */
};

/* An order that is the same in every run; 0 if the two are equal. */
int us_kernels_compare(const struct us_kernels *first, const struct us_kernels *second);

/* The flavour number of a stream's kernels: its own, or else the theory's at the scale. */
static inline int us_kernel_nf(int stream_nf, const struct us_theory *theory, double scale)
{
    return stream_nf == US_VARIABLE_NF ? us_theory_nf(theory, scale) : stream_nf;
}

/* The matrices K^z E^z(scale) of hep-ph/9708392, eq. 4.10, at the nodes of a rule and at a list of
 * scales. Inversion, tuning, evolve and the error estimate all go through it. Set its scales, then
 * its rule; either may be set again, and the memory is kept. One thread may use it at a time. */
typedef struct us_operator us_operator;

/* Memory for this many scales stays in the cache. */
enum { US_SCALES_AT_ONCE = 32 };

/* What the leg and the rule point to is borrowed; the scales are copied. */
us_operator *us_operator_new(struct us_leg leg, us_error *error);
bool us_operator_set_scales(us_operator *op, const double *scales, size_t count, us_error *error);
/* Solves the evolution. Fails if a node is so near a pole that it overflows. */
bool us_operator_set_rule(us_operator *op, const struct us_rule *rule, us_error *error);
void us_operator_free(us_operator *op);

/* The result lasts until the next call. */
const struct us_evolution *us_operator_matrix(us_operator *op, const struct us_kernels *kernels,
                                              size_t scale, size_t node);
/* The matrices times the input: fills moments[US_PARTONS][re, im][node]. It is fastest if all
 * kernels at one scale come in a row. */
void us_operator_moments(us_operator *op, const struct us_kernels *kernels, size_t scale,
                         double *moments);
/* The evolution alone, times any moments[US_INPUTS][re, im][node], such as derivatives; fills
 * evolved[US_PARTONS][re, im][node]. */
void us_operator_apply(const us_operator *op, size_t scale, const double *moments, double *evolved);

#endif
