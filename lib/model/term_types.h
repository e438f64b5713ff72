/* The terms of which an input is made, and the blocks of nodes at which they are evaluated. */
#ifndef US_MODEL_TERM_TYPES_H
#define US_MODEL_TERM_TYPES_H

#include "math/beta.h"
#include "model/flavours.h"
#include "model/rule.h"

enum { US_MAX_POWERS = 16, US_MAX_INPUT_TERMS = 64 };
enum { US_MIN_EXPONENT = -10, US_MAX_EXPONENT = 10000 };

enum us_polynomials { US_POWERS, US_CHEBYSHEV, US_BERNSTEIN, US_POLYNOMIAL_KINDS };

/* x f = norm x^a (1-x)^b sum of coefficients[k] P_k, where P_k is x^powers[k], T_k(1 - 2 sqrt x)
 * or B_k,n(sqrt x). The last two hold powers up to powers[k] = k/2. */
struct us_input_term {
    int flavour; /* as the card has it; see model/flavours.h */
    enum us_polynomials basis;
    double norm, a, b;
    size_t power_count;
    double powers[US_MAX_POWERS];
    double coefficients[US_MAX_POWERS];
};

/* There is room for the terms that a variation adds. */
struct us_input {
    struct us_whole_quarks whole;
    size_t term_count;
    struct us_input_term terms[2 * US_MAX_INPUT_TERMS + 1];
};

/* The numbers of a term. Coefficient k is US_TERM_COEFFICIENT + k, and so for the powers. */
enum {
    US_TERM_NORM,
    US_TERM_A,
    US_TERM_B,
    US_TERM_COEFFICIENT,
    US_TERM_POWER = US_TERM_COEFFICIENT + US_MAX_POWERS,
    US_TERM_NUMBERS = US_TERM_POWER + US_MAX_POWERS
};

enum { US_CACHED_SHAPES = 8 };

/* Up to US_BATCH_POINTS nodes, with the latest Beta functions there, which flavours often share. */
struct us_node_block {
    struct us_complex_batch z;
    struct us_beta_values betas[US_CACHED_SHAPES];
    double shifts[US_CACHED_SHAPES];
    double qs[US_CACHED_SHAPES];
    size_t computed;
    size_t count;
    size_t vectors;
    bool with_slopes;
    bool holds_exponent[2]; /* a series may leave out its slope by a, or by b */
};

#endif
