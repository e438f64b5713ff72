/* The chi-square of a fit card, as an outside minimiser gets it from unisigma.h. */
#include "support/chain.h"
#include "support/support.h"

#include "base/error.h"

#include <gsl/gsl_errno.h>
#include <stdio.h>
#include <string.h>

enum { FREE = 3 };

static const char MODEL[] =
    "theory: {order: nlo, q0: 1.4, alphas: {value: as, scale: 91.1876}, nf: 4}\n"
    "pdf:\n"
    "  g: [{norm: momentum, a: ag, b: bg}]\n"
    "  uv: [{norm: number, a: au, b: 3}]\n"
    "parameters: {as: 0.11, bg: {value: 5, fixed: true}, ag: {value: -0.1, bounds: [-0.5, 1]},\n"
    "  au: {value: 0.8, prior: {mean: 0.7, width: 0.05}}}\n";

static void fail_the_test(const char *reason, const char *file, int line, int code)
{
    ck_abort_msg("GSL raised error %d at %s:%d: %s", code, file, line, reason);
}

/* A raw grid, data with noise, and a constraint that the model breaks. */
static const char *make_fit(const char *scaling)
{
    const char *model = scratch_file("model.yaml", MODEL), *grid = scratch_file("grid", "");
    shell("mkevents tests/reference/dis-f2.yaml | accumulate >'%s'", grid);
    shell("contract -m '%s' '%s' | awk 'BEGIN { print \"value,stat,norm\" } !/^#/ { print "
          "$2 * (1 + 0.03 * sin(NR)) \",\" 0.03 * $2 \",\" 0.02 * $2 }' | "
          "todata --correlated norm --multiplicative norm >'%s' 2>/dev/null",
          model, grid, scratch_file("data", ""));
    char card[256];
    snprintf(card, sizeof card,
             "{model: model.yaml, scaling: %s, compare: [{grid: grid, data: data}],"
             " positive: [{partons: uv - g, q: 2, x: 0.1, width: 0.5}]}",
             scaling);
    return scratch_file("fit.yaml", card);
}

START_TEST(the_value_is_that_of_fitpdf_and_the_gradient_its_slope)
{
    const char *card = make_fit((const char *[]){"t0", "hera"}[_i]);
    us_error error = {0};
    us_chisquare *chisquare = us_chisquare_read(card, NULL, &error);
    ck_assert_msg(chisquare, "%s", error.message);
    ck_assert_uint_eq(us_chisquare_parameter_count(chisquare), FREE);
    double x[FREE], low[FREE], high[FREE], value, gradient[FREE];
    for (size_t p = 0; p < FREE; p++)
        ck_assert_str_eq(us_chisquare_parameter(chisquare, p, &x[p], &low[p], &high[p]),
                         ((const char *[]){"as", "ag", "au"})[p]);
    ck_assert(low[1] == -0.5 && isinf(high[0]));
    ck_assert_ptr_null(us_chisquare_parameter(chisquare, FREE, x, low, high));
    ck_assert(us_chisquare_evaluate(chisquare, x, &value, gradient, &error));
    shell("fitpdf --iterations 0 '%s' 2>/dev/null | "
          "awk '$1 == \"chi2:\" { near = ($2 - %.9f)^2 < 1e-5; exit } END { exit !near }'",
          card, value);
    /* The step that scipy takes by default. */
    const double step = 1.5e-8;
    for (size_t p = 0; p < FREE; p++) {
        double moved[FREE], up, down;
        memcpy(moved, x, sizeof x);
        moved[p] = x[p] + step;
        ck_assert(us_chisquare_evaluate(chisquare, moved, &up, NULL, &error));
        moved[p] = x[p] - step;
        ck_assert(us_chisquare_evaluate(chisquare, moved, &down, NULL, &error));
        assert_close((up - down) / (2 * step), gradient[p], 1e-3);
    }
    us_chisquare_free(chisquare);
}
END_TEST

START_TEST(a_refused_point_does_no_harm_and_settling_widens_the_grid)
{
    gsl_error_handler_t *const before = gsl_set_error_handler(fail_the_test);
    us_error error = {0};
    us_chisquare *chisquare = us_chisquare_read(make_fit("fixed"), NULL, &error);
    const double usual[] = {0.11, -0.1, 0.8}, weak[] = {0.08, -0.1, 0.8};
    double first, value, gradient[FREE];
    ck_assert(us_chisquare_evaluate(chisquare, usual, &first, NULL, &error));
    ck_assert(!us_chisquare_evaluate(chisquare, (double[]){0.11, -3, 0.8}, &value, NULL, &error));
    ck_assert(!us_chisquare_evaluate(chisquare, (double[]){NAN, 0, 1}, &value, gradient, &error));
    ck_assert(!us_chisquare_evaluate(chisquare, weak, &value, gradient, &error));
    ck_assert_ptr_nonnull(strstr(error.message, "below the stored range"));
    ck_assert(us_chisquare_evaluate(chisquare, usual, &value, NULL, &error));
    ck_assert_double_eq(value, first);
    ck_assert(us_chisquare_settle(chisquare, weak, &error) &&
              us_chisquare_evaluate(chisquare, weak, &value, gradient, &error));
    us_chisquare_free(chisquare);
    ck_assert(gsl_set_error_handler(before) == fail_the_test);
}
END_TEST

START_TEST(a_matrix_that_is_not_positive_is_refused_without_the_handler)
{
    const char *card = make_fit("fixed");
    scratch_file("data", "#%unisigma data 1\n"
                         "# columns: [{type: value}, {type: covariance, name: [a, b]}]\n"
                         "1 1 2\n1 2 1\n#%end\n");
    shell("echo '{process: dis, quantity: f2, exchange: photon, points: [[0.1, 10], [0.2, 10]]}' | "
          "mkevents | accumulate >'%s'",
          scratch_file("grid", ""));
    gsl_error_handler_t *const before = gsl_set_error_handler(fail_the_test);
    us_error error = {0};
    ck_assert_ptr_null(us_chisquare_read(card, NULL, &error));
    ck_assert_msg(strstr(error.message, "positive"), "%s", error.message);
    gsl_set_error_handler(before);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_value_is_that_of_fitpdf_and_the_gradient_its_slope, 0, 2);
    tcase_add_test(tests, a_refused_point_does_no_harm_and_settling_widens_the_grid);
    tcase_add_test(tests, a_matrix_that_is_not_positive_is_refused_without_the_handler);
}
