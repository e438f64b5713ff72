/* Phase-space slicing: the terms, the crossing functions and the sampling of resolved emission. */
#include "process/common/slicing.h"

#include "process/common/settings.h"
#include "process/common/terms.h"

#include <math.h>

bool us_slice_terms(const struct us_request *request, int born_power,
                    struct us_event_header *header, us_error *error)
{
    const struct us_kernel *a = us_kernel_find("cross_a", error);
    const struct us_kernel *b = us_kernel_find("cross_b", error);
    if (!a || !b)
        return false;
    const int power = born_power + 1;
    const struct us_term terms[US_SLICE_TERMS] = {
        [US_SLICE_BORN] = {.name = "born", .alphas = born_power},
        [US_SLICE_F] = {.name = "F", .alphas = power},
        [US_SLICE_A1] = {.name = "C", .alphas = power, .kernels = {a, NULL}},
        [US_SLICE_B1] = {.name = "C", .alphas = power, .kernels = {b, NULL}},
        [US_SLICE_A2] = {.name = "C", .alphas = power, .kernels = {NULL, a}},
        [US_SLICE_B2] = {.name = "C", .alphas = power, .kernels = {NULL, b}},
        [US_SLICE_R] = {.name = "R", .alphas = power},
    };
    return us_set_terms(request, terms, US_SLICE_TERMS, header, error);
}

/* C = (N / 2 pi) (A ln(smin / muf^2) + B); the kernels hold the N / 2 pi. */
void us_slice_crossing(us_sink *sink, struct us_row row, const double *born, double smin)
{
    const double logarithm = log(smin / (row.muf * row.muf));
    for (row.term = US_SLICE_A1; row.term <= US_SLICE_B2; row.term++) {
        const bool is_a = row.term == US_SLICE_A1 || row.term == US_SLICE_A2;
        us_emit(sink, &row, born, is_a ? logarithm : 1);
    }
}

/* The model is 1 - larger / reach, where that is positive. What is left of the cross section then
 * has only a collinear logarithm, in the smaller invariant; the larger one is drawn with power
 * tails on both sides of the reach. */
struct us_slice_emission us_slice_sample(double cut, double reach, const double u[2])
{
    const double odds = u[0] / (1 - u[0]);
    const double excess = reach * odds * sqrt(odds);
    const double slope = 1.5 * excess / (u[0] * (1 - u[0]));

    struct us_slice_emission emission = {.larger = cut + excess};
    const double range = log1p(excess / cut);
    emission.smaller = cut * exp(u[1] * range);
    emission.weight = range * slope / emission.larger;
    if (reach > cut) {
        const double span = log(reach / cut);
        const double integral = 0.5 * span * span - span + 1 - cut / reach;
        emission.control = integral - emission.weight * fmax(0, 1 - emission.larger / reach);
    }
    return emission;
}

/* Emission dies out sooner, the more steeply the density falls. Only the variance depends on it. */
double us_slice_reach(double x, bool gluon)
{
    const double at_small_x = 1.5, steepness = gluon ? 20 : 8;
    return at_small_x * (1 - x) / (1 + steepness * x);
}

/* Below the lower limit the invariants lose their digits. */
bool us_smin_read(const struct us_node *card, double scale, double *smin, us_error *error)
{
    const struct us_interval allowed = {1e-9 * scale, 0.1 * scale};
    return us_bounded_read(card, "smin", allowed, smin, error);
}
