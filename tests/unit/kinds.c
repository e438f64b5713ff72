/* The kernels and the evolution of polarised PDFs and of fragmentation functions. */
#include "support/near.h"

#include "model/built_in.h"
#include "model/inversion.h"
#include "model/table.h"
#include "qcd/formula_in_x.h"
#include "support/kernel_matrix.h"

#include <gsl/gsl_integration.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct us_flavour_matrix moments_of(const char *name, double complex z, int nf)
{
    us_error error = {0};
    const struct us_kernel *kernel = us_kernel_find(name, &error);
    ck_assert_msg(kernel, "%s", error.message);
    return kernel_matrix(kernel, z, nf);
}

static double complex entry_of(struct us_flavour_matrix matrix, const char *entry, int nf)
{
    static const char *const names[] = {"ns+", "ns", "ns-", "nsv", "SS", "Sg",
                                        "gS",  "gg", "ps",  "g",   NULL};
    const double complex values[] = {matrix.plus,    matrix.plus, matrix.minus,
                                     matrix.valence, matrix.qq,   matrix.qg,
                                     matrix.gq,      matrix.gg,   (matrix.qq - matrix.plus) / nf,
                                     matrix.qg / nf};
    size_t k = 0;
    while (names[k] && strcmp(names[k], entry) != 0)
        k++;
    ck_assert_ptr_nonnull(names[k]);
    return values[k];
}

/* A name of the table, such as p1_gS or cl2_ns, in its units of alphas / 4 pi. */
static double complex named_moment(const char *kind, const char *name, double complex z, int nf)
{
    const char *entry = strchr(name, '_') + 1;
    const int digit = entry[-2] - '0';
    char kernel[64];
    if (name[0] == 'p')
        snprintf(kernel, sizeof kernel, "p%d_%s", digit, kind);
    else
        snprintf(kernel, sizeof kernel, "%s_%s",
                 kind[0] == 'p'   ? "g1"
                 : name[1] == 'l' ? "longitudinal"
                                  : "annihilation",
                 digit == 1 ? "nlo" : "nnlo");
    return entry_of(moments_of(kernel, z, nf), entry, nf) * pow(4 * M_PI, digit + (name[0] == 'p'));
}

START_TEST(every_kernel_has_the_moments_of_the_table)
{
    FILE *file = fopen("tests/reference/kernel-moments.txt", "r");
    ck_assert_ptr_nonnull(file);
    char line[256], kind[16], name[32], numbers[5][32];
    double complex uncorrected = 0;
    int rows = 0;
    while (fgets(line, sizeof line, file)) {
        if (line[0] == '#' || sscanf(line, "%15s %31s %31s %31s %31s %31s %31s", kind, numbers[0],
                                     name, numbers[1], numbers[2], numbers[3], numbers[4]) != 7)
            continue;
        const double complex z = strtod(numbers[1], NULL) + I * strtod(numbers[2], NULL);
        double complex expected = strtod(numbers[3], NULL) + I * strtod(numbers[4], NULL);
        if (kind[0] == 't' && strcmp(name, "p2_gS") == 0) {
            uncorrected = expected;
            continue;
        }
        /* The correction comes after the other three entries. */
        if (strcmp(name, "p2_gS_correction") == 0) {
            expected += uncorrected;
            name[strlen("p2_gS")] = '\0';
        }
        const double complex found = named_moment(kind, name, z, (int)strtol(numbers[0], NULL, 10));
        ck_assert_msg(cabs(found - expected) < 1e-5 * fmax(cabs(expected), 1), "%s: %.9g", line,
                      creal(found));
        rows++;
    }
    ck_assert_int_eq(fclose(file), 0);
    ck_assert_int_eq(rows, 311);
}
END_TEST

/* With every parton giving all its energy to hadrons, so does the boson. */
START_TEST(the_energy_sum_rule_gives_the_total_cross_section)
{
    for (int nf = 3; nf <= 5; nf++) {
        const struct us_flavour_matrix one = moments_of("annihilation_nlo", 2, nf),
                                       two = moments_of("annihilation_nnlo", 2, nf);
        assert_near(one.qq + one.qg / (2 * nf), 1 / M_PI, 1e-12);
        assert_near(two.qq + two.qg / (2 * nf), (1.985707 - 0.115295 * nf) / (M_PI * M_PI), 1e-5);
    }
}
END_TEST

/* Counting the energy of all that a parton splits into is the same as not looking at it. */
START_TEST(the_remnant_adds_up_to_that_of_a_jet)
{
    const int nf = 4;
    const struct us_flavour_matrix remnant = moments_of("fks_timelike", 2, nf);
    assert_near(2 * M_PI * (remnant.qq + remnant.qg / (2 * nf)), US_CF * (6.5 - 4 * US_ZETA2),
                1e-12);
    assert_near(2 * M_PI * (remnant.gg + 2 * nf * remnant.gq),
                US_CA * (67.0 / 9 - 4 * US_ZETA2) - 23.0 / 18 * nf, 1e-12);
}
END_TEST

/* The matching is c(y) (ln(mu^2 / m^2) - 1 - 2 ln y). This is y^(z - 1) c(y), for one quark. */
static double logarithm_coefficient(double y, void *z)
{
    struct us_kernel_values values;
    us_formula_in_x(&us_matching_timelike_formula, 4, (struct us_fraction){y, 1 - y}, &values);
    return pow(y, *(const double *)z - 1) * values.whole[US_QG] / 2 / (-1 - 2 * log(y));
}

/* The bottom quark that a gluon has made by the scale mu, if the matching is at mu in place of the
 * mass, less that for the usual matching; over the part of it that the logarithm makes. */
static double matching_shift(double alphas, double share_of_kernel)
{
    double z = 3, coefficient, error;
    size_t calls;
    gsl_integration_qng(&(gsl_function){logarithm_coefficient, &z}, 0, 1, 0, 1e-9, &coefficient,
                        &error, &calls);
    const double mass = 4, mu = 12, just_above = mu * (1 + 1e-12);
    struct us_theory theory = {.order = US_NLO,
                               .q0 = 3,
                               .alphas_value = alphas,
                               .alphas_scale = 3,
                               .fixed_nf = US_VARIABLE_NF,
                               .masses = {1.5, mass, INFINITY},
                               .kind = US_FRAGMENTATION};
    struct us_evolution usual, moved;
    us_error failure = {0};
    ck_assert(us_evolution_at(&theory, z, &just_above, 1, &usual, &failure));
    theory.masses[1] = mu;
    ck_assert(us_evolution_at(&theory, z, &just_above, 1, &moved, &failure));
    double coupling;
    ck_assert(us_alphas(&theory, mu, &coupling, &failure));
    const double logarithm =
        coupling * coefficient * 2 * log(mu / mass) * creal(moved.element[US_GLUON][US_INPUT_G]);
    const double difference = creal(moved.element[US_GLUON + US_BOTTOM][US_INPUT_G] -
                                    usual.element[US_GLUON + US_BOTTOM][US_INPUT_G]);
    return (difference + share_of_kernel * logarithm) / logarithm;
}

START_TEST(moving_the_matching_scale_changes_only_the_next_order)
{
    assert_close(matching_shift(0.004, 1) / matching_shift(0.002, 1), 2.0, 0.05);
    /* With half the kernel, as other programs have it, half the logarithm is left at any coupling.
     */
    assert_close(matching_shift(0.002, 0.5), -0.5, 0.02);
}
END_TEST

/* The same inversion, with its contour moved further from the essential singularity. */
static double inversion_miss(struct us_leg leg, double x, double scale)
{
    struct us_pool pool = {0};
    us_error error = {0};
    double xf[US_PARTONS], largest = 0, miss = 0;
    ck_assert(us_invert(
        &(struct us_inversion){
            .leg = leg, .x = &x, .x_count = 1, .scales = &scale, .scale_count = 1},
        xf, &error));
    struct us_rule rule;
    us_operator *op = us_operator_new(leg, &error);
    ck_assert(us_inversion_rule(us_leg_pole(leg) + 0.3, x, x, &pool, &rule, &error));
    ck_assert(us_operator_set_scales(op, &scale, 1, &error) &&
              us_operator_set_rule(op, &rule, &error));
    const size_t size = 2 * rule.count;
    double *moments = US_NEW(&pool, (US_PARTONS + 1) * size, double, &error),
           *factors = moments + US_PARTONS * size;
    us_operator_moments(op, &(struct us_kernels){0}, 0, moments);
    us_rule_factors(&rule, x, factors);
    for (size_t parton = 0; parton < US_PARTONS; parton++) {
        double other = 0;
        for (size_t j = 0; j < size; j++)
            other += factors[j] * moments[parton * size + j];
        largest = fmax(largest, fabs(other));
        miss = fmax(miss, fabs(other - xf[parton]));
    }
    us_operator_free(op);
    us_pool_free(&pool);
    return miss / largest;
}

START_TEST(the_contour_keeps_clear_of_the_singularity)
{
    us_error error = {0};
    for (enum us_kind_name kind = US_POLARISED; kind <= US_FRAGMENTATION; kind++) {
        us_model *model = us_model_built_in(kind, US_NLO, &error);
        struct us_theory theory = *us_model_theory(model);
        theory.fixed_nf = 5;
        theory.q0 = 1;
        for (theory.order = US_LO; theory.order <= US_NNLO; theory.order++)
            for (int decade = 1; pow(10, -decade) >= us_kinds[kind].lowest_x; decade++) {
                const double miss = inversion_miss((struct us_leg){&theory, us_model_input(model)},
                                                   pow(10, -decade), 1000);
                ck_assert_msg(miss < 1e-5, "kind %d, order %d, x = 1e-%d: %g", kind, theory.order,
                              decade, miss);
            }
        us_model_free(model);
    }
}
END_TEST

START_TEST(a_table_of_a_model_gives_its_densities_on_both_sides_of_a_mass)
{
    us_error error = {0};
    struct us_pool pool = {0};
    us_model *model = us_model_built_in(US_UNPOLARISED, US_NLO, &error);
    const us_model_table *table =
        us_model_table_new(us_model_leg(model), 1e-5, 1.2, 300, &pool, &error);
    const double x[] = {1e-5, 3e-4, 0.02, 0.31, 0.77, 0.9},
                 scales[] = {1.2, 1.9, 4.5, 4.51, 33, 300};
    for (size_t s = 0; s < US_COUNT(scales); s++) {
        double found[US_COUNT(x)][US_PARTONS], exact[US_COUNT(x)][US_PARTONS];
        us_model_table_xf(table, scales[s], x, US_COUNT(x), found[0]);
        const struct us_inversion request = {.leg = us_model_leg(model),
                                             .x = x,
                                             .x_count = US_COUNT(x),
                                             .scales = &scales[s],
                                             .scale_count = 1};
        ck_assert(us_invert(&request, exact[0], &error));
        for (size_t i = 0; i < US_COUNT(x); i++)
            for (size_t parton = 0; parton < US_PARTONS; parton++)
                ck_assert_double_eq_tol(found[i][parton], exact[i][parton],
                                        2e-6 *
                                            fmax(exact[i][US_GLUON], exact[i][US_GLUON + US_UP]));
    }
    us_model_free(model);
    us_pool_free(&pool);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_kernel_has_the_moments_of_the_table);
    tcase_add_test(tests, the_energy_sum_rule_gives_the_total_cross_section);
    tcase_add_test(tests, the_remnant_adds_up_to_that_of_a_jet);
    tcase_add_test(tests, moving_the_matching_scale_changes_only_the_next_order);
    tcase_add_test(tests, the_contour_keeps_clear_of_the_singularity);
    tcase_add_test(tests, a_table_of_a_model_gives_its_densities_on_both_sides_of_a_mass);
}
