/* The coupling and the evolution operator. */
#include "support/support.h"

#include "qcd/coupling.h"
#include "qcd/evolution.h"
#include "qcd/formula.h"
#include "support/kernel_matrix.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <gsl/gsl_rng.h>
#include <string.h>

enum { UP = US_GLUON + 2, CHARM = US_GLUON + 4, TOP = US_GLUON + 6 };

static struct us_theory variable_nf(int order)
{
    return (struct us_theory){order, 1.2,  0.118, US_Z_MASS, US_VARIABLE_NF, {1.43, 4.5, 173},
                              0,     false};
}

static struct us_theory fixed_nf(int order, int nf)
{
    return (struct us_theory){order, 2, 0.25, 2, nf, {INFINITY, INFINITY, INFINITY}, 0, false};
}

static double alphas_at(const struct us_theory *theory, double scale)
{
    us_error error = {0};
    double alphas = 0;
    ck_assert_msg(us_alphas(theory, scale, &alphas, &error), "%s", error.message);
    return alphas;
}

static struct us_evolution operator_at(const struct us_theory *theory, double complex z,
                                       double scale)
{
    us_error error = {0};
    struct us_evolution result;
    ck_assert_msg(us_evolution_at(theory, z, &scale, 1, &result, &error), "%s", error.message);
    return result;
}

/* The largest difference in one column, relative to the column's largest element. */
static double column_distance(const struct us_evolution *result, int input,
                              const double complex expected[US_PARTONS])
{
    double distance = 0, size = 0;
    for (int parton = 0; parton < US_PARTONS; parton++) {
        distance += cabs(result->element[parton][input] - expected[parton]);
        size = fmax(size, cabs(expected[parton]));
    }
    return distance / size;
}

static void take_column(const struct us_evolution *from, int input,
                        double complex column[US_PARTONS])
{
    for (int parton = 0; parton < US_PARTONS; parton++)
        column[parton] = from->element[parton][input];
}

/* A second method: Runge-Kutta in ln mu^2, on the partons themselves and the coupling. */
struct equation {
    int order, nf;
    struct us_flavour_matrix splitting[US_NNLO + 1];
};

struct state {
    double complex partons[US_PARTONS];
    double complex alphas;
};

static int slope(double t, const double *values, double *slopes, void *context)
{
    (void)t;
    const struct equation *equation = context;
    struct state state, change = {0};
    memcpy(&state, values, sizeof state);
    const double alphas = creal(state.alphas);
    for (int loop = 0; loop <= equation->order; loop++) {
        double complex term[US_PARTONS];
        us_flavour_matrix_apply(&equation->splitting[loop], equation->nf, state.partons, term);
        for (int parton = 0; parton < US_PARTONS; parton++)
            change.partons[parton] += pow(alphas, loop + 1) * term[parton];
        change.alphas -= alphas * us_beta(loop, equation->nf) * pow(alphas / (4 * M_PI), loop + 1);
    }
    memcpy(slopes, &change, sizeof change);
    return GSL_SUCCESS;
}

static void integrate(const struct us_theory *theory, double complex z, double scale,
                      struct state *state)
{
    const int nf = theory->fixed_nf;
    struct equation equation = {theory->order,
                                nf,
                                {kernel_matrix(&us_p0_kernel, z, nf),
                                 kernel_matrix(&us_p1_kernel, z, nf),
                                 kernel_matrix(&us_p2_kernel, z, nf)}};
    const gsl_odeiv2_system system = {slope, NULL, sizeof *state / sizeof(double), &equation};
    const double end = 2 * log(scale / theory->q0);
    const unsigned long steps = 150;
    gsl_odeiv2_driver *driver =
        gsl_odeiv2_driver_alloc_y_new(&system, gsl_odeiv2_step_rk8pd, end, 1e30, 0);
    double t = 0;
    ck_assert_int_eq(
        gsl_odeiv2_driver_apply_fixed_step(driver, &t, end / (double)steps, steps, (double *)state),
        GSL_SUCCESS);
    gsl_odeiv2_driver_free(driver);
}

static void check_against_integration(const struct us_theory *theory, double complex z,
                                      double scale)
{
    const struct us_evolution start = operator_at(theory, z, theory->q0);
    const struct us_evolution result = operator_at(theory, z, scale);
    for (int input = US_INPUT_G; input <= (theory->fixed_nf > 0 ? US_INPUT_UV : US_INPUT_G);
         input++) {
        struct state state = {.alphas = theory->alphas_value};
        take_column(&start, input, state.partons);
        integrate(theory, z, scale, &state);
        assert_close(alphas_at(theory, scale), creal(state.alphas), 1e-12);
        const double distance = column_distance(&result, input, state.partons);
        ck_assert_msg(distance < 1e-10, "%g at z = %g%+gi, nf %d, %g GeV", distance, creal(z),
                      cimag(z), theory->fixed_nf, scale);
    }
}

START_TEST(solves_the_equation_all_over_the_plane)
{
    const double complex points[] = {1.15,         2.5 + I,      1 + 0.2 * I,    -1 + 0.6 * I,
                                     -7.3 - 2 * I, -900 + 3 * I, -7e4 + 7e4 * I, 1e5};
    const int flavours[] = {0, 3, 4, 6};
    for (size_t i = 0; i < US_COUNT(points); i++) {
        const struct us_theory theory = fixed_nf(_i, flavours[i % US_COUNT(flavours)]);
        check_against_integration(&theory, points[i], 3000);
        check_against_integration(&theory, points[i], 1.1);
    }
}
END_TEST

/* Finds, by the secant method, a z at which the one-loop eigenvalues differ by `gap`. */
static double complex find_gap(double gap, int nf, double complex z)
{
    double complex previous = z + 0.01, previous_miss = 0;
    for (int step = 0; step < 60 && cabs(z - previous) > 1e-14; step++) {
        const struct us_flavour_matrix p = kernel_matrix(&us_p0_kernel, z, nf);
        const double complex miss = (p.qq - p.gg) * (p.qq - p.gg) + 4 * p.qg * p.gq - gap * gap;
        const double complex next =
            step == 0 ? previous : z - miss * (z - previous) / (miss - previous_miss);
        previous = z;
        previous_miss = miss;
        z = next;
    }
    ck_assert_double_lt(cabs(previous_miss), 1e-10);
    return z;
}

/* The textbook solution divides by the gap, and by the gap less multiples of beta0. */
START_TEST(is_regular_where_the_eigenvalues_cross)
{
    const struct us_theory theory = fixed_nf(_i, 4);
    const double complex crossing = find_gap(0, theory.fixed_nf, 1.8 + 0.7 * I);
    check_against_integration(&theory, crossing, 100);
    check_against_integration(&theory, crossing + 1e-4, 100);
    check_against_integration(&theory, find_gap(us_beta(0, 4) / (4 * M_PI), 4, 1.6), 100);
}
END_TEST

/* The three-loop parametrisations keep the sum rules only roughly. */
static const double sum_rule_tolerance[] = {1e-13, 1e-13, 2e-6};

START_TEST(conserves_momentum)
{
    const struct us_theory theory = variable_nf(_i);
    const struct us_evolution result = operator_at(&theory, 2, 1000);
    for (int input = 0; input < US_INPUT_C; input++) {
        double complex total = 0;
        for (int parton = 0; parton < US_PARTONS; parton++)
            total += result.element[parton][input];
        const double partons = input == US_INPUT_UBAR || input == US_INPUT_DBAR ? 2 : 1;
        assert_close(creal(total), partons, sum_rule_tolerance[_i]);
    }
    ck_assert_double_gt(creal(result.element[TOP][US_INPUT_G]), 1e-3);
}
END_TEST

/* The singlet has a pole at z = 1, so the valence moment there is the mean over a circle. */
START_TEST(conserves_valence_numbers)
{
    enum { POINTS = 64 };
    const struct us_theory theory = variable_nf(_i);
    double complex numbers[US_MAX_NF + 1] = {0};
    for (int i = 0; i < POINTS; i++) {
        const double complex z = 1 + 0.4 * cexp(2 * M_PI * I * i / POINTS);
        const struct us_evolution result = operator_at(&theory, z, 1000);
        for (int id = 1; id <= US_MAX_NF; id++)
            numbers[id] += (result.element[US_GLUON + id][US_INPUT_UV] -
                            result.element[US_GLUON - id][US_INPUT_UV]) /
                           POINTS;
    }
    for (int id = 1; id <= US_MAX_NF; id++)
        ck_assert_double_eq_tol(creal(numbers[id]), US_GLUON + id == UP,
                                fmax(1e-11, sum_rule_tolerance[_i]));
}
END_TEST

START_TEST(does_not_depend_on_the_other_scales)
{
    const struct us_theory theory = variable_nf(_i);
    const double scales[] = {500, 1.43, 0.9, 4.5, 1.2, 30, 1.0, 30, 173, 1.44, 1e4, 4.6};
    struct us_evolution together[US_COUNT(scales)];
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    for (int trial = 0; trial < 20; trial++) {
        const double radius = pow(1e5, gsl_rng_uniform(random));
        const double complex z = 2 + radius * cexp(2.4 * I * gsl_rng_uniform(random));
        us_error error = {0};
        ck_assert(us_evolution_at(&theory, z, scales, US_COUNT(scales), together, &error));
        for (size_t i = 0; i < US_COUNT(scales); i++) {
            const struct us_evolution alone = operator_at(&theory, z, scales[i]);
            for (int input = US_INPUT_G; input <= US_INPUT_UV; input++) {
                double complex column[US_PARTONS];
                take_column(&alone, input, column);
                ck_assert_double_lt(column_distance(&together[i], input, column), 1e-11);
            }
        }
    }
    gsl_rng_free(random);
}
END_TEST

/* Up across the charm mass, and back down from a new input scale that has charm. */
START_TEST(returns_across_a_mass)
{
    const double complex z = 1.7 + 2 * I;
    const struct us_theory low = variable_nf(_i);
    struct us_theory high = low;
    high.q0 = 3;
    ck_assert_uint_eq(us_theory_input_count(&low), US_INPUT_C);
    ck_assert_uint_eq(us_theory_input_count(&high), US_INPUT_B);
    const struct us_evolution up = operator_at(&low, z, high.q0);
    for (int source = 0; source < US_INPUT_C; source++) {
        double complex f[US_PARTONS];
        take_column(&up, source, f);
        const double complex *q = f + US_GLUON;
        const double complex inputs[US_INPUTS] = {q[0], q[2] - q[-2], q[1] - q[-1], q[-2], q[-1],
                                                  q[3], q[-3],        q[4],         q[-4]};
        const double scales[] = {1.0, low.q0, 400};
        for (size_t i = 0; i < US_COUNT(scales); i++) {
            const struct us_evolution second = operator_at(&high, z, scales[i]);
            double complex chained[US_PARTONS] = {0};
            for (int parton = 0; parton < US_PARTONS; parton++) {
                for (int input = 0; input < US_INPUTS; input++)
                    chained[parton] += second.element[parton][input] * inputs[input];
            }
            const struct us_evolution direct = operator_at(&low, z, scales[i]);
            ck_assert_double_lt(column_distance(&direct, source, chained), 1e-12);
        }
    }
}
END_TEST

START_TEST(a_mass_belongs_to_the_lower_flavour_number)
{
    const struct us_theory theory = variable_nf(US_NNLO);
    const double mass = theory.masses[0], above = nextafter(mass, INFINITY);
    ck_assert(operator_at(&theory, 3, mass).element[CHARM][US_INPUT_G] == 0);
    ck_assert_double_gt(cabs(operator_at(&theory, 3, above).element[CHARM][US_INPUT_G]), 1e-4);
    const double below = alphas_at(&theory, mass);
    assert_close(alphas_at(&theory, above), below * (1 + 7.0 / 24 * pow(below / M_PI, 2)), 1e-14);
}
END_TEST

START_TEST(the_coupling_may_be_given_at_any_scale)
{
    const struct us_theory theory = variable_nf(_i);
    ck_assert(alphas_at(&theory, theory.alphas_scale) == theory.alphas_value);
    const double scales[] = {0.9, 1.43, 2, 4.5, 173, 1e4, 1e19};
    for (size_t i = 0; i < US_COUNT(scales); i++) {
        struct us_theory moved = theory;
        moved.alphas_scale = scales[i];
        moved.alphas_value = alphas_at(&theory, scales[i]);
        assert_close(alphas_at(&moved, theory.alphas_scale), theory.alphas_value, 1e-13);
    }
}
END_TEST

static void check_refusal(const struct us_theory *theory, double complex z, double scale,
                          const char *words)
{
    us_error error = {0};
    struct us_evolution result;
    ck_assert(!us_evolution_at(theory, z, &scale, 1, &result, &error));
    ck_assert_msg(strstr(error.message, words), "%s", error.message);
}

START_TEST(refuses_what_it_cannot_reach)
{
    struct us_theory theory = fixed_nf(_i, 3);
    check_refusal(&theory, 3, 0.49, "below 0.5 GeV");
    check_refusal(&theory, 3, NAN, "not a finite");
    check_refusal(&theory, 3, INFINITY, "not a finite");
    check_refusal(&theory, 1, 100, "pole");
    check_refusal(&theory, 1 + 1e-4, 100, "pole");
    theory.alphas_value = 0.6;
    check_refusal(&theory, 3, 0.6, "smaller coupling");
    theory.alphas_value = -0.1;
    check_refusal(&theory, 3, 10, "leaves the range");
}
END_TEST

void add_tests(TCase *tests)
{
    const TTest *const by_order[] = {solves_the_equation_all_over_the_plane,
                                     is_regular_where_the_eigenvalues_cross,
                                     conserves_momentum,
                                     conserves_valence_numbers,
                                     does_not_depend_on_the_other_scales,
                                     returns_across_a_mass,
                                     the_coupling_may_be_given_at_any_scale,
                                     refuses_what_it_cannot_reach};
    for (size_t i = 0; i < US_COUNT(by_order); i++)
        tcase_add_loop_test(tests, by_order[i], US_LO, US_NNLO + 1);
    tcase_add_test(tests, a_mass_belongs_to_the_lower_flavour_number);
}
