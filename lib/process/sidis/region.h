/* The region of a bin in x and Q^2, and a quadrature over it. */
#ifndef US_PROCESS_SIDIS_REGION_H
#define US_PROCESS_SIDIS_REGION_H

#include "math/gauss.h"
#include "process/sidis/point.h"

/* The range of Q^2 in which the region is not empty; low >= high if there is none. */
struct us_interval us_sidis_q2_range(const struct us_sidis_point *bin);

/* The nodes of a rule in the logarithm of a variable. A single number is one node. */
enum { US_MOST_SIDIS_NODES = 256 };
struct us_sidis_rule {
    size_t count;
    struct us_gauss_node nodes[US_MOST_SIDIS_NODES];
};

/* It has a break wherever the limits of x change, or the theory's flavour number. */
void us_sidis_q2_rule(const struct us_sidis_point *point, const struct us_theory *theory,
                      struct us_sidis_rule *rule);
void us_sidis_x_rule(const struct us_sidis_point *point, double q2, struct us_sidis_rule *rule);

#endif
