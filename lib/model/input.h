/* Input densities with numbers for all their parameters, and their Mellin moments. */
#ifndef US_MODEL_INPUT_H
#define US_MODEL_INPUT_H

#include "qcd/theory.h"

enum { US_MAX_POWERS = 16, US_MAX_INPUT_TERMS = 64 };
enum { US_MIN_EXPONENT = -10, US_MAX_EXPONENT = 10000 };

/* x f = norm x^a (1-x)^b sum of coefficients[k] x^powers[k]. */
struct us_input_term {
    enum us_input_flavour flavour;
    double norm, a, b;
    size_t power_count;
    double powers[US_MAX_POWERS];
    double coefficients[US_MAX_POWERS];
};

struct us_input {
    size_t term_count;
    struct us_input_term terms[US_MAX_INPUT_TERMS];
};

/* Points z of the complex plane; real and imaginary parts lie apart, for the vector kernels. */
struct us_nodes {
    size_t count;
    const double *re;
    const double *im;
};

/* Fails for a term that has no moments, or whose exponents are out of range. */
bool us_input_term_check(const struct us_input_term *term, us_error *error);

/* Fills moments[US_INPUTS][2][nodes->count]: for each flavour the real, then the imaginary parts.
 */
void us_input_moments(const struct us_input *input, const struct us_nodes *nodes, double *moments);
/* The rightmost singularity of the evolved moments: 1 - a, or the evolution's own at z = 1. */
double us_input_pole(const struct us_input *input);
/* x f at q0, for 0 < x <= 1. */
void us_input_densities(const struct us_input *input, double x, double xf[US_INPUTS]);

/* The flavours as a card names them, ended by NULL. */
extern const char *const us_input_names[US_INPUTS + 1];

#endif
