/* Semi-inclusive DIS through a photon. The proton is summed in, so the one leg is the fragmentation
 * function. It needs no Monte Carlo: the stream is one exact trial. */
#include "process/common/terms.h"
#include "process/sidis/functions.h"
#include "process/sidis/points.h"
#include "process/sidis/region.h"

struct state {
    enum us_order order;
    int most_flavours;
    const us_proton *proton;
    struct us_sidis_points points;
};

/* What a node in Q^2 adds to a bin, summed over x. */
struct slice {
    double q;
    double weights[US_SIDIS_TERMS][US_PARTONS];
};

/* The cross section is (Y+ F2 - y^2 FL) / Q^2 for d ln x d ln Q^2, up to a constant. */
static void set_shares(const struct us_sidis_point *point, double weight,
                       struct us_sidis_site *site)
{
    const double q2 = site->q * site->q;
    const double y = us_sidis_is_bin(point) ? q2 / (site->x * point->s) : point->y.low;
    const bool whole = point->quantity == US_SIDIS_MULTIPLICITY;
    site->of_f2 = whole ? weight * (1 + gsl_pow_2(1 - y)) / q2 : point->quantity == US_SIDIS_F2;
    site->of_fl = whole ? -weight * y * y / q2 : point->quantity == US_SIDIS_FL;
}

/* Returns its part of the inclusive cross section. */
static double fill_slice(const struct state *state, const struct us_sidis_point *point,
                         struct us_gauss_node q2, struct slice *slice)
{
    *slice = (struct slice){.q = sqrt(q2.at)};
    struct us_sidis_site site = {
        .proton = state->proton, .target = point->target, .order = state->order, .q = slice->q};
    struct us_sidis_rule rule;
    us_sidis_x_rule(point, q2.at, &rule);
    double inclusive = 0;
    for (size_t k = 0; k < rule.count; k++) {
        site.x = rule.nodes[k].at;
        set_shares(point, q2.weight * rule.nodes[k].weight, &site);
        inclusive += us_sidis_add(&site, slice->weights);
    }
    return inclusive;
}

/* All that belongs to a region in x and Q^2, which neighbouring bins of z share. */
struct region {
    size_t count;
    double inclusive;
    struct slice slices[US_MOST_SIDIS_NODES];
};

static bool same_range(struct us_interval first, struct us_interval second)
{
    return first.low == second.low && first.high == second.high;
}

static bool same_region(const struct us_sidis_point *first, const struct us_sidis_point *second)
{
    return same_range(first->x, second->x) && same_range(first->q2, second->q2) &&
           same_range(first->y, second->y) && first->least_w2 == second->least_w2 &&
           first->s == second->s && first->quantity == second->quantity &&
           first->target.neutron_share == second->target.neutron_share;
}

static void fill_region(const struct state *state, const struct us_sidis_point *point,
                        struct region *region)
{
    struct us_sidis_rule rule;
    us_sidis_q2_rule(point, us_proton_theory(state->proton), &rule);
    region->count = rule.count;
    region->inclusive = 0;
    for (size_t k = 0; k < rule.count; k++)
        region->inclusive += fill_slice(state, point, rule.nodes[k], &region->slices[k]);
}

static void emit_bin(const struct state *state, size_t bin, const struct region *region,
                     us_sink *sink)
{
    const struct us_sidis_point *point = &state->points.items[bin];
    const double factor =
        point->factor / (point->quantity == US_SIDIS_MULTIPLICITY ? region->inclusive : 1);
    const uint32_t terms = state->order == US_LO ? 1 : US_SIDIS_TERMS;
    struct us_z_rule rule;
    us_z_rule_make(point->z, &rule);
    for (const struct slice *slice = region->slices; slice < region->slices + region->count;
         slice++)
        for (uint32_t term = 0; term < terms; term++)
            for (size_t k = 0; k < rule.count; k++) {
                const struct us_row row = {.bin = (uint32_t)bin,
                                           .term = term,
                                           .x = {rule.z[k]},
                                           .mur = slice->q,
                                           .muf = slice->q};
                us_emit_partons(sink, &row, slice->weights[term], state->most_flavours,
                                point->charge, factor * rule.weights[k]);
            }
}

static void evaluate(const void *context, int variant, const double *u, us_sink *sink)
{
    (void)variant, (void)u;
    const struct state *state = context;
    const struct us_sidis_point *points = state->points.items;
    struct region region;
    for (size_t bin = 0; bin < state->points.count; bin++) {
        if (bin == 0 || !same_region(&points[bin], &points[bin - 1]))
            fill_region(state, &points[bin], &region);
        emit_bin(state, bin, &region, sink);
    }
}

static struct us_proton_reach reach_of(const struct us_sidis_points *points, bool *has_bins)
{
    struct us_proton_reach reach = {1, {INFINITY, 0}};
    for (const struct us_sidis_point *point = points->items; point < points->items + points->count;
         point++) {
        const struct us_interval q2 = us_sidis_is_bin(point) ? us_sidis_q2_range(point) : point->q2;
        reach.lowest_x = fmin(reach.lowest_x, point->x.low);
        reach.scales = (struct us_interval){fmin(reach.scales.low, sqrt(q2.low)),
                                            fmax(reach.scales.high, sqrt(q2.high))};
        *has_bins |= us_sidis_is_bin(point);
    }
    return reach;
}

static bool set_terms(const struct us_request *request, struct us_event_header *header,
                      us_error *error)
{
    static const char *const kernels[US_SIDIS_TERMS] = {[US_SIDIS_COLLINEAR] = "sidis_collinear",
                                                        [US_SIDIS_Z_POLE] = "z_pole",
                                                        [US_SIDIS_Z_INVERSE] = "z_inverse",
                                                        [US_SIDIS_Z_ONE] = "z_one",
                                                        [US_SIDIS_Z_LINEAR] = "z_linear"};
    struct us_term terms[US_SIDIS_TERMS] = {{.name = "born"}};
    for (int term = US_SIDIS_PLAIN; term < US_SIDIS_TERMS; term++)
        terms[term] = (struct us_term){
            .name = "nlo",
            .alphas = 1,
            .kernels = {kernels[term] ? us_kernel_find(kernels[term], error) : NULL}};
    return us_set_terms(request, terms, US_SIDIS_TERMS, header, error);
}

static bool prepare(const struct us_request *request, struct us_generator *generator,
                    us_error *error)
{
    static const char *const unused[] = {"divide", "unit", NULL};
    struct us_event_header *header = &generator->header;
    struct state *state = US_NEW(request->pool, 1, struct state, error);
    if (!state ||
        !us_refuse_keys(request->card, unused, "it gives the mean over each bin of z", error) ||
        !us_sidis_points_read(request, &state->points, &header->binning, error))
        return false;
    bool has_bins = false;
    const struct us_proton_reach reach = reach_of(&state->points, &has_bins);
    if (!(state->proton = us_proton_read(request, reach, error)))
        return false;
    state->order = request->order;
    state->most_flavours = us_theory_nf(us_proton_theory(state->proton), reach.scales.high);
    header->exact_scales = !has_bins;
    generator->state = state;
    us_add_integrand(generator, (struct us_mc_integrand){.name = "points", .evaluate = evaluate});
    return us_observed_header(state->most_flavours, request->pool, header, error) &&
           set_terms(request, header, error);
}

static const char *const keys[] = {US_SIDIS_SET_KEYS, "sets", "proton", NULL};

const struct us_process us_sidis_process = {
    .name = "sidis", .keys = keys, .highest_order = US_NLO, .prepare = prepare};
