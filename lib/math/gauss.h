/* Gauss-Legendre rules. */
#ifndef US_MATH_GAUSS_H
#define US_MATH_GAUSS_H

#include <gsl/gsl_integration.h>

struct us_gauss_node {
    double at, weight;
};

/* Node k of a rule from low to high. The count is from 2 to 20, or 32 or 64: GSL holds those rules
 * as constants, so nothing is allocated. */
static inline struct us_gauss_node us_gauss_node(size_t count, size_t k, double low, double high)
{
    gsl_integration_glfixed_table *table = gsl_integration_glfixed_table_alloc(count);
    struct us_gauss_node node;
    gsl_integration_glfixed_point(low, high, k, &node.at, &node.weight, table);
    gsl_integration_glfixed_table_free(table);
    return node;
}

#endif
