/* W and Z production by subtraction, one bin at a time, with the decay angle integrated exactly.
 *
 * An emission keeps the mass and the rapidity of the pair. It belongs to the leg with which it has
 * the smaller invariant, and its limit as that invariant vanishes is subtracted. This removes the
 * soft singularity too. The integral of what is subtracted turns the crossing functions of slicing
 * into the kernels fks + p0 ln(M^2 / muf^2), and leaves a constant beside the Born term. */
#include "process/boson/boson.h"

#include "process/common/terms.h"
#include "qcd/formula.h"

#include <gsl/gsl_math.h>

enum { BORN, VIRTUAL, FINITE_1, LOGARITHM_1, FINITE_2, LOGARITHM_2, REAL, TERMS };
enum { U_BIN, U_RAPIDITY, U_MASS, BORN_DIMENSION };
enum { U_LARGER = BORN_DIMENSION, U_SMALLER, U_AZIMUTH, REAL_DIMENSION };

/* That constant, over alpha_s: F of slicing, and the delta functions of cross_b. */
static const double VIRTUAL_FACTOR = US_CF / (2 * M_PI) * (M_PI * M_PI - 8);

struct trial {
    const struct us_boson *boson;
    const struct us_acceptance *acceptance;
    struct us_boson_point point;
    struct us_row row; /* with the Born point's bin, x and scales */
    double weight;     /* of the Born phase space, in pb GeV^2 */
    struct us_lepton_moments born_moments;
};

/* The pair lies within about a unit of rapidity of its lepton, so y is drawn from a Cauchy
 * distribution around the lepton's range. It is cut off where the lepton, whose energy is at most
 * `energy` for y = 0, would have too little pT. Returns dy / du. */
static double draw_rapidity(struct trial *trial, double energy, double u)
{
    const struct us_acceptance *acceptance = trial->acceptance;
    const double limit = log(trial->boson->sqrts / trial->point.mass);
    const struct us_interval eta = acceptance->eta;
    struct us_interval range =
        us_overlap(acceptance->rapidity, (struct us_interval){-limit, limit});
    if (acceptance->least_pt > 0) {
        const double gap = acosh(GSL_MAX(1, energy / acceptance->least_pt));
        range = us_overlap(range, (struct us_interval){eta.low - gap, eta.high + gap});
    }
    if (!(range.low < range.high))
        return 0;
    const double low = GSL_MAX(-limit, GSL_MIN(eta.low, limit));
    const double high = GSL_MAX(-limit, GSL_MIN(eta.high, limit));
    const double centre = 0.5 * (low + high), width = 1 + 0.5 * (high - low);
    const double first_angle = atan((range.low - centre) / width);
    const double angles = atan((range.high - centre) / width) - first_angle;
    const double offset = tan(first_angle + u * angles);
    trial->point.rapidity = centre + width * offset;
    return angles * width * (1 + offset * offset);
}

/* It covers all that the bin can reach with this recoil, and so also without it. */
static bool draw_born(struct trial *trial, struct us_boson_recoil recoil, const double *u)
{
    const struct us_boson *boson = trial->boson;
    const size_t bin_count = boson->bins->binning.bin_count;
    const size_t bin = GSL_MIN((size_t)(u[U_BIN] * (double)bin_count), bin_count - 1);
    const struct us_acceptance *halves = &boson->halves[2 * bin];
    const int half_count = halves[1].empty ? 1 : 2;
    const int half = half_count * u[U_RAPIDITY] >= 1 && half_count == 2;
    trial->acceptance = &halves[half];
    const double energy_over_mass = 0.5 * (recoil.mt + recoil.pt);
    struct us_interval masses = us_overlap(trial->acceptance->mass, boson->mass);
    masses.low = GSL_MAX(masses.low, trial->acceptance->least_pt / energy_over_mass);
    if (trial->acceptance->empty || !(masses.low < masses.high))
        return false;

    trial->weight = us_boson_draw_mass(boson, masses, u[U_MASS], &trial->point);
    trial->weight *= half_count * draw_rapidity(trial, energy_over_mass * trial->point.mass,
                                                half_count * u[U_RAPIDITY] - half);
    if (trial->weight == 0)
        return false;
    trial->weight *= US_PB_GEV2 * (double)bin_count / gsl_pow_2(boson->sqrts);
    trial->row = us_boson_row(boson, &trial->point);
    trial->row.bin = (uint32_t)bin;
    us_acceptance_integrate(trial->acceptance, &trial->point, US_NO_RECOIL, 0, 1,
                            &trial->born_moments);
    return true;
}

static void evaluate_born(const void *state, int variant, const double *u, us_sink *sink)
{
    (void)variant;
    struct trial trial = {.boson = state};
    if (!draw_born(&trial, US_NO_RECOIL, u))
        return;
    double born[US_BOSON_CHANNELS];
    us_boson_born(trial.boson, &trial.point, &trial.born_moments, born);
    const double logarithm = 2 * log(trial.point.mass / trial.row.muf);
    const double factors[REAL] = {
        [BORN] = 1,     [VIRTUAL] = VIRTUAL_FACTOR, [FINITE_1] = 1, [LOGARITHM_1] = logarithm,
        [FINITE_2] = 1, [LOGARITHM_2] = logarithm};
    const uint32_t last = trial.boson->order == US_LO ? BORN : LOGARITHM_2;
    for (trial.row.term = BORN; trial.row.term <= last; trial.row.term++)
        us_emit(sink, &trial.row, born, trial.weight * factors[trial.row.term]);
}

static void emit_real(const struct trial *trial, struct us_boson_emission emission,
                      const struct us_lepton_moments *moments, double weight, us_sink *sink)
{
    struct us_row row = trial->row;
    row.term = REAL;
    row.x[0] *= emission.growth[0];
    row.x[1] *= emission.growth[1];
    if (moments->one == 0 || !(row.x[0] < 1 && row.x[1] < 1))
        return;
    double weights[US_BOSON_CHANNELS];
    us_boson_real(trial->boson, &trial->point, &emission, moments, weights);
    us_emit(sink, &row, weights, trial->weight * weight);
}

/* The subtracted emission vanishes as the pair's pT does, that is, as the larger invariant and as
 * the root of the smaller. The same invariants serve both legs, which then share the decay. */
static void evaluate_real(const void *state, int variant, const double *u, us_sink *sink)
{
    (void)variant;
    const double odds = u[U_LARGER] / (1 - u[U_LARGER]);
    const double larger = odds * sqrt(odds);
    const double span = log1p(larger);
    const double smaller = expm1(span * gsl_pow_2(u[U_SMALLER]));
    const struct us_boson_recoil recoil = us_boson_emission(0, larger, smaller).recoil;
    struct trial trial = {.boson = state};
    if (!(smaller > 0) || !draw_born(&trial, recoil, u))
        return;
    const double weight =
        1.5 / (u[U_LARGER] * (1 - u[U_LARGER])) * 2 * span * u[U_SMALLER] * (1 + smaller) / smaller;

    /* Opposite azimuths cancel much of the recoil. They only swap the leptons, if those are alike.
     */
    const double cos_phi = cos(M_PI_2 * u[U_AZIMUTH]);
    const int azimuths = trial.boson->symmetric ? 1 : 2;
    struct us_lepton_moments moments = {0};
    for (int i = 0; i < azimuths; i++)
        us_acceptance_integrate(trial.acceptance, &trial.point, recoil, i == 0 ? cos_phi : -cos_phi,
                                1.0 / azimuths, &moments);
    for (int leg = 0; leg < US_INCOMING; leg++) {
        emit_real(&trial, us_boson_emission(leg, larger, smaller), &moments, weight, sink);
        emit_real(&trial, us_boson_emission(leg, larger, 0), &trial.born_moments, -weight, sink);
    }
}

/* The terms have the names of those of slicing, whose places they take. */
static bool set_terms(const struct us_request *request, struct us_event_header *header,
                      us_error *error)
{
    const struct us_kernel *finite = us_kernel_find("fks", error);
    const struct us_kernel *splitting = us_kernel_find("p0", error);
    const struct us_term terms[TERMS] = {
        [BORN] = {.name = "born", .alphas = 0},
        [VIRTUAL] = {.name = "F", .alphas = 1},
        [FINITE_1] = {.name = "C", .alphas = 1, .kernels = {finite, NULL}},
        [LOGARITHM_1] = {.name = "C", .alphas = 1, .kernels = {splitting, NULL}},
        [FINITE_2] = {.name = "C", .alphas = 1, .kernels = {NULL, finite}},
        [LOGARITHM_2] = {.name = "C", .alphas = 1, .kernels = {NULL, splitting}},
        [REAL] = {.name = "R", .alphas = 1},
    };
    return finite && splitting && us_set_terms(request, terms, TERMS, header, error);
}

bool us_boson_subtract(const struct us_request *request, struct us_boson *boson,
                       struct us_generator *generator, us_error *error)
{
    enum { BORN_HALVINGS = 2 };
    const size_t bin_count = boson->bins->binning.bin_count;
    struct us_acceptance *halves =
        US_NEW(request->pool, 2 * bin_count, struct us_acceptance, error);
    if (!halves)
        return false;
    for (size_t bin = 0; bin < bin_count; bin++)
        if (!us_acceptance_of_bin(boson->bins, bin, boson->kind, request->pool, &halves[2 * bin],
                                  error))
            return false;
    boson->halves = halves;

    const bool has_real = request->order != US_LO;
    generator->bin_by_bin = true;
    generator->halvings[0] = has_real ? BORN_HALVINGS : 0;
    generator->former_integrand = US_BOSON_SLICED;
    us_add_integrand(generator, (struct us_mc_integrand){.name = "born and virtual",
                                                         .dimension = BORN_DIMENSION,
                                                         .evaluate = evaluate_born});
    if (has_real)
        us_add_integrand(generator, (struct us_mc_integrand){.name = "real",
                                                             .dimension = REAL_DIMENSION,
                                                             .evaluate = evaluate_real});
    return set_terms(request, &generator->header, error);
}
