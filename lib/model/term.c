#include "model/term.h"

#include "model/series.h"

#include <string.h>

const char *const us_polynomial_keys[US_POLYNOMIAL_KINDS] = {"poly", "chebyshev", "bernstein"};

/* Beyond this many steps a fresh Beta function is cheaper than the recurrence. */
enum { MAX_STEPS = 12 };

void us_node_block_load(struct us_node_block *block, const struct us_nodes *nodes, size_t first,
                        bool with_slopes)
{
    const size_t left = nodes->count - first;
    block->count = left < US_BATCH_POINTS ? left : US_BATCH_POINTS;
    block->vectors = (block->count + US_DOUBLE_LANES - 1) / US_DOUBLE_LANES;
    block->with_slopes = with_slopes;
    block->holds_exponent[0] = block->holds_exponent[1] = false;
    block->computed = 0;
    for (size_t j = 0; j < block->vectors * US_DOUBLE_LANES; j++) {
        const size_t node = first + (j < block->count ? j : block->count - 1);
        block->z.re[j / US_DOUBLE_LANES][j % US_DOUBLE_LANES] = nodes->re[node];
        block->z.im[j / US_DOUBLE_LANES][j % US_DOUBLE_LANES] = nodes->im[node];
    }
}

static const struct us_beta_values *cached_beta(struct us_node_block *block, double shift, double q)
{
    for (size_t i = 0; i < block->computed && i < US_CACHED_SHAPES; i++)
        if (block->shifts[i] == shift && block->qs[i] == q)
            return &block->betas[i];

    const size_t place = block->computed++ % US_CACHED_SHAPES;
    const struct us_beta_request request = {&block->z, block->vectors, shift, q,
                                            block->with_slopes};
    us_beta_batch(&request, &block->betas[place]);
    block->shifts[place] = shift;
    block->qs[place] = q;
    return &block->betas[place];
}

/* B(p + 1, q) = B(p, q) p / (p + q), with p = z + shift. `from` may be `to`. */
US_INLINE void raise_power(const struct us_node_block *block, double shift, double q,
                           const struct us_beta_values *from, struct us_beta_values *to)
{
    for (size_t v = 0; v < block->vectors; v++) {
        const struct us_complexes p = {block->z.re[v] + shift, block->z.im[v]};
        const struct us_complexes over_sum = us_reciprocal(us_plus_real(p, q));
        const struct us_complexes ratio = us_times(p, over_sum);
        us_batch_set(&to->value, v, us_times(us_batch_get(&from->value, v), ratio));
        if (block->with_slopes) {
            const struct us_complexes change = us_minus(us_reciprocal(p), over_sum);
            us_batch_set(&to->by_shift, v, us_plus(us_batch_get(&from->by_shift, v), change));
            us_batch_set(&to->by_q, v, us_minus(us_batch_get(&from->by_q, v), over_sum));
        }
    }
}

/* The first monomial sets the sum, and the others add to it. */
US_INLINE void gather(struct us_complex_batch *sum, size_t v, size_t monomial,
                      struct us_complexes value)
{
    us_batch_set(sum, v, monomial == 0 ? value : us_plus(us_batch_get(sum, v), value));
}

US_INLINE void add_monomial(const struct us_node_block *block, size_t k, double coefficient,
                            const struct us_beta_values *beta, struct us_complex_batch *partials)
{
    for (size_t v = 0; v < block->vectors; v++) {
        const struct us_complexes unit = us_batch_get(&beta->value, v);
        const struct us_complexes value = us_times_real(unit, coefficient);
        gather(&partials[US_TERM_NORM], v, k, value);
        if (block->with_slopes) {
            const struct us_complexes by_power = us_times(value, us_batch_get(&beta->by_shift, v));
            gather(&partials[US_TERM_A], v, k, by_power);
            gather(&partials[US_TERM_B], v, k, us_times(value, us_batch_get(&beta->by_q, v)));
            us_batch_set(&partials[US_TERM_COEFFICIENT + k], v, unit);
            us_batch_set(&partials[US_TERM_POWER + k], v, by_power);
        }
    }
}

static bool within_steps(double distance)
{
    return distance >= 0 && distance <= MAX_STEPS && distance == (int)distance;
}

/* The moment of x f = x^(a+p) (1-x)^b is B(z + a + p - 1, b + 1). */
US_INLINE void term_partials_body(const struct us_input_term *term, struct us_node_block *block,
                                  struct us_complex_batch *partials)
{
    const double shift = term->a - 1;
    const double q = term->b + 1;
    const struct us_beta_values *beta = NULL;
    struct us_beta_values raised;

    if (term->power_count == 0)
        memset(partials, 0, (block->with_slopes ? US_TERM_COEFFICIENT : 1) * sizeof *partials);
    for (size_t k = 0; k < term->power_count; k++) {
        if (beta && within_steps(term->powers[k] - term->powers[k - 1])) {
            const int steps = (int)(term->powers[k] - term->powers[k - 1]);
            for (int step = 0; step < steps; step++) {
                raise_power(block, shift + term->powers[k - 1] + step, q, beta, &raised);
                beta = &raised;
            }
        } else {
            beta = cached_beta(block, shift + term->powers[k], q);
        }
        add_monomial(block, k, term->coefficients[k], beta, partials);
    }
}

US_DISPATCH(term_partials,
            (const struct us_input_term *term, struct us_node_block *block,
             struct us_complex_batch *partials),
            (term, block, partials))

void us_term_partials(const struct us_input_term *term, struct us_node_block *block,
                      struct us_complex_batch *partials)
{
    if (term->basis == US_POWERS) {
        term_partials(term, block, partials);
        return;
    }
    /* A copy, since the second function may take the first one's place in the cache. */
    const struct us_beta_values whole = *cached_beta(block, term->a - 1, term->b + 1);
    us_series_partials(term, block, &whole, cached_beta(block, term->a - 0.5, term->b + 1),
                       partials);
}

void us_node_block_load_integrals(struct us_node_block *block, bool with_slopes)
{
    static const double points[] = {1, 2}, on_axis[] = {0, 0};
    us_node_block_load(block, &(struct us_nodes){US_COUNT(points), points, on_axis}, 0,
                       with_slopes);
}

static void series_integrals(const struct us_input_term *term, double integrals[2])
{
    struct us_node_block block;
    struct us_complex_batch moments;
    us_node_block_load_integrals(&block, false);
    us_term_partials(term, &block, &moments);
    integrals[0] = moments.re[0][0];
    integrals[1] = moments.re[0][1];
}

void us_term_integrals(const struct us_input_term *term, struct us_last_beta *last,
                       double integrals[2])
{
    if (term->basis != US_POWERS) {
        series_integrals(term, integrals);
        return;
    }
    const double q = term->b + 1;
    double beta = 0;
    integrals[0] = integrals[1] = 0;
    for (size_t k = 0; k < term->power_count; k++) {
        const double power = term->a + term->powers[k];
        if (k > 0 && within_steps(term->powers[k] - term->powers[k - 1])) {
            for (int step = (int)(term->powers[k] - term->powers[k - 1]) - 1; step >= 0; step--)
                beta *= (power - step) / (power - step + q);
        } else {
            if (last->p != power + 1 || last->q != q)
                *last = (struct us_last_beta){power + 1, q,
                                              power > -1 ? us_real_beta(power + 1, q) : 0};
            beta = last->value;
        }
        if (power > 0)
            integrals[0] += term->coefficients[k] * beta * (power + q) / power;
        integrals[1] += term->coefficients[k] * beta;
    }
}

US_INLINE void block_add_body(size_t count, double factor, const struct us_complex_batch *values,
                              double *re, double *im)
{
    const size_t whole = count / US_DOUBLE_LANES;
    for (size_t v = 0; v < whole; v++) {
        ((us_doubles *)re)[v] += factor * values->re[v];
        ((us_doubles *)im)[v] += factor * values->im[v];
    }
    for (size_t j = whole * US_DOUBLE_LANES; j < count; j++) {
        re[j] += factor * values->re[whole][j % US_DOUBLE_LANES];
        im[j] += factor * values->im[whole][j % US_DOUBLE_LANES];
    }
}

US_DISPATCH(block_add,
            (size_t count, double factor, const struct us_complex_batch *values, double *re,
             double *im),
            (count, factor, values, re, im))

void us_node_block_add(const struct us_node_block *block, const struct us_shares *shares,
                       double factor, const struct us_complex_batch *values, double *moments,
                       size_t stride)
{
    for (size_t i = 0; i < shares->count; i++) {
        double *re = moments + 2 * stride * shares->inputs[i];
        block_add(block->count, factor * shares->weights[i], values, re, re + stride);
    }
}
