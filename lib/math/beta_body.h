/* B(p, q) = Gamma(p) Gamma(q) / Gamma(p + q) from Stirling's series (DLMF 5.11.1 and 5.11.2).
 *
 * Arguments too near the poles are first raised by whole steps, to w = p + m and v = p + q + n.
 * With d = v - w and S for the series' tail,
 *
 *     ln Gamma(w) - ln Gamma(v) = d - (w - 1/2) ln(v/w) - d ln v + S(w) - S(v),
 *
 * in which nothing large cancels, however large p is. Each stage is a short loop over the batch,
 * so that the processor overlaps the vectors. */
#ifndef US_MATH_BETA_BODY_H
#define US_MATH_BETA_BODY_H

#include "math/beta.h"
#include "math/elementary.h"

/* The series is good to 1e-13 at this distance from the negative real axis. */
enum { CLEARANCE = 7 };
/* Points that would need more steps than this are reflected to the right half-plane. */
enum { MAX_STEPS = 40 };

static const double HALF_LN_TWO_PI = 0.91893853320467274178;

/* B_2k / (2k (2k-1)) and B_2k / 2k, with the Bernoulli numbers. */
enum { SERIES_TERMS = 7 };
static const double GAMMA_SERIES[SERIES_TERMS] = {1. / 12,   -1. / 360,      1. / 1260, -1. / 1680,
                                                  1. / 1188, -691. / 360360, 1. / 156};
static const double PSI_SERIES[SERIES_TERMS] = {1. / 12,  -1. / 120,     1. / 252, -1. / 240,
                                                1. / 132, -691. / 32760, 1. / 12};

/* Gamma(q) = exp(logarithm) / divisor. */
struct real_gamma {
    double logarithm;
    double divisor;
    double psi;
};

US_INLINE double real_series(double x, const double *series)
{
    double sum = series[SERIES_TERMS - 1];
#pragma GCC unroll 8
    for (int k = SERIES_TERMS - 2; k >= 0; k--)
        sum = sum * x + series[k];
    return sum;
}

US_INLINE struct real_gamma real_gamma(double q, bool with_psi)
{
    double product = 1;
    double slope = 0;
    while (q < CLEARANCE) {
        slope = slope * q + product;
        product *= q;
        q += 1;
    }
    const double ln_q = log(q);
    const double over = 1 / q;
    const double square = over * over;
    return (struct real_gamma){
        (q - 0.5) * ln_q - q + HALF_LN_TWO_PI + over * real_series(square, GAMMA_SERIES), product,
        with_psi ? ln_q - over / 2 - square * real_series(square, PSI_SERIES) - slope / product
                 : 0};
}

/* A real series at complex points, by the two-term recurrence of Knuth, TAOCP 2, 4.6.4 (3). */
US_INLINE struct us_complexes complex_series(struct us_complexes z, const double *series)
{
    const us_doubles trace = z.re + z.re;
    const us_doubles norm = us_squared_modulus(z);
    us_doubles a = us_broadcast(series[SERIES_TERMS - 1]);
    us_doubles b = us_broadcast(series[SERIES_TERMS - 2]);
#pragma GCC unroll 8
    for (int k = SERIES_TERMS - 3; k >= 0; k--) {
        const us_doubles next = b + trace * a;
        b = series[k] - norm * a;
        a = next;
    }
    return (struct us_complexes){z.re * a + b, z.im * a};
}

US_INLINE struct us_complexes gamma_tail(struct us_complexes over)
{
    return us_times(over, complex_series(us_times(over, over), GAMMA_SERIES));
}

/* ln w - psi(w), from 1/w. */
US_INLINE struct us_complexes psi_tail(struct us_complexes over)
{
    const struct us_complexes square = us_times(over, over);
    return us_plus(us_times_real(over, 0.5), us_times(square, complex_series(square, PSI_SERIES)));
}

/* The real part that must be added to clear the negative axis. */
US_INLINE us_doubles shortfall(struct us_complexes p)
{
    const us_doubles height = us_abs(p.im);
    /* Two tangents of the circle of radius CLEARANCE, which save a square root. */
    const us_doubles slant = CLEARANCE * M_SQRT2 - height;
    const us_doubles edge = us_select((us_bits)(slant < CLEARANCE), slant, us_broadcast(CLEARANCE));
    return us_select((us_bits)(height < CLEARANCE), edge - p.re, us_broadcast(0));
}

US_INLINE double largest(us_doubles x)
{
    double most = x[0];
#pragma GCC unroll 8
    for (int lane = 1; lane < US_DOUBLE_LANES; lane++)
        most = x[lane] > most ? x[lane] : most;
    return most;
}

US_INLINE struct us_complexes where(us_bits condition, struct us_complexes z, double otherwise)
{
    return (struct us_complexes){us_select(condition, z.re, us_broadcast(otherwise)),
                                 us_select(condition, z.im, us_broadcast(0))};
}

/* Steps are taken in pairs. */
US_INLINE int steps_for(double need)
{
    if (!(need > 0))
        return 0;
    return need < MAX_STEPS ? 2 * ((int)(need / 2) + 1) : MAX_STEPS;
}

/* p (p+1) ... (p+steps-1), and its logarithmic derivative. */
struct rising {
    struct us_complexes product, slope;
};

/* Factors pair up as (p+k) (p+last-k) = p (p+last) + k (last-k). */
US_INLINE struct rising rising_factorial(struct us_complexes p, int steps, bool with_slope)
{
    const struct us_complexes zero = {us_broadcast(0), us_broadcast(0)};
    if (steps == 0)
        return (struct rising){us_plus_real(zero, 1), zero};
    const double last = steps - 1;
    const us_doubles im = p.im * (p.re + (p.re + last));
    const us_doubles im_squared = p.im * p.im;
    us_doubles low = p.re;
    us_doubles high = p.re + last;
    struct us_complexes product = {low * high - im_squared, im};
    struct us_complexes slope = us_plus_real(zero, 1);
    for (int k = 1; k < steps / 2; k++) {
        low += 1;
        high -= 1;
        const struct us_complexes pair = {low * high - im_squared, im};
        if (with_slope)
            slope = us_plus(us_times(slope, pair), product);
        product = us_times(product, pair);
    }
    if (with_slope)
        slope =
            us_times(us_times(slope, us_plus_real(us_plus(p, p), last)), us_reciprocal(product));
    return (struct rising){product, slope};
}

/* What the stages hand on. */
struct work {
    struct us_complex_batch w;
    us_doubles d[US_BATCH_VECTORS];
    struct us_complex_batch ln_ratio; /* ln(v/w) */
    struct us_complex_batch ln_v;
    struct us_complex_batch over_w, over_v;
    struct us_complex_batch exponent;
    bool out_of_reach;
};

/* Leaves in `beta` what the steps contribute. */
US_INLINE void raise_arguments(const struct us_beta_request *request, bool with_slopes,
                               struct work *work, struct us_beta_values *beta)
{
    for (size_t i = 0; i < request->vectors; i++) {
        const struct us_complexes p = us_plus_real(us_batch_get(request->z, i), request->shift);
        const us_doubles needs = shortfall(p);
        const double need = largest(needs);
        const int m = steps_for(need);
        const int n = steps_for(need - request->q);
        work->out_of_reach |= need > MAX_STEPS;

        /* Lanes that are clear stay put: they may be so large that the products overflow. */
        const us_bits near = (us_bits)(needs > 0);
        const us_doubles moved = us_select(near, us_broadcast(1), us_broadcast(0));
        us_batch_set(&work->w, i, (struct us_complexes){p.re + moved * (double)m, p.im});
        work->d[i] = request->q + moved * (double)(n - m);

        const struct rising below = rising_factorial(p, m, with_slopes);
        const struct rising above = rising_factorial(us_plus_real(p, request->q), n, with_slopes);
        const struct us_complexes ratio =
            m == 0 ? above.product : us_times(above.product, us_reciprocal(below.product));
        us_batch_set(&beta->value, i, where(near, ratio, 1));
        if (with_slopes) {
            us_batch_set(&beta->by_shift, i, where(near, us_minus(above.slope, below.slope), 0));
            us_batch_set(&beta->by_q, i, where(near, above.slope, 0));
        }
    }
}

US_INLINE void take_logarithms(size_t vectors, struct work *work)
{
    struct us_reduced moduli[US_BATCH_VECTORS][2];
    struct us_reduced angles[US_BATCH_VECTORS][2];
    for (size_t i = 0; i < vectors; i++) {
        const struct us_complexes w = us_batch_get(&work->w, i);
        const struct us_complexes v = {w.re + work->d[i], w.im};
        const us_doubles v_squared = us_squared_modulus(v);
        const us_doubles w_squared = us_squared_modulus(w);
        moduli[i][0] = us_reduce_log(v_squared, us_broadcast(1), v_squared - 1);
        moduli[i][1] = us_reduce_log(v_squared, w_squared, work->d[i] * (w.re + v.re));
        const us_doubles over_both = 1 / (v_squared * w_squared);
        const us_doubles over_v = over_both * w_squared;
        const us_doubles over_w = over_both * v_squared;
        us_batch_set(&work->over_v, i, (struct us_complexes){v.re * over_v, -v.im * over_v});
        us_batch_set(&work->over_w, i, (struct us_complexes){w.re * over_w, -w.im * over_w});
    }
    for (size_t i = 0; i < vectors; i++) {
        const struct us_complexes w = us_batch_get(&work->w, i);
        const struct us_complexes v = {w.re + work->d[i], w.im};
        const struct us_complexes v_times_conjugate_w = {v.re * w.re + w.im * w.im,
                                                         -work->d[i] * w.im};
        angles[i][0] = us_reduce_argument(v);
        angles[i][1] = us_reduce_argument(v_times_conjugate_w);
    }
    for (size_t i = 0; i < vectors; i++) {
        work->ln_v.re[i] = 0.5 * us_finish_log(moduli[i][0]);
        work->ln_ratio.re[i] = 0.5 * us_finish_log(moduli[i][1]);
        work->ln_v.im[i] = us_finish_argument(angles[i][0]);
        work->ln_ratio.im[i] = us_finish_argument(angles[i][1]);
    }
}

US_INLINE void sum_series(size_t vectors, const struct real_gamma *gamma, bool with_slopes,
                          struct work *work, struct us_beta_values *beta)
{
    for (size_t i = 0; i < vectors; i++) {
        const us_doubles d = work->d[i];
        const struct us_complexes w = us_batch_get(&work->w, i);
        const struct us_complexes over_w = us_batch_get(&work->over_w, i);
        const struct us_complexes over_v = us_batch_get(&work->over_v, i);
        const struct us_complexes ln_ratio = us_batch_get(&work->ln_ratio, i);
        const struct us_complexes ln_v = us_batch_get(&work->ln_v, i);
        const struct us_complexes rest = us_minus(us_minus(gamma_tail(over_w), gamma_tail(over_v)),
                                                  us_times(us_plus_real(w, -0.5), ln_ratio));
        work->exponent.re[i] = rest.re + d * (1 - ln_v.re) + gamma->logarithm;
        work->exponent.im[i] = rest.im - d * ln_v.im;
        if (with_slopes) {
            const struct us_complexes tail_v = psi_tail(over_v);
            const struct us_complexes by_shift =
                us_minus(us_minus(tail_v, psi_tail(over_w)), ln_ratio);
            const struct us_complexes by_q = us_plus_real(us_minus(tail_v, ln_v), gamma->psi);
            us_batch_set(&beta->by_shift, i, us_plus(us_batch_get(&beta->by_shift, i), by_shift));
            us_batch_set(&beta->by_q, i, us_plus(us_batch_get(&beta->by_q, i), by_q));
        }
    }
}

US_INLINE void exponentiate(size_t vectors, double divisor, const struct work *work,
                            struct us_beta_values *beta)
{
    const double factor = 1 / divisor;
    for (size_t i = 0; i < vectors; i++) {
        const us_doubles modulus = factor * us_exp(work->exponent.re[i]);
        const struct us_complexes value =
            us_times(us_batch_get(&beta->value, i), us_phase(work->exponent.im[i]));
        us_batch_set(&beta->value, i,
                     (struct us_complexes){value.re * modulus, value.im * modulus});
    }
}

US_INLINE bool run_stages(const struct us_beta_request *request, bool with_slopes,
                          struct us_beta_values *beta)
{
    struct work work;
    work.out_of_reach = false;
    const struct real_gamma gamma = real_gamma(request->q, with_slopes);
    raise_arguments(request, with_slopes, &work, beta);
    take_logarithms(request->vectors, &work);
    sum_series(request->vectors, &gamma, with_slopes, &work, beta);
    exponentiate(request->vectors, gamma.divisor, &work, beta);
    return !work.out_of_reach;
}

US_INLINE void stirling_body(const struct us_beta_request *request, struct us_beta_values *beta,
                             bool *complete)
{
    *complete =
        request->with_slopes ? run_stages(request, true, beta) : run_stages(request, false, beta);
}

#endif
