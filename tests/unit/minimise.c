/* The minimiser and the curvature, on problems whose answers are known. */
#include "fit/minimise.h"
#include "fit/axes.h"
#include "support/support.h"

#include <string.h>

enum { MAX_SIZE = 4, DECAY_POINTS = 40, PLENTY = 500 };

static const double no_low[MAX_SIZE] = {-INFINITY, -INFINITY, -INFINITY, -INFINITY};
static const double no_high[MAX_SIZE] = {INFINITY, INFINITY, INFINITY, INFINITY};
static const struct us_search from_afar = {.max_iterations = PLENTY};

/* Rosenbrock's valley, with errors of 0.001 and 0.01. The context is a least x[1], or NULL. */
static bool valley(void *context, const double *x, double *residuals, us_error *error)
{
    const double *floor = context;
    if (floor && x[1] < *floor)
        return us_fail(error, "below the floor");
    residuals[0] = 1000 * (x[1] - x[0] * x[0]);
    residuals[1] = 100 * (1 - x[0]);
    return true;
}

static bool valley_jacobian(void *context, const double *x, double *jacobian, us_error *error)
{
    (void)context, (void)error;
    memcpy(jacobian, (double[]){-2000 * x[0], 1000, -100, 0}, 4 * sizeof *jacobian);
    return true;
}

static struct us_problem valley_problem(void)
{
    return (struct us_problem){2, 2, no_low, no_high, NULL, valley, valley_jacobian};
}

/* (x[0] + x[2]) exp(-x[1] t), in single precision, against 3 exp(-t/2). x[3] does nothing. */
static bool decay(void *context, const double *x, double *residuals, us_error *error)
{
    (void)context, (void)error;
    for (int i = 0; i < DECAY_POINTS; i++)
        residuals[i] = 100 * ((float)((x[0] + x[2]) * exp(-x[1] * i / 10)) - 3 * exp(-i / 20.0));
    return true;
}

static bool decay_jacobian(void *context, const double *x, double *jacobian, us_error *error)
{
    (void)context, (void)error;
    for (int i = 0; i < DECAY_POINTS; i++) {
        const double shape = 100 * exp(-x[1] * i / 10);
        const double row[] = {shape, -(x[0] + x[2]) * shape * i / 10, (float)shape, 0};
        memcpy(jacobian + i * MAX_SIZE, row, sizeof row);
    }
    return true;
}

/* x^2 + 1 cannot vanish: at its minimum J = 0, and all the curvature is of second order. */
static bool bowl(void *context, const double *x, double *residuals, us_error *error)
{
    (void)error;
    const double *slope = context;
    residuals[0] = 10 * (x[0] * x[0] + 1);
    residuals[1] = *slope * x[0];
    return true;
}

static bool bowl_jacobian(void *context, const double *x, double *jacobian, us_error *error)
{
    (void)error;
    const double *slope = context;
    jacobian[0] = 20 * x[0];
    jacobian[1] = *slope;
    return true;
}

static struct us_pool pool;
static us_error error;

static void free_pool(void)
{
    us_pool_free(&pool);
}

static struct us_minimum minimise(const struct us_problem *problem, const double *start,
                                  struct us_search search)
{
    struct us_minimum minimum;
    ck_assert_msg(us_minimise(problem, start, search, &pool, &minimum, &error), "%s",
                  error.message);
    return minimum;
}

static struct us_axes axes_at(const struct us_problem *problem, const double *x, bool complete)
{
    struct us_expansion at;
    struct us_axes axes;
    ck_assert(us_expansion_init(&at, problem, &pool, &error) && us_expansion_move(&at, x, &error) &&
              us_expansion_differentiate(&at, &error));
    ck_assert(!complete || us_expansion_complete(&at, NULL, &error));
    ck_assert(us_axes_find(at.curvature, NULL, problem->parameter_count, &pool, &axes, &error));
    return axes;
}

START_TEST(follows_a_curved_valley)
{
    const struct us_problem problem = valley_problem();
    const struct us_search search = {.max_iterations = PLENTY, .is_near = _i};
    const struct us_minimum minimum = minimise(&problem, (double[]){-1.2, 1}, search);
    ck_assert(minimum.converged);
    assert_close(minimum.x[0], 1.0, 1e-3);
    assert_close(minimum.x[1], 1.0, 1e-3);

    const struct us_axes axes = axes_at(&problem, (double[]){1, 1}, true);
    assert_close(us_axes_covariance(&axes, 0, 0), 1e-4, 1e-9);
    assert_close(us_axes_covariance(&axes, 0, 1), 2e-4, 1e-9);
    assert_close(us_axes_covariance(&axes, 1, 1), 4e-4 + 1e-6, 1e-9);
}
END_TEST

START_TEST(stops_at_a_bound)
{
    struct us_problem problem = valley_problem();
    problem.high = (double[]){0.5, INFINITY};
    const struct us_search search = {.max_iterations = PLENTY, .is_near = _i};
    const struct us_minimum minimum = minimise(&problem, (double[]){-1.2, 1}, search);
    ck_assert(minimum.converged && minimum.at_bound[0] && !minimum.at_bound[1]);
    ck_assert_double_eq(minimum.x[0], 0.5);
    assert_close(minimum.x[1], 0.25, 1e-3);
}
END_TEST

START_TEST(leaves_a_bound_that_is_in_the_way)
{
    struct us_problem problem = valley_problem();
    problem.low = (double[]){-1.2, -0.001};
    const struct us_minimum minimum = minimise(&problem, (double[]){-1.2, -0.001}, from_afar);
    ck_assert(minimum.converged && !minimum.at_bound[0] && !minimum.at_bound[1]);
    assert_close(minimum.x[0], 1.0, 1e-3);
}
END_TEST

START_TEST(rejects_refused_steps)
{
    struct us_problem problem = valley_problem();
    problem.context = &(double){-0.001};
    const struct us_search search = {.max_iterations = PLENTY, .is_near = _i};
    const struct us_minimum minimum = minimise(&problem, (double[]){-1.2, 1}, search);
    ck_assert(minimum.converged);
    assert_close(minimum.x[0], 1.0, 1e-3);
}
END_TEST

START_TEST(says_why_it_did_not_converge)
{
    struct us_problem problem = valley_problem();
    const double start[] = {2, 4};
    struct us_minimum minimum = minimise(&problem, start, (struct us_search){.max_iterations = 2});
    ck_assert(!minimum.converged && strstr(minimum.obstacle.message, "after 2 iterations"));

    problem.context = &(double){2};
    minimum = minimise(&problem, start, from_afar);
    ck_assert(!minimum.converged && strstr(minimum.obstacle.message, "below the floor"));
    assert_close(minimum.x[0], sqrt(2), 0.01);

    ck_assert(!us_minimise(&problem, (double[]){1, 1}, from_afar, &pool, &minimum, &error));
    ck_assert_str_eq(error.message, "below the floor");
}
END_TEST

START_TEST(finds_flat_directions_through_noise)
{
    const struct us_problem problem = {MAX_SIZE, DECAY_POINTS, no_low,        no_high,
                                       NULL,     decay,        decay_jacobian};
    const struct us_minimum minimum = minimise(&problem, (double[]){1, 2, 0.1, 7}, from_afar);
    ck_assert(minimum.converged);
    assert_close(minimum.x[0] + minimum.x[2], 3.0, 1e-4);
    assert_close(minimum.x[1], 0.5, 1e-4);
    ck_assert_double_eq(minimum.x[3], 7);

    const struct us_axes axes = axes_at(&problem, minimum.x, true);
    ck_assert_uint_eq(axes.flat_count, 2);
    for (size_t p = 0; p < MAX_SIZE; p++)
        ck_assert_int_eq(us_axes_involves(&axes, 2, p) || us_axes_involves(&axes, 3, p), p != 1);
}
END_TEST

START_TEST(converges_where_gauss_newton_is_blind)
{
    double slope = 0;
    const struct us_problem problem = {1, 2, no_low, no_high, &slope, bowl, bowl_jacobian};
    const struct us_minimum minimum = minimise(&problem, (double[]){3}, from_afar);
    ck_assert(minimum.converged);
    ck_assert_double_le(minimum.sum, 100.02);

    slope = 5;
    struct us_axes axes = axes_at(&problem, (double[]){0}, false);
    assert_close(us_axes_covariance(&axes, 0, 0), 1 / 25.0, 1e-9);
    axes = axes_at(&problem, (double[]){0}, true);
    assert_close(us_axes_covariance(&axes, 0, 0), 1 / 225.0, 1e-9);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, free_pool);
    tcase_add_loop_test(tests, follows_a_curved_valley, 0, 2);
    tcase_add_loop_test(tests, stops_at_a_bound, 0, 2);
    tcase_add_test(tests, leaves_a_bound_that_is_in_the_way);
    tcase_add_loop_test(tests, rejects_refused_steps, 0, 2);
    tcase_add_test(tests, says_why_it_did_not_converge);
    tcase_add_test(tests, finds_flat_directions_through_noise);
    tcase_add_test(tests, converges_where_gauss_newton_is_blind);
}
