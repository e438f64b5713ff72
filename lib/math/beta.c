/* The Beta function: the best of the vector paths, and the points that they cannot reach. */
#include "math/beta_body.h"

#include <complex.h>

US_DISPATCH(stirling,
            (const struct us_beta_request *request, struct us_beta_values *beta, bool *complete),
            (request, beta, complete))

static void store(struct us_complex_batch *batch, size_t vector, int lane, double complex value)
{
    batch->re[vector][lane] = creal(value);
    batch->im[vector][lane] = cimag(value);
}

/* ln Gamma, to within a multiple of 2 pi i, and psi at one point anywhere. */
struct slow_gamma {
    double complex logarithm, psi;
};

static struct slow_gamma right_gamma(double complex z)
{
    struct slow_gamma steps = {0, 0};
    while (creal(z) < CLEARANCE) {
        steps.logarithm += clog(z);
        steps.psi += 1 / z;
        z += 1;
    }
    const struct us_complexes over = {us_broadcast(creal(1 / z)), us_broadcast(cimag(1 / z))};
    const struct us_complexes gamma = gamma_tail(over);
    const struct us_complexes psi = psi_tail(over);
    return (struct slow_gamma){(z - 0.5) * clog(z) - z + HALF_LN_TWO_PI + gamma.re[0] +
                                   I * gamma.im[0] - steps.logarithm,
                               clog(z) - psi.re[0] - I * psi.im[0] - steps.psi};
}

/* By the reflection formulas, DLMF 5.5.3 and 5.5.4; z must be near the real axis. */
static struct slow_gamma slow_gamma(double complex z)
{
    if (creal(z) > 0)
        return right_gamma(z);
    const struct slow_gamma mirror = right_gamma(1 - z);
    const double complex angle = M_PI * (remainder(creal(z), 2) + I * cimag(z));
    return (struct slow_gamma){clog(M_PI / csin(angle)) - mirror.logarithm,
                               mirror.psi - M_PI / ctan(angle)};
}

/* Redoes the points far along the negative axis, which no sensible contour visits. */
static void reflect(const struct us_beta_request *request, struct us_beta_values *beta)
{
    const struct slow_gamma of_q = right_gamma(request->q);
    for (size_t i = 0; i < request->vectors; i++) {
        for (int lane = 0; lane < US_DOUBLE_LANES; lane++) {
            const double complex p =
                request->z->re[i][lane] + request->shift + I * request->z->im[i][lane];
            if (!(creal(p) < CLEARANCE - MAX_STEPS && fabs(cimag(p)) < CLEARANCE))
                continue;
            const struct slow_gamma of_p = slow_gamma(p);
            const struct slow_gamma of_sum = slow_gamma(p + request->q);
            store(&beta->value, i, lane, cexp(of_p.logarithm + of_q.logarithm - of_sum.logarithm));
            store(&beta->by_shift, i, lane, of_p.psi - of_sum.psi);
            store(&beta->by_q, i, lane, of_q.psi - of_sum.psi);
        }
    }
}

double us_real_beta(double p, double q)
{
    const struct real_gamma of_p = real_gamma(p, false);
    const struct real_gamma of_q = real_gamma(q, false);
    const struct real_gamma of_sum = real_gamma(p + q, false);
    return exp(of_p.logarithm + of_q.logarithm - of_sum.logarithm) * of_sum.divisor /
           (of_p.divisor * of_q.divisor);
}

void us_beta_batch(const struct us_beta_request *request, struct us_beta_values *beta)
{
    bool complete = true;
#ifdef US_X86
    if (request->vectors > 1 && us_widest_vectors())
        complete = us_beta_widest(request->z, request->vectors * US_DOUBLE_LANES, request->shift,
                                  request->q, request->with_slopes, beta);
    else
#endif
        stirling(request, beta, &complete);
    if (!complete)
        reflect(request, beta);
}
