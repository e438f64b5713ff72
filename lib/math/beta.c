#include "math/beta.h"

#include <complex.h>
#include <gsl/gsl_sf.h>

static double complex ln_gamma(double complex z)
{
    gsl_sf_result modulus, phase;
    gsl_sf_lngamma_complex_e(creal(z), cimag(z), &modulus, &phase);
    return modulus.val + I * phase.val;
}

static double complex psi(double complex z)
{
    gsl_sf_result re, im;
    gsl_sf_complex_psi_e(creal(z), cimag(z), &re, &im);
    return re.val + I * im.val;
}

static void store(struct us_block *block, size_t v, int lane, double complex value)
{
    block->re[v][lane] = creal(value);
    block->im[v][lane] = cimag(value);
}

void us_beta_block(const struct us_beta_request *request, struct us_beta_values *beta)
{
    const double q = request->q;
    for (size_t v = 0; v < request->vectors; v++)
        for (int lane = 0; lane < US_DOUBLE_LANES; lane++) {
            const double complex p =
                request->z->re[v][lane] + request->shift + I * request->z->im[v][lane];
            store(&beta->value, v, lane, cexp(ln_gamma(p) + ln_gamma(q) - ln_gamma(p + q)));
            if (request->with_slopes) {
                store(&beta->by_shift, v, lane, psi(p) - psi(p + q));
                store(&beta->by_q, v, lane, psi(q) - psi(p + q));
            }
        }
}
