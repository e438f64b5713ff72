/* PDFs that are known, and that the generator sums in: the key `proton` of a run card.
 *
 *     proton: best.yaml
 *     proton: {lhapdf: CT18NLO}
 *     proton: {lo: toy-lo.yaml, nlo: toy.yaml}
 */
#ifndef US_PROCESS_COMMON_PROTON_H
#define US_PROCESS_COMMON_PROTON_H

#include "process/process.h"

typedef struct us_proton us_proton;

/* What will be asked of it. */
struct us_proton_reach {
    double lowest_x;
    struct us_interval scales;
};

/* A set that ends short of the reach is extrapolated, with a warning. */
const us_proton *us_proton_read(const struct us_request *request, struct us_proton_reach reach,
                                us_error *error);

/* Its flavour numbers are those of this theory. */
const struct us_theory *us_proton_theory(const us_proton *proton);
double us_proton_alphas(const us_proton *proton, double scale);
/* Fills xf[count][US_PARTONS], with zeros from x = 1 on. Many threads may ask at once. */
void us_proton_xf(const us_proton *proton, double scale, const double *x, size_t count, double *xf);

#endif
