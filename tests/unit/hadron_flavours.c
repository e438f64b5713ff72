/* The matrix elements of the jets, by the flavour of one outgoing parton. */
#include "process/hadrons/luminosity.h"
#include "process/sampler/random.h"
#include "support/support.h"

#include <string.h>

enum { NF = 4, POINTS = 20 };

/* Ellis, Stirling and Webber, QCD and Collider Physics, table 7.1: a b -> c X, with t = (a - c)^2.
 */
static double textbook(int a, int b, int c, double s, double t, double u)
{
    const double direct = 4.0 / 9 * (s * s + u * u) / (t * t),
                 crossed = 4.0 / 9 * (s * s + t * t) / (u * u);
    const double fusion = (t * t + u * u) / (t * u), annihilation = (t * t + u * u) / (s * s);
    if (a == 0 && b == 0)
        return c == 0 ? 4.5 * (3 - t * u / (s * s) - s * u / (t * t) - s * t / (u * u))
                      : fusion / 6 - 0.375 * annihilation;
    if (a == 0 || b == 0)
        return c == a   ? (s * s + u * u) * (1 / (t * t) - 4.0 / 9 / (s * u))
               : c == b ? (s * s + t * t) * (1 / (u * u) - 4.0 / 9 / (s * t))
                        : 0;
    if (a == b)
        return c == a ? direct + crossed - 8.0 / 27 * s * s / (t * u) : 0;
    if (a != -b)
        return c == a ? direct : c == b ? crossed : 0;
    if (c == 0)
        return 32.0 / 27 * fusion - 8.0 / 3 * annihilation;
    return 4.0 / 9 * annihilation + (c == a   ? direct - 8.0 / 27 * u * u / (s * t)
                                     : c == b ? crossed - 8.0 / 27 * t * t / (s * u)
                                              : 0);
}

struct sample {
    struct us_born_point point;
    double f[US_INCOMING][US_PARTONS];
    double u[3];
};

static struct sample random_sample(uint64_t trial)
{
    struct sample sample;
    us_random_numbers((struct us_random_address){.trial = 3 * trial}, sample.f[0], US_PARTONS);
    us_random_numbers((struct us_random_address){.trial = 3 * trial + 1}, sample.f[1], US_PARTONS);
    us_random_numbers((struct us_random_address){.trial = 3 * trial + 2}, sample.u,
                      US_COUNT(sample.u));
    sample.point = us_born_point(13000, 100, 3 * sample.u[0] - 1.5, 0);
    return sample;
}

static void add_born(const struct sample *sample, int observed, double sums[US_PARTONS])
{
    struct us_jet_flow flows[US_BORN_FLOWS];
    struct us_jet_born born[US_BORN_FLOWS];
    double totals[US_BORN_FLOWS];
    us_jet_born_flows(sample->point.invariants, NF, observed, flows, born);
    for (int k = 0; k < US_BORN_FLOWS; k++)
        totals[k] = born[k].total;
    const struct us_tagged tagged = us_tagged_of_flows(flows, totals);
    us_add_luminosity(&tagged, NF, sample->f[0], sample->f[1], 1, sums);
}

START_TEST(the_born_terms_are_those_of_the_textbook)
{
    for (uint64_t trial = 0; trial < POINTS; trial++) {
        const struct sample sample = random_sample(trial);
        const struct us_mandelstam at = sample.point.invariants;
        const int observed = US_INCOMING + (int)trial % 2;
        double found[US_PARTONS] = {0};
        add_born(&sample, observed, found);
        for (int c = -NF; c <= NF; c++) {
            double expected = 0;
            for (int a = -NF; a <= NF; a++)
                for (int b = -NF; b <= NF; b++)
                    expected +=
                        sample.f[0][US_GLUON + a] * sample.f[1][US_GLUON + b] *
                        textbook(a, b, c, at.s, trial % 2 ? at.u : at.t, trial % 2 ? at.t : at.u);
            assert_close(2 * found[US_GLUON + c], expected, 1e-12);
        }
    }
}
END_TEST

/* Each flavour by itself, in the limits of the observed parton and of a beam. */
START_TEST(real_emission_has_the_collinear_limits)
{
    for (uint64_t trial = 0; trial < POINTS; trial++) {
        struct sample sample = random_sample(trial);
        const double azimuth = 2 * M_PI * sample.u[2];
        const struct us_emission emission = {trial % 2 ? US_FROM_BEAM : US_FROM_JET,
                                             0.1 + 0.8 * sample.u[1], 1e-10, cos(azimuth),
                                             sin(azimuth)};
        const struct us_real_point point = us_real_point(&sample.point, &emission);
        struct us_tagged real;
        double found[US_PARTONS] = {0}, parents[US_PARTONS] = {0}, expected[US_PARTONS] = {0};
        us_jet_real_tagged(point.p, NF, US_INCOMING, real.of);
        us_add_luminosity(&real, NF, sample.f[0], sample.f[1],
                          3 * point.weight * 2 * M_PI * emission.v, found);
        if (emission.emitter == US_FROM_JET) {
            add_born(&sample, US_INCOMING, parents);
            us_add_children(us_fks_splittings(emission.xi), NF, parents, 1, expected);
        } else {
            us_add_children(us_fks_splittings(emission.xi), NF, sample.f[0], 1 / (1 - emission.xi),
                            parents);
            memcpy(sample.f[0], parents, sizeof parents);
            add_born(&sample, US_INCOMING, expected);
        }
        for (int c = -NF; c <= NF; c++)
            assert_close(found[US_GLUON + c], expected[US_GLUON + c], 1e-3);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_born_terms_are_those_of_the_textbook);
    tcase_add_test(tests, real_emission_has_the_collinear_limits);
}
