#include "grid/logarithms.h"

#include <math.h>

/* d alphas / d ln mu^2 = -b0 alphas^2 - b1 alphas^3. */
static double beta_coefficient(int loop, int nf)
{
    return us_beta(loop, nf) / pow(4 * M_PI, loop + 1);
}

double us_log_coefficient(struct us_variation variation, const struct us_log_term *term)
{
    const double b0 = beta_coefficient(0, term->nf), b1 = beta_coefficient(1, term->nf);
    /* alphas(mur) = a (1 + first a + second a^2), with a = alphas(xmur mur). */
    const double log_r = 2 * log(variation.xmur);
    const double first = b0 * log_r, second = b1 * log_r + first * first;
    const double power = term->alphas;
    switch (term->order - term->leg_order) {
    case 0:
        return 1;
    case 1: {
        /* The legs' own coupling, at xmuf muf, is a (1 + b0 ln(mur'^2 / muf'^2) a). */
        const double ratio = variation.xmur * term->mur / (variation.xmuf * term->muf);
        return power * first + term->leg_order * b0 * 2 * log(ratio);
    }
    default:
        return power * second + power * (power - 1) / 2 * first * first;
    }
}

static void add_operator(struct us_evolution *sum, double factor, const struct us_evolution *term)
{
    for (int parton = 0; parton < US_PARTONS; parton++)
        for (int input = 0; input < US_INPUTS; input++)
            sum->element[parton][input] += factor * term->element[parton][input];
}

bool us_log_operator(double xmuf, int order, double complex z, int nf,
                     struct us_evolution *evolution, us_error *error)
{
    if (order == 0)
        return true;
    const struct us_kernel *p0 = us_kernel_find("p0", error), *p1 = us_kernel_find("p1", error);
    if (!p0 || !p1)
        return false;
    const double log_f = 2 * log(xmuf);
    const struct us_flavour_matrix one_loop = p0->moments(z, nf);
    struct us_evolution once = *evolution, sum = {0};
    us_evolution_multiply(&one_loop, nf, &once);
    if (order == 1) {
        add_operator(&sum, -log_f, &once);
    } else {
        const struct us_flavour_matrix two_loop = p1->moments(z, nf);
        struct us_evolution twice = once;
        us_evolution_multiply(&one_loop, nf, &twice);
        us_evolution_multiply(&two_loop, nf, evolution);
        add_operator(&sum, log_f * log_f / 2, &twice);
        add_operator(&sum, -log_f * log_f / 2 * beta_coefficient(0, nf), &once);
        add_operator(&sum, -log_f, evolution);
    }
    *evolution = sum;
    return true;
}
