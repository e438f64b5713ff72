/* Which models a Sigma can serve, and where their coupling lies in its series. */
#include "predict/predictor_internal.h"
#include "qcd/coupling.h"

/* Two couplings are the same if they change no result by more than this part of the tolerance; a
 * result changes by up to about ten times the coupling's relative change. */
static const double SAME_COUPLING = 1e-3;
static const double ROUNDING = 1e-9;
static const double DIFFERENCE_STEP = 1e-6;

/* From -1 to 1 over the stored range. */
static double place_in(struct us_interval range, double alphas)
{
    return log(alphas * alphas / (range.low * range.high)) / log(range.high / range.low);
}

/* T_k = 2 t T_(k-1) - T_(k-2), and its derivative. GSL sums a series, but has no list of its terms.
 */
static void fill_series(double place, double slope, struct us_series_weights *weights)
{
    double *values = weights->values, *slopes = weights->slopes;
    values[1] = place;
    slopes[1] = slope;
    for (size_t order = 2; order < US_MAX_ORDERS; order++) {
        values[order] = 2 * place * values[order - 1] - values[order - 2];
        slopes[order] =
            2 * (slope * values[order - 1] + place * slopes[order - 1]) - slopes[order - 2];
    }
}

static bool weigh(const struct us_contraction *shared, const struct us_theory *theory,
                  struct us_series_weights *weights, us_error *error)
{
    const struct us_contour *contour = &shared->grid->contour;
    const struct us_interval stored = contour->evolution.alphas_range;
    *weights = (struct us_series_weights){theory->alphas_value, theory->alphas_scale, {1}, {0}};
    double alphas;
    if (!us_alphas(theory, theory->q0, &alphas, error)) {
        if (stored.high == 0)
            return false;
        alphas = INFINITY; /* it is too large to reach q0 */
    }
    if (stored.high == 0)
        return fabs(alphas / shared->couplings.low - 1) <= SAME_COUPLING * contour->tolerance ||
               us_fail(error,
                       "the model's theory is not the one it was evolved with: alphas(q0) is %.9g, "
                       "not %.9g; "
                       "evolve the raw grid with this model, or with --alphas-range",
                       alphas, shared->couplings.low);

    const double place = place_in(shared->couplings, alphas);
    if (fabs(place) > 1 + ROUNDING)
        return us_fail(error,
                       "the model's alphas(MZ) lies %s the stored range, %g to %g, and is not "
                       "extrapolated; evolve the raw grid with a wider --alphas-range",
                       place < 0 ? "below" : "above", stored.low, stored.high);
    struct us_theory lower = *theory;
    lower.alphas_value *= 1 - DIFFERENCE_STEP;
    if (!us_alphas(&lower, lower.q0, &alphas, error))
        return false;
    fill_series(place,
                (place - place_in(shared->couplings, alphas)) /
                    (theory->alphas_value - lower.alphas_value),
                weights);
    return true;
}

static bool admit(us_predictor *predictor, const us_model *model, us_error *error)
{
    const struct us_contraction *shared = &predictor->shared;
    const struct us_theory *theory = us_model_theory(model);
    if (!us_theories_agree(us_model_theory(shared->grid->contour.evolution.model), theory, error))
        return us_fail(error,
                       "the model's theory is not the one it was evolved with: %s; evolve the raw "
                       "grid with this model",
                       us_error_message(error));
    const double pole = us_leg_pole(us_model_leg(model));
    if (pole >= shared->crossing)
        return us_fail(error,
                       "the model has a pole at z = 1 - a = %g, which reaches the contour at %g; "
                       "run mkcontour with this model on the raw grid, and evolve again",
                       pole, shared->crossing);
    if (theory->alphas_value == predictor->weights.alphas_value &&
        theory->alphas_scale == predictor->weights.alphas_scale)
        return true;
    struct us_series_weights weights;
    if (!weigh(shared, theory, &weights, error))
        return false;
    predictor->weights = weights;
    return true;
}

bool us_predictor_admit(us_predictor *predictor, const us_model *model, us_error *error)
{
    if (admit(predictor, model, error))
        return true;
    us_error_prefix(error, "%s", predictor->shared.name);
    return false;
}
