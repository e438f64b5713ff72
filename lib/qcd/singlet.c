/* At one loop the operator is the exponential of a matrix. Beyond it, the equation
 *
 *     alphas b(alphas) dE / d alphas = -(p0 + alphas p1 + alphas^2 p2) E
 *
 * has polynomial coefficients, so the Taylor series of E about any coupling obeys a short
 * recurrence. A few such steps reach rounding error. Unlike the usual series about alphas = 0,
 * they never divide by a difference of eigenvalues. */
#include "qcd/singlet.h"

#include "math/arithmetic.h"

/* A step's relative change of alphas; the series converges up to 1. */
static const double widest_step = 0.25;
/* A step changes E by at most the exponential of this, which bounds the cancellations. */
static const double widest_exponent = 2.5;
/* With steps narrower than this, E overflows long before the walk ends. */
static const double narrowest_step = 1e-5;
static const double negligible = 1e-14;

static const struct us_singlet identity = {1, 0, 0, 1};

static inline struct us_singlet scaled(struct us_singlet a, double factor)
{
    return (struct us_singlet){factor * a.qq, factor * a.qg, factor * a.gq, factor * a.gg};
}

static inline struct us_singlet sum(struct us_singlet a, struct us_singlet b)
{
    return (struct us_singlet){a.qq + b.qq, a.qg + b.qg, a.gq + b.gq, a.gg + b.gg};
}

static inline struct us_singlet product(struct us_singlet a, struct us_singlet b)
{
    return (struct us_singlet){
        us_cmul(a.qq, b.qq) + us_cmul(a.qg, b.gq), us_cmul(a.qq, b.qg) + us_cmul(a.qg, b.gg),
        us_cmul(a.gq, b.qq) + us_cmul(a.gg, b.gq), us_cmul(a.gq, b.qg) + us_cmul(a.gg, b.gg)};
}

static struct us_singlet exponential(const struct us_singlet_walk *walk, double integral)
{
    const struct us_singlet *p = &walk->splitting[0];
    const double complex mean = integral * (p->qq + p->gg) / 2;
    const double complex gap = integral * walk->half_gap;
    const double complex upper = us_cexp(mean + gap), lower = us_cexp(mean - gap);
    const double complex even = (upper + lower) / 2;

    /* Where the eigenvalues cross, the difference comes from the series of tanh. */
    const double crossing = 0.01;
    double complex odd;
    if (us_magnitude(gap) < crossing) {
        const double complex square = gap * gap;
        odd = integral * even * (1 - square * (1.0 / 3 - square * (2.0 / 15 - square * 17 / 315)));
    } else {
        odd = us_cmul((upper - lower) / 2, us_cinv(walk->half_gap));
    }
    const double complex split = us_cmul(odd, (p->qq - p->gg) / 2);
    return (struct us_singlet){even + split, us_cmul(odd, p->qg), us_cmul(odd, p->gq),
                               even - split};
}

/* With alphas = from (1 + s), the equation is (1 + sum of left[j] s^(j+1)) dE/ds =
 * (sum of right[j] s^j) E. */
struct equation {
    double left[US_LOOPS];
    struct us_singlet right[US_LOOPS];
};

static struct equation equation_at(const struct us_singlet_walk *walk, double alphas)
{
    const double *b = walk->running.b;
    const double b1 = b[1] * alphas, b2 = b[2] * alphas * alphas;
    const double unit = 1 / (b[0] + b1 + b2);
    const struct us_singlet p0 = scaled(walk->splitting[0], -unit);
    const struct us_singlet p1 = scaled(walk->splitting[1], -unit * alphas);
    const struct us_singlet p2 = scaled(walk->splitting[2], -unit * alphas * alphas);
    return (struct equation){
        .left = {1 + unit * (b1 + 2 * b2), unit * (b1 + 3 * b2), unit * b2},
        .right = {sum(p0, sum(p1, p2)), sum(p1, scaled(p2, 2)), p2},
    };
}

/* About the largest eigenvalue, whatever the relative normalisation of quarks and gluons. */
static double growth_rate(const struct us_singlet *a)
{
    return fmax(us_magnitude(a->qq), us_magnitude(a->gg)) +
           sqrt(us_magnitude(a->qg) * us_magnitude(a->gq));
}

static bool is_negligible(const struct us_singlet *term, const struct us_singlet *first)
{
    return us_magnitude(term->qq) + us_magnitude(term->gq) <=
               negligible * (us_magnitude(first->qq) + us_magnitude(first->gq)) &&
           us_magnitude(term->qg) + us_magnitude(term->gg) <=
               negligible * (us_magnitude(first->qg) + us_magnitude(first->gg));
}

/* Fills the terms after the first, as a series in s / step. */
static void expand(struct us_singlet_walk *walk, struct equation *equation, double step)
{
    double power = 1;
    for (int j = 0; j < US_LOOPS; j++) {
        power *= step;
        equation->left[j] *= power;
        equation->right[j] = scaled(equation->right[j], power);
    }
    int n = 0;
    for (int quiet = 0; quiet < 2 && n + 1 < US_SINGLET_MAX_TERMS; n++) {
        struct us_singlet next = {0};
        for (int j = 0; j <= (int)walk->order && j <= n; j++) {
            struct us_singlet factor = equation->right[j];
            factor.qq -= (n - j) * equation->left[j];
            factor.gg -= (n - j) * equation->left[j];
            next = sum(next, product(factor, walk->terms[n - j]));
        }
        walk->terms[n + 1] = scaled(next, 1.0 / (n + 1));
        quiet = is_negligible(&walk->terms[n + 1], &walk->terms[0]) ? quiet + 1 : 0;
    }
    walk->term_count = n + 1;
}

static struct us_singlet evaluate(const struct us_singlet_walk *walk, double fraction)
{
    struct us_singlet value = walk->terms[walk->term_count - 1];
    for (int n = walk->term_count - 2; n >= 0; n--)
        value = sum(scaled(value, fraction), walk->terms[n]);
    return value;
}

static void take_step(struct us_singlet_walk *walk)
{
    walk->terms[0] = evaluate(walk, 1);
    walk->from = walk->to;
    walk->to = walk->goal;
    struct equation equation = equation_at(walk, walk->from);
    const double rate = growth_rate(&equation.right[0]) + growth_rate(&equation.right[1]) / 2;
    if (!(rate * narrowest_step < widest_exponent) || !isfinite(growth_rate(&walk->terms[0]))) {
        walk->terms[0] = scaled(identity, NAN);
        walk->term_count = 1;
        return;
    }
    const double limit = fmin(widest_step, widest_exponent / rate);
    const double remaining = walk->goal / walk->from - 1;
    if (fabs(remaining) > limit)
        walk->to = walk->from * (1 + copysign(limit, remaining));
    expand(walk, &equation, (walk->to - walk->from) / walk->from);
}

void us_singlet_start(struct us_singlet_walk *walk, enum us_order order, int nf,
                      const struct us_flavour_matrix *splitting, double from, double goal)
{
    walk->order = order;
    walk->running = us_running_of(order, nf);
    for (int loop = 0; loop < US_LOOPS; loop++) {
        const struct us_flavour_matrix *p = &splitting[loop];
        walk->splitting[loop] = loop <= (int)order ? (struct us_singlet){p->qq, p->qg, p->gq, p->gg}
                                                   : (struct us_singlet){0};
    }
    const double complex split = (splitting->qq - splitting->gg) / 2;
    walk->half_gap = order == US_LO ? csqrt(split * split + splitting->qg * splitting->gq) : 0;
    walk->goal = goal;
    walk->from = walk->to = from;
    walk->terms[0] = identity;
    walk->term_count = 1;
}

struct us_singlet us_singlet_reach(struct us_singlet_walk *walk, double alphas, double integral)
{
    if (walk->order == US_LO)
        return exponential(walk, integral);
    while ((alphas - walk->to) * (walk->goal - walk->to) > 0)
        take_step(walk);
    return evaluate(walk,
                    walk->to == walk->from ? 0 : (alphas - walk->from) / (walk->to - walk->from));
}
