/* With y = sqrt(x), p = z + a - 1 and q = b + 1, the moments of the Chebyshev polynomials are
 *
 *     M_k = integral of x^(p-1) (1-x)^(q-1) T_k(1 - 2y) dx.
 *
 * The derivative of y^2p (1 - y^2)^q T_k integrates to zero, so with s = p + q and M_-k = M_k,
 *
 *     (s + k/2) M_k+2 = (4s + 3k) M_k+1 + (16p - 6s) M_k + (4s - 3k) M_k-1 - (s - k/2) M_k-2.
 *
 * Two Beta functions start this. The integral over -1 < y < 0 solves it too, and grows as fast as
 * T_k(3), by 5.8 an order; rounding mixes that parasite in, just as it would in a sum of powers.
 * For high orders we therefore run on until it is all that is left, and subtract it: the idea of
 * Miller's and Olver's algorithms (DLMF 3.6). */
#include "model/series.h"

#include "math/elementary.h"

#include <math.h>
#include <string.h>

/* Up to this order the parasite stays below 1e-9 of M_0. */
enum { HARMLESS_ORDER = 6 };
/* Orders by which the recurrence runs on. */
enum { RUN_ON = 24, MAX_LENGTH = US_MAX_POWERS + RUN_ON };
/* Rounding cannot explain a larger share of the parasite in M_1 / M_0. Where one is found, the
 * moments grow nearly as fast as the parasite, which then does no harm. */
static const double LARGEST_SHARE = 3e-13;

/* The recurrence at one vector of nodes. */
struct recurrence {
    struct us_complexes s, middle; /* middle is 16p - 6s */
    struct us_complexes over_leading[MAX_LENGTH];
    int length;
};

/* Fills m[2...] from m[0] and m[1]. The sources, if any, are added on the right. */
US_INLINE void recur(const struct recurrence *r, const struct us_complexes *sources,
                     struct us_complexes *m)
{
    const struct us_complexes four_s = us_times_real(r->s, 4);
    for (int k = 0; k + 2 < r->length; k++) {
        const struct us_complexes before = m[k == 0 ? 1 : k - 1];
        struct us_complexes right =
            us_plus(us_times(r->middle, m[k]), us_times(us_plus_real(four_s, -3 * k), before));
        if (k > 0)
            right = us_minus(right, us_times(us_plus_real(r->s, -0.5 * k), m[k == 1 ? 1 : k - 2]));
        if (sources)
            right = us_plus(right, sources[k]);
        right = us_plus(right, us_times(us_plus_real(four_s, 3 * k), m[k + 1]));
        m[k + 2] = us_times(right, r->over_leading[k]);
    }
}

US_INLINE void set_recurrence(struct us_complexes p, double q, int order, struct recurrence *r)
{
    r->length = order + 1 + (order > HARMLESS_ORDER ? RUN_ON : 0);
    r->s = us_plus_real(p, q);
    r->middle = us_minus(us_times_real(p, 16), us_times_real(r->s, 6));
    /* At k = 0, M_-2 joins M_2 on the left. */
    r->over_leading[0] = us_reciprocal(us_times_real(r->s, 2));
    for (int k = 1; k + 2 < r->length; k++)
        r->over_leading[k] = us_reciprocal(us_plus_real(r->s, 0.5 * k));
}

/* The solution that starts as 0, 1; and the reciprocal of its last value, or zero in the lanes
 * where it is to be left alone. */
struct parasite {
    struct us_complexes values[MAX_LENGTH];
    struct us_complexes over_last;
};

US_INLINE void find_parasite(const struct recurrence *r, const struct us_complexes *moments,
                             struct parasite *parasite)
{
    const us_doubles zero = us_broadcast(0);
    parasite->values[0] = (struct us_complexes){zero, zero};
    parasite->values[1] = (struct us_complexes){us_broadcast(1), zero};
    recur(r, NULL, parasite->values);
    const struct us_complexes over = us_reciprocal(parasite->values[r->length - 1]);
    const struct us_complexes share = us_times(moments[r->length - 1], over);
    const us_bits rounding =
        (us_bits)(us_abs(share.re) + us_abs(share.im) <
                  LARGEST_SHARE * (us_abs(moments[0].re) + us_abs(moments[0].im)));
    parasite->over_last = (struct us_complexes){us_select(rounding, over.re, zero),
                                                us_select(rounding, over.im, zero)};
}

US_INLINE void remove_parasite(const struct parasite *parasite, int length, struct us_complexes *m)
{
    const struct us_complexes share = us_times(m[length - 1], parasite->over_last);
    for (int k = 1; k < length; k++)
        m[k] = us_minus(m[k], us_times(share, parasite->values[k]));
}

/* M_0 and M_1, since T_1 = 1 - 2y. */
US_INLINE void start(struct us_complexes whole, struct us_complexes half, struct us_complexes *m)
{
    m[0] = whole;
    m[1] = us_minus(whole, us_times_real(half, 2));
}

/* What the derivatives of the recurrence's coefficients by p and by q add on its right. */
US_INLINE void slope_sources(const struct us_complexes *m, int length, struct us_complexes *by_p,
                             struct us_complexes *by_q)
{
    for (int k = 0; k + 2 < length; k++) {
        const struct us_complexes near = us_plus(m[k + 1], m[k < 1 ? 1 : k - 1]);
        const struct us_complexes far = us_plus(m[k + 2], m[k < 2 ? 2 - k : k - 2]);
        by_q[k] = us_minus(us_times_real(near, 4), us_plus(far, us_times_real(m[k], 6)));
        by_p[k] = us_plus(by_q[k], us_times_real(m[k], 16));
    }
}

US_INLINE struct us_complexes combine(const double *weights, const struct us_complexes *m,
                                      int order)
{
    struct us_complexes sum = us_times_real(m[0], weights[0]);
    for (int k = 1; k <= order; k++)
        sum = us_plus(sum, us_times_real(m[k], weights[k]));
    return sum;
}

/* A term in Chebyshev polynomials, whichever it was given in. */
struct series {
    int order;
    double coefficients[US_MAX_POWERS];
    double bernstein[US_MAX_POWERS][US_MAX_POWERS]; /* B_k is the sum of [k][j] T_j */
};

/* For 1 - 2y = (u + 1/u) / 2, y^k (1-y)^(n-k) is (-1)^k (1-u)^2k (1+u)^(2n-2k) / (4u)^n, whose
 * coefficients are Krawtchouk's polynomials: whole numbers, with a recurrence of three terms. */
static void expand_bernstein(const double *coefficients, struct series *series)
{
    const int n = series->order;
    double factor = ldexp(1, -2 * n);
    for (int k = 0; k <= n; k++) {
        double previous = 0, present = 1;
        for (int i = 0; i <= n; i++) {
            series->bernstein[k][n - i] = (i < n ? 2 : 1) * factor * present;
            series->coefficients[n - i] += coefficients[k] * series->bernstein[k][n - i];
            const double next = ((2 * n - 4 * k) * present - (2 * n - i + 1) * previous) / (i + 1);
            previous = present;
            present = next;
        }
        factor = -factor * (n - k) / (k + 1);
    }
}

/* What the vectors of a block share. */
struct job {
    const struct us_input_term *term;
    const struct us_node_block *block;
    const struct us_beta_values *whole, *half;
    struct series series;
};

US_INLINE void vector_partials(const struct job *job, size_t v, struct us_complex_batch *partials)
{
    const struct series *series = &job->series;
    const int order = series->order;
    struct recurrence r;
    set_recurrence(us_plus_real(us_batch_get(&job->block->z, v), job->term->a - 1),
                   job->term->b + 1, order, &r);
    const struct us_complexes whole = us_batch_get(&job->whole->value, v);
    const struct us_complexes half = us_batch_get(&job->half->value, v);
    struct us_complexes moments[MAX_LENGTH];
    struct parasite parasite;
    start(whole, half, moments);
    recur(&r, NULL, moments);
    if (order > HARMLESS_ORDER) {
        find_parasite(&r, moments, &parasite);
        remove_parasite(&parasite, r.length, moments);
    }
    us_batch_set(&partials[US_TERM_NORM], v, combine(series->coefficients, moments, order));
    if (!job->block->with_slopes)
        return;

    for (int k = 0; k <= order; k++)
        us_batch_set(&partials[US_TERM_COEFFICIENT + k], v,
                     job->term->basis == US_BERNSTEIN
                         ? combine(series->bernstein[k], moments, order)
                         : moments[k]);
    const bool *is_held = job->block->holds_exponent;
    if (is_held[0] && is_held[1])
        return;
    struct us_complexes sources[2][MAX_LENGTH], slopes[MAX_LENGTH];
    slope_sources(moments, r.length, sources[0], sources[1]);
    for (int by_q = 0; by_q < 2; by_q++) {
        if (is_held[by_q])
            continue;
        start(us_times(whole, us_batch_get(by_q ? &job->whole->by_q : &job->whole->by_shift, v)),
              us_times(half, us_batch_get(by_q ? &job->half->by_q : &job->half->by_shift, v)),
              slopes);
        recur(&r, sources[by_q], slopes);
        if (order > HARMLESS_ORDER)
            remove_parasite(&parasite, r.length, slopes);
        us_batch_set(&partials[by_q ? US_TERM_B : US_TERM_A], v,
                     combine(series->coefficients, slopes, order));
    }
}

US_INLINE void block_partials_body(const struct job *job, struct us_complex_batch *partials)
{
    for (size_t v = 0; v < job->block->vectors; v++)
        vector_partials(job, v, partials);
}

US_DISPATCH(block_partials, (const struct job *job, struct us_complex_batch *partials),
            (job, partials))

void us_series_partials(const struct us_input_term *term, const struct us_node_block *block,
                        const struct us_beta_values *whole, const struct us_beta_values *half,
                        struct us_complex_batch *partials)
{
    struct job job = {term, block, whole, half, {.order = (int)term->power_count - 1}};
    if (term->basis == US_BERNSTEIN)
        expand_bernstein(term->coefficients, &job.series);
    else
        memcpy(job.series.coefficients, term->coefficients, sizeof term->coefficients);
    block_partials(&job, partials);
}

/* By de Casteljau's rule for Bernstein polynomials, and by Clenshaw's for Chebyshev's. */
double us_series_value(const struct us_input_term *term, double x)
{
    const double y = sqrt(x);
    double c[US_MAX_POWERS];
    memcpy(c, term->coefficients, sizeof c);
    if (term->basis == US_BERNSTEIN) {
        for (size_t left = term->power_count - 1; left > 0; left--)
            for (size_t k = 0; k < left; k++)
                c[k] = (1 - y) * c[k] + y * c[k + 1];
        return c[0];
    }
    const double t = 1 - 2 * y;
    double next = 0, after = 0;
    for (size_t k = term->power_count - 1; k > 0; k--) {
        const double present = c[k] + 2 * t * next - after;
        after = next;
        next = present;
    }
    return c[0] + t * next - after;
}
