/* The step of a fit: its derivatives, its batches, and whether its check can be trusted. */
#include "support/chain.h"
#include "support/support.h"

#include <stdlib.h>

enum { BINS = 3, PARAMETERS = 19, MODELS = 20 };

/* Packed, full, and a surface. */
static const char *const CONTOURS[] = {"", "--tol 1e-6", "--rule surface -n 5 2>/dev/null"};

/* More parameters than one pass of the kernels takes, the coupling among them. */
static const char MODEL[] =
    "theory: {order: nlo, q0: 1.4, alphas: {value: as, scale: 91.1876},\n"
    "         masses: {charm: 1.43, bottom: 4.5}}\n"
    "pdf:\n"
    "  g: [{norm: momentum, a: ag, b: bg, poly: {0: 1, 0.5: cg}}]\n"
    "  uv: [{norm: number, a: au, b: bu, poly: {0: 1, 2: cu}}]\n"
    "  dv: [{norm: number, a: ad, b: bd}]\n"
    "  ubar: [{norm: nU, a: aU, b: bU}]\n"
    "  dbar: [{norm: nD, a: aD, b: bD}]\n"
    "  s: [{norm: ns, a: aD, b: bs}]\n"
    "  sbar: [{norm: ns, a: aD, b: bS + as}]\n"
    "parameters: {ag: -0.1, bg: 5, cg: 0.3, au: 0.8, bu: 3, cu: 2, ad: 0.7, bd: 4, nU: 0.2,\n"
    "  aU: -0.1, bU: 7, nD: 0.2, aD: -0.12, bD: 6, ns: 0.08, bs: 6, bS: 7, as: 0.118,\n"
    "  idle: {value: 1, fixed: true}}\n";

struct fixture {
    us_error error;
    us_model *model;
    us_predictor *predictor;
    double parameters[PARAMETERS];
};

static void set_up(struct fixture *fixture, const char *contour_options)
{
    const char *card = scratch_file("model.yaml", MODEL), *events = scratch_file("events", "");
    const char *sigma = scratch_file("sigma", "");
    shell("mkevents tests/reference/three-bins.yaml --order lo --trials 1000 >'%s'", events);
    shell("mkcontour -m '%s' '%s' %s | evolve -m '%s' --alphas-range 0.11:0.125 | accumulate - "
          "'%s' >'%s'",
          card, events, contour_options, card, events, sigma);
    *fixture = (struct fixture){0};
    fixture->model = us_model_read(card, &fixture->error);
    fixture->predictor = us_predictor_read(sigma, NULL, &fixture->error);
    ck_assert_msg(fixture->model && fixture->predictor, "%s", fixture->error.message);
    ck_assert_uint_eq(us_model_parameter_count(fixture->model), PARAMETERS);
    for (size_t p = 0; p < PARAMETERS; p++)
        fixture->parameters[p] = us_model_parameter_value(fixture->model, p);
}

static void tear_down(struct fixture *fixture)
{
    us_predictor_free(fixture->predictor);
    us_model_free(fixture->model);
}

static void predict_moved(struct fixture *fixture, us_model *model, size_t parameter, double factor,
                          double values[BINS])
{
    const double old = fixture->parameters[parameter];
    fixture->parameters[parameter] *= factor;
    ck_assert(us_model_set_parameters(model, fixture->parameters, &fixture->error));
    ck_assert(us_predict(fixture->predictor, model, values, NULL, &fixture->error));
    fixture->parameters[parameter] = old;
}

START_TEST(derivatives_match_differences)
{
    struct fixture fixture;
    set_up(&fixture, CONTOURS[_i]);
    double values[BINS], derivatives[PARAMETERS][BINS];
    ck_assert(us_predict(fixture.predictor, fixture.model, values, derivatives[0], &fixture.error));
    const double step = 0.004;
    for (size_t p = 0; p < PARAMETERS; p++) {
        double up[BINS], down[BINS];
        predict_moved(&fixture, fixture.model, p, 1 + step, up);
        predict_moved(&fixture, fixture.model, p, 1 - step, down);
        for (size_t bin = 0; bin < BINS; bin++) {
            const double change = derivatives[p][bin] * 2 * step * fixture.parameters[p];
            ck_assert_double_le(fabs(up[bin] - down[bin] - change),
                                1e-3 * fabs(change) + 1e-6 * values[bin]);
        }
    }
    tear_down(&fixture);
}
END_TEST

START_TEST(a_batch_in_a_clone_matches_single_steps)
{
    struct fixture fixture;
    set_up(&fixture, CONTOURS[_i]);
    us_model *models[MODELS];
    double expected[MODELS][BINS], values[MODELS][BINS];
    for (size_t m = 0; m < MODELS; m++) {
        models[m] = us_model_copy(fixture.model, &fixture.error);
        predict_moved(&fixture, models[m], m % PARAMETERS, 1.03, expected[m]);
    }
    us_predictor *clone = us_predictor_clone(fixture.predictor, &fixture.error);
    ck_assert(
        us_predict_many(clone, (const us_model *const *)models, MODELS, values[0], &fixture.error));
    for (size_t m = 0; m < MODELS; m++) {
        for (size_t bin = 0; bin < BINS; bin++)
            assert_close(values[m][bin], expected[m][bin], 1e-6);
        us_model_free(models[m]);
    }
    us_predictor_free(clone);
    tear_down(&fixture);
}
END_TEST

START_TEST(no_error_is_silent)
{
    const char *events = scratch_file("events", "");
    shell("mkevents tests/reference/%s >'%s'", _i ? "dis-f2.yaml" : "three-bins.yaml --trials 3000",
          events);
    assert_trustworthy(events, "", 16);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, derivatives_match_differences, 0, US_COUNT(CONTOURS));
    tcase_add_loop_test(tests, a_batch_in_a_clone_matches_single_steps, 0, US_COUNT(CONTOURS));
    tcase_add_loop_test(tests, no_error_is_silent, 0, 2);
}
