/* Complex arithmetic without the C library's care for infinities, which dominates hot loops. */
#ifndef US_MATH_ARITHMETIC_H
#define US_MATH_ARITHMETIC_H

#include <complex.h>
#include <math.h>

/* CMPLX, which glibc does not give to clang. */
static inline double complex us_complex(double re, double im)
{
    const union {
        double parts[2];
        double complex value;
    } number = {{re, im}};
    return number.value;
}

static inline double complex us_cmul(double complex a, double complex b)
{
    return us_complex(creal(a) * creal(b) - cimag(a) * cimag(b),
                      creal(a) * cimag(b) + cimag(a) * creal(b));
}

/* The square of the modulus. */
static inline double us_cnorm(double complex z)
{
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

/* Between |z| and sqrt(2) |z|. */
static inline double us_magnitude(double complex z)
{
    return fabs(creal(z)) + fabs(cimag(z));
}

static inline double complex us_cinv(double complex z)
{
    return conj(z) * (1 / us_cnorm(z));
}

static inline double complex us_cexp(double complex z)
{
    return exp(creal(z)) * us_complex(cos(cimag(z)), sin(cimag(z)));
}

#endif
