/* The step of a fit: its derivatives, its batches, and whether its check can be trusted. */
#include "predict/predictor_internal.h"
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

/* The second difference over so small a step is nothing but rounding. */
START_TEST(smooth_values_have_no_noise_and_give_the_derivatives)
{
    struct fixture fixture;
    set_up(&fixture, "");
    double rough[BINS], values[BINS], derivatives[PARAMETERS][BINS];
    ck_assert(us_predict(fixture.predictor, fixture.model, rough, derivatives[0], &fixture.error));
    ck_assert(us_predictor_make_smooth(fixture.predictor, &fixture.error));
    predict_moved(&fixture, fixture.model, 0, 1, values);
    const double step = 1e-7;
    for (size_t p = 0; p < PARAMETERS - 1; p++) {
        double up[BINS], down[BINS];
        predict_moved(&fixture, fixture.model, p, 1 + step, up);
        predict_moved(&fixture, fixture.model, p, 1 - step, down);
        for (size_t bin = 0; bin < BINS; bin++) {
            assert_close(values[bin], rough[bin], 2e-6);
            assert_close(up[bin] + down[bin], 2 * values[bin], 1e-11);
            ck_assert_double_eq_tol((up[bin] - down[bin]) / (2 * step),
                                    derivatives[p][bin] * fixture.parameters[p],
                                    1e-4 * values[bin]);
        }
    }
    tear_down(&fixture);
}
END_TEST

/* 21 bins make a whole tile and a short one, and some of their numbers have 16 bits. */
START_TEST(every_width_of_vector_gives_the_smooth_sum)
{
    enum { MANY = 21 };
    us_error error = {0};
    const char *card = scratch_file("model.yaml", MODEL), *sigma = scratch_file("sigma", "");
    shell("echo \"{process: jets, order: lo, trials: 5000, warmup: 2000, beams: [p, pbar], "
          "sqrts: 1960, jets: {algorithm: antikt, r: 0.7}, bins: {pt: [$(seq -s, 100 2 142)]}}\" | "
          "mkevents | accumulate | evolve -m '%s' --alphas-range 0.11:0.125 >'%s'",
          card, sigma);
    us_model *model = us_model_read(card, &error);
    us_predictor *predictor = us_predictor_read(sigma, NULL, &error);
    ck_assert_msg(model && predictor, "%s", error.message);
    const struct us_tile *tile = predictor->shared.groups[0].tiles.items;
    ck_assert(tile->bin_count == US_TILE_BINS && tile->strips->head < tile->strips->width);
    double parameters[PARAMETERS], exact[MANY], slopes[PARAMETERS][MANY];
    for (size_t p = 0; p < PARAMETERS; p++)
        parameters[p] = us_model_parameter_value(model, p) * (p % 2 ? 1.03 : 0.9);
    us_predictor *smooth = us_predictor_clone(predictor, &error);
    ck_assert(us_model_set_parameters(model, parameters, &error) &&
              us_predictor_make_smooth(smooth, &error) &&
              us_predict(smooth, model, exact, slopes[0], &error));
    const struct us_step_loops *loops[] = {us_plain_loops(), us_wide_loops(), us_widest_loops()};
    for (size_t k = 0; k < US_COUNT(loops) && loops[k]; k++) {
        double values[MANY], batched[MANY], derivatives[PARAMETERS][MANY];
        predictor->shared.loops = loops[k];
        ck_assert(us_predict(predictor, model, values, derivatives[0], &error) &&
                  us_predict_many(predictor, (const us_model *[]){model}, 1, batched, &error));
        for (size_t bin = 0; bin < MANY; bin++) {
            assert_close(values[bin], exact[bin], 2e-6);
            assert_close(batched[bin], exact[bin], 2e-6);
            for (size_t p = 0; p < PARAMETERS; p++)
                ck_assert_double_eq_tol(derivatives[p][bin], slopes[p][bin], 1e-4 * exact[bin]);
        }
    }
    us_predictor_free(smooth);
    us_predictor_free(predictor);
    us_model_free(model);
}
END_TEST

/* Numbers that fall as those of a packed row do, and are multiples of one power of two. */
START_TEST(a_strip_keeps_every_bit)
{
    enum { WIDTH = 40, COUNT = 5 };
    double numbers[WIDTH][US_TILE_BINS] = {{0}};
    for (int f = 0; f < WIDTH; f++)
        for (int b = 0; b < COUNT; b++)
            numbers[f][b] = ldexp(rint(cos(f + 7 * b) * pow(2, 22 - f / 2.0)), -30 - b);
    struct us_pool pool = {0};
    struct us_strip strip = {.width = WIDTH};
    ck_assert(us_strip_fill(&strip, COUNT, numbers[0], &pool, &(us_error){0}));
    ck_assert_uint_eq(strip.head, 16);
    for (size_t f = 0; f < WIDTH; f++) {
        double unit[WIDTH] = {0};
        unit[f] = 1;
        for (size_t b = 0; b < COUNT; b++)
            ck_assert_double_eq(us_strip_smooth_product(&strip, COUNT, b, unit), numbers[f][b]);
    }
    us_pool_free(&pool);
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
    tcase_add_test(tests, smooth_values_have_no_noise_and_give_the_derivatives);
    tcase_add_test(tests, every_width_of_vector_gives_the_smooth_sum);
    tcase_add_test(tests, a_strip_keeps_every_bit);
    tcase_add_loop_test(tests, no_error_is_silent, 0, 2);
}
