/* Arithmetic on vectors of complex numbers. */
#ifndef US_MATH_COMPLEXES_H
#define US_MATH_COMPLEXES_H

#include "math/vector.h"

struct us_complexes {
    us_doubles re, im;
};

US_INLINE struct us_complexes us_plus(struct us_complexes a, struct us_complexes b)
{
    return (struct us_complexes){a.re + b.re, a.im + b.im};
}

US_INLINE struct us_complexes us_minus(struct us_complexes a, struct us_complexes b)
{
    return (struct us_complexes){a.re - b.re, a.im - b.im};
}

US_INLINE struct us_complexes us_times(struct us_complexes a, struct us_complexes b)
{
    return (struct us_complexes){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

US_INLINE struct us_complexes us_plus_real(struct us_complexes a, double b)
{
    return (struct us_complexes){a.re + b, a.im};
}

US_INLINE struct us_complexes us_times_real(struct us_complexes a, double b)
{
    return (struct us_complexes){a.re * b, a.im * b};
}

US_INLINE us_doubles us_squared_modulus(struct us_complexes a)
{
    return a.re * a.re + a.im * a.im;
}

US_INLINE struct us_complexes us_reciprocal(struct us_complexes a)
{
    const us_doubles scale = 1 / us_squared_modulus(a);
    return (struct us_complexes){a.re * scale, -a.im * scale};
}

#endif
