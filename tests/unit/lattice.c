/* The lattices, the flavour bases, and the tally of Monte Carlo errors. */
#include "lattice/lattice.h"
#include "lattice/tally.h"
#include "qcd/basis.h"
#include "support/support.h"

#include <gsl/gsl_math.h>
#include <gsl/gsl_randist.h>
#include <gsl/gsl_statistics_double.h>

static const struct us_theory THEORY = {US_NLO,          1.5, 0.35, 1.5, US_VARIABLE_NF,
                                        {1.4, 4.5, 173}, 0,   false};

static struct us_lattice lattice_for(double tolerance)
{
    const struct us_spacing spacing = us_spacing_for_rows(tolerance, 2);
    struct us_lattice lattice;
    us_lattice_init(&lattice, &spacing, &THEORY);
    return lattice;
}

static double density(double x)
{
    return pow(x, -0.3) * pow(1 - x, 4.5);
}

START_TEST(a_density_is_interpolated_to_a_tenth_of_the_tolerance)
{
    const double tolerance = pow(10, -_i);
    const struct us_lattice lattice = lattice_for(tolerance);
    for (int i = 0; i <= 200; i++) {
        const double x = 0.7 * pow(US_LOWEST_X, gsl_pow_3(i / 200.0));
        struct us_stencil stencil;
        us_x_stencil(&lattice, us_x_coordinate(x), &stencil);
        double sum = 0;
        for (int k = 0; k < lattice.in_x.order; k++)
            sum += stencil.weights[k] * density(us_lattice_x(&lattice, stencil.first + k));
        assert_close(sum, density(x), tolerance / 10);
    }
}
END_TEST

START_TEST(a_stencil_never_crosses_a_mass)
{
    const struct us_lattice lattice = lattice_for(1e-4);
    const double scales[] = {US_LOWEST_SCALE, 1.4, 1.4001, 4.5, 4.5001, 173, 174, US_HIGHEST_SCALE};
    for (size_t s = 0; s < US_COUNT(scales); s++) {
        struct us_stencil stencil;
        us_scale_stencil(&lattice, scales[s], us_scale_coordinate(scales[s]), &stencil);
        double coordinate = 0;
        for (int k = 0; k < lattice.in_scale.order; k++) {
            const double node = us_lattice_scale(&lattice, stencil.first + k);
            ck_assert_int_eq(us_theory_nf(&THEORY, node), us_theory_nf(&THEORY, scales[s]));
            coordinate += stencil.weights[k] * us_scale_coordinate(node);
        }
        assert_close(us_scale_at(coordinate), scales[s], 1e-9);
    }
}
END_TEST

START_TEST(the_bases_are_invertible)
{
    struct us_basis basis;
    us_basis_init(&basis, &THEORY);
    for (int a = 0; a < US_COMPONENTS; a++) {
        double components[US_COMPONENTS];
        us_components(&basis, basis.component[a], 1, components);
        for (int b = 0; b < US_COMPONENTS; b++)
            ck_assert_double_eq_tol(components[b], a == b, 1e-14);
    }
    for (size_t i = 0; i < basis.input_count; i++)
        for (size_t j = 0; j < basis.input_count; j++) {
            double product = 0;
            for (int eigen = 0; eigen < US_INPUTS; eigen++)
                product += basis.input_of_eigen[i][eigen] * basis.eigen_of_input[eigen][j];
            ck_assert_double_eq_tol(product, i == j, 1e-14);
        }
}
END_TEST

START_TEST(rows_of_a_trial_are_summed_before_they_are_squared)
{
    enum { TRIALS = 500 };
    us_error error = {0};
    struct us_pool pool = {0};
    struct us_tally tally;
    struct us_trial trial;
    ck_assert(us_tally_init(&tally, 1, 2, &pool, &error) &&
              us_trial_init(&trial, &tally, &pool, &error));
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    double totals[TRIALS] = {0};
    for (size_t t = 0; t < TRIALS; t++) {
        const double large = gsl_ran_gaussian(random, 100);
        for (uint32_t row = 0; row < t % 5; row++) {
            const double value = (row % 2 ? -large : large) + gsl_rng_uniform(random);
            us_trial_add(&trial, row % 2, value);
            tally.direct[row % 2] += value;
            totals[t] += value;
        }
        ck_assert(us_trial_close(&trial, &tally, &pool, &error));
    }
    tally.trials = TRIALS;
    double variance = 0;
    us_tally_variances(&tally, NULL, &variance);
    assert_close(variance, gsl_stats_tss(totals, 1, TRIALS) / (TRIALS * TRIALS), 1e-10);
    gsl_rng_free(random);
    us_pool_free(&pool);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_density_is_interpolated_to_a_tenth_of_the_tolerance, 3, 8);
    tcase_add_test(tests, a_stencil_never_crosses_a_mass);
    tcase_add_test(tests, the_bases_are_invertible);
    tcase_add_test(tests, rows_of_a_trial_are_summed_before_they_are_squared);
}
