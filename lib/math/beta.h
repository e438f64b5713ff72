/* Euler's Beta function at many complex points at once: the Mellin moment of x^a (1-x)^b.
 * `make bench PARTS=handwritten` times it against GSL's complex ln Gamma. */
#ifndef US_MATH_BETA_H
#define US_MATH_BETA_H

#include "math/complexes.h"

#include <stddef.h>

enum { US_BATCH_POINTS = 32, US_BATCH_VECTORS = US_BATCH_POINTS / US_DOUBLE_LANES };
enum { US_MOST_LANES = 8 };

/* Complex numbers, of which the caller knows how many vectors are in use. */
struct us_complex_batch {
    _Alignas(US_MOST_LANES * sizeof(double)) us_doubles re[US_BATCH_VECTORS];
    us_doubles im[US_BATCH_VECTORS];
};

US_INLINE struct us_complexes us_batch_get(const struct us_complex_batch *batch, size_t vector)
{
    return (struct us_complexes){batch->re[vector], batch->im[vector]};
}

US_INLINE void us_batch_set(struct us_complex_batch *batch, size_t vector,
                            struct us_complexes value)
{
    batch->re[vector] = value.re;
    batch->im[vector] = value.im;
}

/* B(z + shift, q), for q > 0 and any z + shift but the poles 0, -1, ... */
struct us_beta_request {
    const struct us_complex_batch *z;
    size_t vectors;
    double shift;
    double q;
    bool with_slopes;
};

struct us_beta_values {
    struct us_complex_batch value;
    struct us_complex_batch by_shift; /* d ln B / d shift */
    struct us_complex_batch by_q;     /* d ln B / d q */
};

void us_beta_batch(const struct us_beta_request *request, struct us_beta_values *beta);

/* Stirling's series with AVX-512, for beta.c. The batches z and beta have the same bytes at any
 * length of vector. False if a point is out of its reach. */
bool us_beta_widest(const void *z, size_t count, double shift, double q, bool with_slopes,
                    void *beta);

/* For positive p and q. Unlike lgamma, it writes no global. */
double us_real_beta(double p, double q);

#endif
