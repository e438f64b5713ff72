/* exp, log, sine, cosine and arctangent of vectors, to about two units in the last place. They
 * reduce the argument, and sum a power series whose next term is below rounding. The standard C
 * library has no vector forms; `make bench PARTS=handwritten` times these against its scalar ones.
 */
#ifndef US_MATH_ELEMENTARY_H
#define US_MATH_ELEMENTARY_H

#include "math/complexes.h"

#include <math.h>
#include <stddef.h>
#include <stdint.h>

/* The bits of us_doubles. A comparison gives all ones where it holds. */
typedef uint64_t us_bits __attribute__((vector_size(sizeof(us_doubles))));

enum { US_MANTISSA_BITS = 52, US_EXPONENT_BIAS = 1023, US_SIGN_PLACE = 63 };
#define US_SIGN_BIT (UINT64_C(1) << US_SIGN_PLACE)

/* Adding this rounds to a whole number, and leaves that in the lowest bits. */
#define US_ROUNDER 0x1.8p52

/* Constants in two parts, so that a whole multiple of the first is exact. */
#define US_LN2_HEAD 0x1.62e42feep-1
#define US_LN2_TAIL 0x1.a39ef35793c76p-33
#define US_HALF_PI_HEAD 0x1.921fb544p0
#define US_HALF_PI_TAIL 0x1.0b4611a626331p-34

US_INLINE us_doubles us_broadcast(double value)
{
    return value - (us_doubles){0};
}

US_INLINE us_doubles us_select(us_bits condition, us_doubles yes, us_doubles no)
{
    return (us_doubles)(((us_bits)yes & condition) | ((us_bits)no & ~condition));
}

US_INLINE us_doubles us_abs(us_doubles x)
{
    return (us_doubles)((us_bits)x & ~US_SIGN_BIT);
}

US_INLINE us_doubles us_flip_sign(us_doubles x, us_bits where_top_bit_is_set)
{
    return (us_doubles)((us_bits)x ^ (where_top_bit_is_set & US_SIGN_BIT));
}

/* The sum of coefficients[k] x^k, for an even count; odd and even powers run side by side. */
US_INLINE us_doubles us_polynomial(us_doubles x, const double *coefficients, int count)
{
    const us_doubles square = x * x;
    us_doubles even = us_broadcast(coefficients[count - 2]);
    us_doubles odd = us_broadcast(coefficients[count - 1]);
#pragma GCC unroll 8
    for (int k = count - 4; k >= 0; k -= 2) {
        even = even * square + coefficients[k];
        odd = odd * square + coefficients[k + 1];
    }
    return even + x * odd;
}

#define US_SERIES(x, coefficients) \
    us_polynomial(x, coefficients, sizeof(coefficients) / sizeof((coefficients)[0]))

/* Gives 0 and infinity a little before the range of normal numbers ends. */
US_INLINE us_doubles us_exp(us_doubles x)
{
    static const double series[] = {1,
                                    1,
                                    1. / 2,
                                    1. / 6,
                                    1. / 24,
                                    1. / 120,
                                    1. / 720,
                                    1. / 5040,
                                    1. / 40320,
                                    1. / 362880,
                                    1. / 3628800,
                                    1. / 39916800,
                                    1. / 479001600,
                                    1. / 6227020800};
    const double limit = 708;
    const us_doubles rounded = x * M_LOG2E + US_ROUNDER;
    const us_doubles twos = rounded - US_ROUNDER;
    const us_doubles rest = x - twos * US_LN2_HEAD - twos * US_LN2_TAIL;
    const us_doubles power =
        (us_doubles)(((us_bits)rounded + US_EXPONENT_BIAS) << US_MANTISSA_BITS);
    const us_doubles beyond = (us_doubles)((us_bits)(x > 0) & (us_bits)us_broadcast(INFINITY));
    return us_select((us_bits)(us_abs(x) > limit), beyond, US_SERIES(rest, series) * power);
}

/* exp(i angle), for angles below a million. */
US_INLINE struct us_complexes us_phase(us_doubles angle)
{
    static const double sine_series[] = {
        1,           -1. / 6,        1. / 120,        -1. / 5040,
        1. / 362880, -1. / 39916800, 1. / 6227020800, -1. / 1307674368000};
    static const double cosine_series[] = {
        1,          -1. / 2,       1. / 24,        -1. / 720,
        1. / 40320, -1. / 3628800, 1. / 479001600, -1. / 87178291200};
    const us_doubles rounded = angle * M_2_PI + US_ROUNDER;
    const us_doubles turns = rounded - US_ROUNDER;
    const us_doubles rest = angle - turns * US_HALF_PI_HEAD - turns * US_HALF_PI_TAIL;
    const us_doubles sine = rest * US_SERIES(rest * rest, sine_series);
    const us_doubles cosine = US_SERIES(rest * rest, cosine_series);

    const us_bits quadrant = (us_bits)rounded;
    const us_bits odd = -(quadrant & 1);
    return (struct us_complexes){
        us_flip_sign(us_select(odd, sine, cosine), (quadrant + 1) << (US_SIGN_PLACE - 1)),
        us_flip_sign(us_select(odd, cosine, sine), quadrant << (US_SIGN_PLACE - 1))};
}

/* A logarithm or an arctangent halfway: the offset plus an odd series in t. The two halves are
 * apart so that a loop over each is short enough for the processor to overlap its rounds. */
struct us_reduced {
    us_doubles offset, t;
};

/* ln(x / y) for positive x and y, given also x - y, which keeps the digits of a ratio near 1. */
US_INLINE struct us_reduced us_reduce_log(us_doubles x, us_doubles y, us_doubles difference)
{
    /* Find the power of two that brings the ratio between sqrt(1/2) and sqrt(2). */
    const us_bits one = (us_bits)us_broadcast(1);
    const us_bits biased = ((us_bits)(x * M_SQRT2) - (us_bits)y + one) >> US_MANTISSA_BITS;
    const us_doubles twos =
        (us_doubles)(biased + (us_bits)us_broadcast(US_ROUNDER)) - (US_ROUNDER + US_EXPONENT_BIAS);
    const us_doubles scaled = y * (us_doubles)(biased << US_MANTISSA_BITS);
    const us_doubles s = us_select((us_bits)(twos == 0), difference, x - scaled) / (x + scaled);
    return (struct us_reduced){twos * M_LN2, s};
}

US_INLINE us_doubles us_finish_log(struct us_reduced x)
{
    static const double series[] = {2,       2. / 3,  2. / 5,  2. / 7,  2. / 9,
                                    2. / 11, 2. / 13, 2. / 15, 2. / 17, 2. / 19};
    return x.offset + x.t * US_SERIES(x.t * x.t, series);
}

/* The argument of z, from -pi to pi. */
US_INLINE struct us_reduced us_reduce_argument(struct us_complexes z)
{
    const double tan_1_16 = 0.19891236737965800691; /* of pi/16, and so on */
    const double tan_2_16 = 0.41421356237309504880;
    const double tan_3_16 = 0.66817863791929891999;

    /* Fold z into the first octant, and turn it back by the nearest multiple of pi/8. */
    const us_bits steep = (us_bits)(us_abs(z.im) > us_abs(z.re));
    const us_doubles large = us_select(steep, us_abs(z.im), us_abs(z.re));
    const us_doubles small = us_select(steep, us_abs(z.re), us_abs(z.im));
    const us_bits once = (us_bits)(small > tan_1_16 * large);
    const us_bits twice = (us_bits)(small > tan_3_16 * large);
    const us_doubles zero = us_broadcast(0);
    const us_doubles tangent =
        us_select(twice, us_broadcast(1), us_select(once, us_broadcast(tan_2_16), zero));
    const us_doubles eighth = us_broadcast(M_PI / 8);
    const us_doubles turn = us_select(once, eighth, zero) + us_select(twice, eighth, zero);
    const us_doubles t = (small - tangent * large) / (large + tangent * small);

    const us_bits left = (us_bits)(z.re < 0);
    const us_doubles quadrant = us_select(steep, M_PI_2 - turn, turn);
    const us_doubles half_plane = us_select(left, M_PI - quadrant, quadrant);
    return (struct us_reduced){us_flip_sign(half_plane, (us_bits)z.im),
                               us_flip_sign(t, steep ^ left ^ (us_bits)z.im)};
}

US_INLINE us_doubles us_finish_argument(struct us_reduced z)
{
    static const double series[] = {1,        -1. / 3, 1. / 5,   -1. / 7, 1. / 9,
                                    -1. / 11, 1. / 13, -1. / 15, 1. / 17, -1. / 19};
    return z.offset + z.t * US_SERIES(z.t * z.t, series);
}

#endif
