/* Mellin moments, the integral of x^(z-1) f(x) over 0 < x < 1, of the functions from which
 * splitting and coefficient functions are built. They hold for every z off the real axis. */
#ifndef US_MATH_MELLIN_H
#define US_MATH_MELLIN_H

#include <complex.h>

/* L0 is ln(x), L1 is ln(1-x), and a further digit is a power. _POLE divides by 1 - x, as a plus
 * distribution where the result has no integral. */
enum us_mellin_function {
    US_DELTA, /* delta(1-x) */
    US_ONE,
    US_L0,
    US_L0_2,
    US_L0_3,
    US_L0_4,
    US_L1,
    US_L1_2,
    US_L1_3,
    US_L1_4,
    US_L0_L1,
    US_L0_2_L1,
    US_L0_L1_2,
    US_POLE,
    US_L1_POLE,
    US_L1_2_POLE,
    US_L1_3_POLE,
    US_L0_POLE,
    US_L0_2_POLE,
    US_L0_L1_POLE,
    US_LI2,         /* Li2(1-x) */
    US_L0_LI2,      /* ln(x) Li2(1-x) */
    US_NIELSEN,     /* S_{1,2}(1-x) */
    US_S2,          /* S2(x) of math/harmonic.h */
    US_S2_FRACTION, /* S2(x) / (1+x) */
    US_MELLIN_FUNCTIONS
};

/* Each function comes times 1/x, 1, x, ..., x^5. */
enum { US_MELLIN_POWERS = 7 };

struct us_mellin_basis {
    double complex moments[US_MELLIN_POWERS][US_MELLIN_FUNCTIONS];
};

void us_mellin_basis_at(double complex z, struct us_mellin_basis *basis);

#endif
