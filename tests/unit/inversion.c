/* The way back to x, against the input's own formula and against a convolution in x space. */
#include "model/inversion.h"
#include "model/term.h"
#include "support/support.h"

#include <gsl/gsl_integration.h>

enum { POINTS = 60 };

static const struct us_theory theory = {US_NLO,           1.4, 0.35, 1.4, US_VARIABLE_NF,
                                        {1.43, 4.5, 173}, 0,   false};

static const struct us_input_term shapes[] = {
    {US_INPUT_G, US_POWERS, 1, -0.1, 5, 1, {0}, {1}},
    {US_INPUT_G, US_POWERS, 1, -0.3, 25, 1, {0}, {1}},
    {US_INPUT_G, US_POWERS, 1, 0.2, 60, 1, {0}, {1}},
    {US_INPUT_G, US_POWERS, 1, -0.99, 7.3, 1, {0}, {1}},
    {US_INPUT_G, US_POWERS, 1, -1.6, 3.5, 1, {0}, {1}},
    {US_INPUT_G, US_POWERS, 1, 0, -0.5, 1, {0}, {1}},
    {US_INPUT_G, US_POWERS, 1, -0.2, 4.4, 4, {0, 0.5, 1.5, 0.25}, {1, -0.7, 9, 2}},
};

static struct us_input *input_of(const struct us_input_term *term)
{
    static struct us_input input = {.term_count = 1};
    input.terms[0] = *term;
    return &input;
}

static double gluon_at(const us_input *input, double x)
{
    double xf[US_INPUTS];
    us_input_densities(input, x, xf);
    return xf[US_INPUT_G];
}

static void make_points(double x[POINTS])
{
    for (int i = 0; i < POINTS; i++)
        x[i] = 1 / (1 + exp(20.7 - 29.9 * i / (POINTS - 1)));
}

START_TEST(the_input_comes_back_at_q0)
{
    const us_input *input = input_of(&shapes[_i]);
    double x[POINTS];
    double xf[POINTS][US_PARTONS];
    make_points(x);
    us_error error = {0};
    const struct us_inversion request = {{&theory, input}, {{NULL}, 0}, x,   POINTS,
                                         &theory.q0,       1,           NULL};
    ck_assert_msg(us_invert(&request, xf[0], &error), "%s", error.message);
    for (int i = 0; i < POINTS; i++) {
        const double exact = gluon_at(input, x[i]);
        const double size = fmax(exact, 0.03 * gluon_at(input, 0.01));
        ck_assert_double_le(fabs(xf[i][US_GLUON] - exact), 1e-9 * size);
        if (shapes[_i].b < 8)
            assert_close(xf[i][US_GLUON], exact, 1e-7);
    }
}
END_TEST

START_TEST(one_rule_serves_a_wide_range)
{
    const us_input *input = input_of(&shapes[_i]);
    double x[POINTS];
    make_points(x);
    struct us_pool pool = {0};
    struct us_rule rule;
    us_error error = {0};
    ck_assert(us_inversion_rule(us_leg_pole((struct us_leg){&theory, input}), x[0], x[POINTS - 1],
                                &pool, &rule, &error));
    double sums[POINTS] = {0};
    for (size_t j = 0; j < rule.count; j++) {
        const double re = creal(rule.z[j]);
        const double im = cimag(rule.z[j]);
        double moments[2 * US_INPUTS];
        us_input_moments(input, &(struct us_nodes){1, &re, &im}, moments);
        for (int i = 0; i < POINTS; i++)
            sums[i] +=
                creal(rule.weights[j] * cpow(x[i], 1 - rule.z[j]) * (moments[0] + I * moments[1]));
    }
    for (int i = 0; i < POINTS; i++) {
        const double exact = gluon_at(input, x[i]);
        ck_assert_double_le(fabs(sums[i] - exact),
                            1e-9 * fmax(exact, 0.03 * gluon_at(input, 0.01)));
    }
    us_pool_free(&pool);
}
END_TEST

/* x (P_qg g)(x) = integral from x to 1 of P_qg(z) (x/z) g(x/z) dz, for each quark. */
START_TEST(a_kernel_gives_the_convolution)
{
    const us_input *input = input_of(&shapes[0]);
    const double x = 0.2;
    gsl_integration_glfixed_table *gauss = gsl_integration_glfixed_table_alloc(64);
    double convolution = 0;
    for (size_t i = 0; i < gauss->n; i++) {
        double z = 0, weight = 0;
        gsl_integration_glfixed_point(x, 1, i, &z, &weight, gauss);
        convolution += weight * (z * z + (1 - z) * (1 - z)) / (4 * M_PI) * gluon_at(input, x / z);
    }
    gsl_integration_glfixed_table_free(gauss);

    us_error error = {0};
    double xf[US_PARTONS];
    const struct us_inversion request = {
        {&theory, input}, {{&us_p0_kernel}, US_VARIABLE_NF}, &x, 1, &theory.q0, 1, NULL};
    ck_assert(us_invert(&request, xf, &error));
    assert_close(xf[US_GLUON + 3], convolution, 1e-10);
    ck_assert_double_eq(xf[US_GLUON + 4], 0);
}
END_TEST

/* More scales than are evolved at once. */
START_TEST(scattered_points_agree_with_the_table)
{
    enum { SCALES = 150 };
    const double x[] = {0.3, 1, 0.2};
    double scales[SCALES], scattered_x[SCALES];
    for (int s = 0; s < SCALES; s++) {
        scales[s] = 400 * pow(0.96, s);
        scattered_x[s] = x[s % 50 == 0 ? 1 : 2];
    }
    static double table[SCALES][US_COUNT(x)][US_PARTONS], scattered[SCALES][US_PARTONS];
    us_error error = {0};
    struct us_inversion request = {
        {&theory, input_of(&shapes[0])}, {{NULL}, 0}, x, 3, scales, SCALES, NULL};
    ck_assert(us_invert(&request, table[0][0], &error));
    request.x = scattered_x;
    request.x_count = SCALES;
    ck_assert(us_invert_points(&request, scattered[0], &error));
    for (int s = 0; s < SCALES; s++) {
        ck_assert_double_eq(table[s][1][US_GLUON], 0);
        assert_close(scattered[s][US_GLUON], table[s][s % 50 == 0 ? 1 : 2][US_GLUON], 1e-9);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_input_comes_back_at_q0, 0, US_COUNT(shapes));
    tcase_add_loop_test(tests, one_rule_serves_a_wide_range, 0, US_COUNT(shapes));
    tcase_add_test(tests, a_kernel_gives_the_convolution);
    tcase_add_test(tests, scattered_points_agree_with_the_table);
}
