/* The structure functions of semi-inclusive DIS with the proton summed in: what multiplies each
 * fragmentation function, or its convolution with a kernel. */
#ifndef US_PROCESS_SIDIS_FUNCTIONS_H
#define US_PROCESS_SIDIS_FUNCTIONS_H

#include "process/common/proton.h"
#include "qcd/target.h"

/* All but the first are of order alphas, and the last five have the kernel of that name. */
enum us_sidis_term {
    US_SIDIS_BORN,
    US_SIDIS_PLAIN,
    US_SIDIS_COLLINEAR,
    US_SIDIS_Z_POLE,
    US_SIDIS_Z_INVERSE,
    US_SIDIS_Z_ONE,
    US_SIDIS_Z_LINEAR,
    US_SIDIS_TERMS
};

/* What is wanted at one x and Q: of_f2 times F2 plus of_fl times FL. */
struct us_sidis_site {
    const us_proton *proton;
    struct us_target target;
    enum us_order order;
    double x, q;
    double of_f2, of_fl;
};

/* Adds that to weights[term][fragmenting parton], and returns the same sum of the inclusive
 * functions, with the proton's own alphas. */
double us_sidis_add(const struct us_sidis_site *site, double weights[US_SIDIS_TERMS][US_PARTONS]);

#endif
