/* Euler's Beta function at many complex points at once: the Mellin moment of x^a (1-x)^b. */
#ifndef US_MATH_BETA_H
#define US_MATH_BETA_H

#include "math/complexes.h"

#include <stddef.h>

enum { US_BLOCK_VECTORS = 8, US_BLOCK_POINTS = US_BLOCK_VECTORS * US_DOUBLE_LANES };

/* Complex numbers, of which the caller knows how many vectors are in use. */
struct us_block {
    _Alignas(sizeof(us_doubles)) us_doubles re[US_BLOCK_VECTORS];
    us_doubles im[US_BLOCK_VECTORS];
};

US_INLINE struct us_complexes us_block_get(const struct us_block *block, size_t vector)
{
    return (struct us_complexes){block->re[vector], block->im[vector]};
}

US_INLINE void us_block_set(struct us_block *block, size_t vector, struct us_complexes value)
{
    block->re[vector] = value.re;
    block->im[vector] = value.im;
}

/* B(z + shift, q), for q > 0 and any z + shift but the poles 0, -1, ... */
struct us_beta_request {
    const struct us_block *z;
    size_t vectors;
    double shift;
    double q;
    bool with_slopes;
};

struct us_beta_values {
    struct us_block value;
    struct us_block by_shift; /* d ln B / d shift */
    struct us_block by_q;     /* d ln B / d q */
};

void us_beta_block(const struct us_beta_request *request, struct us_beta_values *beta);

/* For positive p and q. Unlike lgamma, it writes no global. */
double us_real_beta(double p, double q);

#endif
