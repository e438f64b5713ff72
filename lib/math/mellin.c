/* Powers of ln(1-x) are derivatives of Euler's beta function. A factor ln(x) is a derivative in n,
 * with d S_k / dn = k tail_(k+1). Polylogarithms of 1 - x follow by parts. */
#include "math/mellin.h"

#include "math/arithmetic.h"
#include "math/harmonic.h"

/* n times the moment of ln^m(1-x), and its first derivative for m = 2. */
struct logarithms {
    double complex first, second, third, fourth;
    double complex second_slope;
};

static struct logarithms logarithms_of(const struct us_harmonic *sums)
{
    const double complex s1 = sums->s1;
    const double complex s2 = US_ZETA2 - sums->tail2;
    const double complex s3 = US_ZETA3 - sums->tail3;
    const double complex s4 = US_ZETA4 - sums->tail4;
    const double complex square = us_cmul(s1, s1);
    return (struct logarithms){
        .first = -s1,
        .second = square + s2,
        .third = -us_cmul(s1, square + 3 * s2) - 2 * s3,
        .fourth =
            us_cmul(square, square + 6 * s2) + 3 * us_cmul(s2, s2) + 8 * us_cmul(s1, s3) + 6 * s4,
        .second_slope = 2 * (us_cmul(s1, sums->tail2) + sums->tail3),
    };
}

/* The functions that are integrable at x = 1, from the sums at n. */
static void fill_regular(double complex n, const struct us_harmonic *sums,
                         const struct logarithms *logs, double complex *moments)
{
    const double complex r = us_cinv(n);
    moments[US_DELTA] = 1;
    moments[US_ONE] = r;
    for (int k = 1; k <= US_L0_4 - US_ONE; k++)
        moments[US_ONE + k] = -k * us_cmul(r, moments[US_ONE + k - 1]);
    moments[US_L1] = us_cmul(r, logs->first);
    moments[US_L1_2] = us_cmul(r, logs->second);
    moments[US_L1_3] = us_cmul(r, logs->third);
    moments[US_L1_4] = us_cmul(r, logs->fourth);
    moments[US_L0_L1] = -us_cmul(r, sums->tail2 + moments[US_L1]);
    moments[US_L0_2_L1] = 2 * us_cmul(r, sums->tail3 - moments[US_L0_L1]);
    moments[US_L0_L1_2] = us_cmul(r, logs->second_slope - moments[US_L1_2]);
    moments[US_LI2] = us_cmul(r, sums->tail2);
    moments[US_L0_LI2] = -us_cmul(r, 2 * sums->tail3 + moments[US_LI2]);
    moments[US_NIELSEN] = us_cmul(r, sums->tail3);
}

/* The functions over 1 - x, from the sums at n - 1. */
static void fill_poles(const struct us_harmonic *sums, const struct logarithms *logs,
                       double complex *moments)
{
    moments[US_POLE] = logs->first;
    moments[US_L1_POLE] = logs->second / 2;
    moments[US_L1_2_POLE] = logs->third * (1.0 / 3);
    moments[US_L1_3_POLE] = logs->fourth / 4;
    moments[US_L0_POLE] = -sums->tail2;
    moments[US_L0_2_POLE] = 2 * sums->tail3;
    moments[US_L0_L1_POLE] = logs->second_slope / 2;
}

/* From the highest power down, so that a pole of a low power spoils no higher one. */
void us_mellin_basis_at(double complex z, struct us_mellin_basis *basis)
{
    const double complex highest = z + (US_MELLIN_POWERS - 2);
    struct us_harmonic sums = us_harmonic_sums(highest);
    struct logarithms logs = logarithms_of(&sums);
    struct us_alternating alternating = us_alternating_moments(highest);
    for (int power = US_MELLIN_POWERS - 1; power >= 0; power--) {
        const double complex n = z + (power - 1);
        double complex *moments = basis->moments[power];
        fill_regular(n, &sums, &logs, moments);
        moments[US_S2] = alternating.plain;
        moments[US_S2_FRACTION] = alternating.fraction;

        alternating = us_alternating_previous(alternating, n);
        sums = us_harmonic_previous(sums, n);
        logs = logarithms_of(&sums);
        fill_poles(&sums, &logs, moments);
    }
}
