/* e+ e- -> h X through a photon or a Z. It needs no Monte Carlo: the stream is one exact trial, in
 * which each coefficient function is a kernel. */
#include "process/annihilation/points.h"
#include "process/common/electroweak.h"
#include "process/common/settings.h"
#include "qcd/coupling.h"

static const double NB_PER_PB = 1e-3;
/* Particle Data Group, Prog. Theor. Exp. Phys. 2022, 083C01. */
static const double DEFAULT_SIN2W = 0.23121, DEFAULT_WIDTH = 2.4955;
/* 1 / alpha at the Z, and its slope in ln Q^2 with three leptons and five quarks. */
static const double INVERSE_ALPHA = 128.77, INVERSE_ALPHA_SLOPE = -20 / (9 * M_PI);

enum { WHOLE, LONGITUDINAL, FUNCTIONS };

struct state {
    int nf;
    enum us_order order;
    double mz, width, sin2w, alpha; /* alpha is 0 if it runs */
    struct us_annihilation_points points;
    uint32_t terms[2][FUNCTIONS][US_LOOPS]; /* [normalised]: their places in the header */
};

/* The Born cross section of a quark, over that of a photon with a unit charge. */
static double quark_weight(const struct state *state, int quark, double q)
{
    const double charge = us_quark_charge(quark), sin2w = state->sin2w;
    const double vector = (us_is_up_type(quark) ? 0.5 : -0.5) - 2 * charge * sin2w;
    const double electron = 2 * sin2w - 0.5, axial2 = 0.25;
    const double strength = q * q / (4 * sin2w * (1 - sin2w)),
                 offset = q * q - state->mz * state->mz;
    const double interference = -2 * charge * vector * electron * strength * offset;
    const double square =
        (electron * electron + axial2) * (vector * vector + axial2) * strength * strength;
    return charge * charge +
           (interference + square) / (offset * offset + gsl_pow_2(state->mz * state->width));
}

/* Fills the partons' weights, and returns what multiplies them. */
static double find_weights(const struct state *state, const struct us_annihilation_point *point,
                           double weights[US_PARTONS])
{
    double sum = 0;
    for (int quark = US_DOWN; quark <= state->nf; quark++) {
        const double weight = point->quarks >> quark & 1 ? quark_weight(state, quark, point->q) : 0;
        weights[US_GLUON + quark] = weights[US_GLUON - quark] = weight;
        sum += weight;
    }
    if (point->normalised)
        return point->factor / sum;
    const double alpha =
        state->alpha > 0
            ? state->alpha
            : 1 / (INVERSE_ALPHA + INVERSE_ALPHA_SLOPE * 2 * log(point->q / US_Z_MASS));
    return point->factor * NB_PER_PB * US_PB_GEV2 * 4 * M_PI * gsl_pow_2(alpha / point->q);
}

static double share_of(enum us_boson_part part, int function, int order)
{
    if (function == WHOLE)
        return part == US_LONGITUDINAL ? 0 : 1;
    return order == US_LO || part == US_WHOLE_BOSON ? 0 : part == US_LONGITUDINAL ? 1 : -1;
}

static void emit_point(const struct state *state, size_t bin, us_sink *sink)
{
    const struct us_annihilation_point *point = &state->points.items[bin];
    double weights[US_PARTONS] = {0};
    const double factor = find_weights(state, point, weights);
    struct us_z_rule rule;
    us_z_rule_make(point->z, &rule);
    struct us_row row = {.bin = (uint32_t)bin, .mur = point->q, .muf = point->q};
    for (int function = 0; function < FUNCTIONS; function++)
        for (int order = US_LO; order <= (int)state->order; order++) {
            const double share = share_of(point->part, function, order);
            row.term = state->terms[point->normalised][function][order];
            for (size_t k = 0; share != 0 && k < rule.count; k++) {
                row.x[0] = rule.z[k];
                us_emit_partons(sink, &row, weights, state->nf, point->charge,
                                share * factor * rule.weights[k]);
            }
        }
}

static void evaluate(const void *context, int variant, const double *u, us_sink *sink)
{
    (void)variant, (void)u;
    const struct state *state = context;
    for (size_t bin = 0; bin < state->points.count; bin++)
        emit_point(state, bin, sink);
}

/* The total cross section over the Born one; Chetyrkin, Kataev and Tkachov, Phys. Lett. B85 (1979)
 * 277. */
static void total_series(const struct state *state, double over[US_NNLO])
{
    const double second = -1.5 * US_CF_CF + US_CF_CA * (61.5 - 44 * US_ZETA3) +
                          state->nf * US_CF * (8 * US_ZETA3 - 11);
    over[0] = state->order >= US_NLO ? 3 * US_CF * US_ONE_LOOP : 0;
    over[1] = state->order >= US_NNLO ? second * US_TWO_LOOPS : 0;
}

static bool is_needed(const struct state *state, bool normalised, int function, int order)
{
    for (size_t i = 0; i < state->points.count; i++) {
        const struct us_annihilation_point *point = &state->points.items[i];
        /* Scale variations count the orders from the Born term. */
        if (point->normalised == normalised &&
            (share_of(point->part, function, order) != 0 || (function == WHOLE && order == US_LO)))
            return true;
    }
    return false;
}

static bool make_terms(struct state *state, struct us_pool *pool, struct us_event_header *header,
                       us_error *error)
{
    static const char *const names[US_LOOPS] = {"born", "nlo", "nnlo"};
    static const char *const kernels[FUNCTIONS][US_LOOPS] = {
        {NULL, "annihilation_nlo", "annihilation_nnlo"},
        {NULL, "longitudinal_nlo", "longitudinal_nnlo"}};
    if (!(header->terms =
              US_NEW(pool, sizeof state->terms / sizeof(uint32_t), struct us_term, error)))
        return false;
    for (int normalised = 0; normalised < 2; normalised++)
        for (int function = 0; function < FUNCTIONS; function++)
            for (int order = US_LO; order <= (int)state->order; order++) {
                if (!is_needed(state, normalised, function, order))
                    continue;
                state->terms[normalised][function][order] = (uint32_t)header->term_count;
                struct us_term *term = &header->terms[header->term_count++];
                *term = (struct us_term){.name = names[order], .alphas = order};
                term->kernels[0] =
                    order > US_LO ? us_kernel_find(kernels[function][order], error) : NULL;
                if (normalised)
                    total_series(state, term->over);
            }
    return true;
}

static bool read_electroweak(const struct us_node *card, struct state *state, us_error *error)
{
    static const char *const keys[] = {"mz", "gamma_z", "sin2w", "alpha", NULL};
    static const struct us_interval fraction = {GSL_FLT_EPSILON, 1 - GSL_FLT_EPSILON};
    const struct us_node *map = us_node_find(card, "electroweak");
    state->mz = US_Z_MASS;
    state->width = DEFAULT_WIDTH;
    state->sin2w = DEFAULT_SIN2W;
    return !map ||
           (us_node_keys(map, keys, error) && us_positive_read(map, "mz", &state->mz, error) &&
            us_positive_read(map, "gamma_z", &state->width, error) &&
            us_bounded_read(map, "sin2w", fraction, &state->sin2w, error) &&
            us_bounded_read(map, "alpha", fraction, &state->alpha, error));
}

static bool prepare(const struct us_request *request, struct us_generator *generator,
                    us_error *error)
{
    static const char *const unused[] = {"divide", "unit", "select", NULL};
    const struct us_node *card = request->card;
    struct us_event_header *header = &generator->header;
    struct state *state = US_NEW(request->pool, 1, struct state, error);
    if (!state ||
        !us_refuse_keys(card, unused,
                        "it gives the mean over each bin of z, with cross sections in nb", error) ||
        !read_electroweak(card, state, error) || !us_nf_read(card, &state->nf, error))
        return false;
    if (state->nf == 0)
        return us_node_fail(us_node_find(card, "nf"), error, "annihilation needs quarks; raise nf");
    state->order = request->order;
    header->nf = state->nf;
    header->exact_scales = true;
    generator->state = state;
    us_add_integrand(generator, (struct us_mc_integrand){.name = "points", .evaluate = evaluate});
    return us_annihilation_points_read(request, state->nf, &state->points, &header->binning,
                                       error) &&
           us_observed_header(state->nf, request->pool, header, error) &&
           make_terms(state, request->pool, header, error);
}

static const char *const keys[] = {US_ANNIHILATION_SET_KEYS, "sets", "nf", "electroweak", NULL};

const struct us_process us_annihilation_process = {
    .name = "annihilation", .keys = keys, .highest_order = US_NNLO, .prepare = prepare};
