/* Lepton pairs at points of mass and rapidity. It needs no Monte Carlo: the stream is one exact
 * trial, whose rows for a point lie on a small square of nodes, as those of a table do. */
#include "process/common/point_sets.h"
#include "process/common/scales.h"
#include "process/common/terms.h"
#include "process/drellyan/coefficients.h"
#include "process/drellyan/points.h"

#include <gsl/gsl_math.h>
#include <string.h>

enum { BORN, CORRECTION };
enum { MOST_CHANNELS = US_DY_MOST_REACTIONS * US_DY_COLLISIONS * US_QUARK_CLASSES };

struct state {
    struct us_dy_electroweak electroweak;
    struct us_dy_points points;
    const us_scales *scales;
    struct us_dy_rule *rules; /* [point][leg], or NULL at LO */
    size_t collision_count;
    size_t first_channels[US_DY_MOST_REACTIONS]; /* each is followed by [collision][class] */
};

/* What the rows of one point share. */
struct output {
    us_sink *sink;
    struct us_row born;
    size_t first_channel, class_count, collision_count;
    double cross_sections[US_QUARK_CLASSES];
    double factor;
};

/* At leading order, d2sigma / dM^2 dy is the partons' cross section times f(x1) f(x2) / s. */
static double born_factor(const struct us_dy_point *point)
{
    const struct us_dy_quantity *quantity = point->quantity;
    const double mass = point->at[US_DY_MASS];
    const double per_y = US_PB_GEV2 * 2 * mass / gsl_pow_2(point->sqrts);
    const double jacobian = quantity->per_xf ? 1 / (point->at[US_DY_X1] + point->at[US_DY_X2]) : 1;
    return point->factor * quantity->factor * gsl_pow_int(mass, quantity->mass_power) *
           gsl_pow_int(point->sqrts, quantity->energy_power) * per_y * jacobian;
}

static void put(const struct output *output, const struct us_row *row,
                const double by_collision[US_DY_COLLISIONS])
{
    double weights[MOST_CHANNELS] = {0};
    double *next = weights + output->first_channel;
    for (size_t collision = 0; collision < output->collision_count; collision++)
        for (size_t k = 0; k < output->class_count; k++)
            *next++ = by_collision[collision] * output->cross_sections[k];
    us_emit(output->sink, row, weights, output->factor);
}

static void put_corrections(const struct output *output, const struct us_dy_point *point,
                            const struct us_dy_rule rules[US_MAX_LEGS])
{
    const struct us_dy_site site = {{output->born.x[0], output->born.x[1]},
                                    point->quantity->per_xf,
                                    2 * log(point->at[US_DY_MASS] / output->born.muf)};
    struct us_row row = output->born;
    row.term = CORRECTION;
    for (size_t i = 0; i < rules[0].count; i++) {
        for (size_t j = 0; j < rules[1].count; j++) {
            double weights[US_DY_COLLISIONS];
            us_dy_coefficients(&site, &rules[0].nodes[i], &rules[1].nodes[j], weights);
            row.x[0] = site.x[0] / rules[0].nodes[i].z;
            row.x[1] = site.x[1] / rules[1].nodes[j].z;
            put(output, &row, weights);
        }
    }
}

static void evaluate(const void *context, int variant, const double *u, us_sink *sink)
{
    (void)variant, (void)u;
    const struct state *state = context;
    for (size_t bin = 0; bin < state->points.count; bin++) {
        const struct us_dy_point *point = &state->points.items[bin];
        const enum us_dy_boson boson = state->points.reactions[point->reaction].boson;
        struct output output = {
            .sink = sink,
            .born = {.bin = (uint32_t)bin,
                     .term = BORN,
                     .x = {point->at[US_DY_X1], point->at[US_DY_X2]}},
            .first_channel = state->first_channels[point->reaction],
            .class_count = us_dy_class_count(boson),
            .collision_count = state->collision_count,
            .factor = born_factor(point),
        };
        us_scales_set(state->scales, &point->at[US_DY_MASS], &output.born);
        us_dy_born(&state->electroweak, boson, point->at[US_DY_MASS], output.cross_sections);
        put(&output, &output.born, (const double[US_DY_COLLISIONS]){[US_DY_QUARKS] = 1});
        if (state->rules)
            put_corrections(&output, point, &state->rules[bin * US_MAX_LEGS]);
    }
}

static bool make_rules(struct state *state, struct us_pool *pool, us_error *error)
{
    struct us_dy_rule *next = state->rules =
        US_NEW(pool, state->points.count * US_MAX_LEGS, struct us_dy_rule, error);
    for (size_t bin = 0; next && bin < state->points.count; bin++, next += US_MAX_LEGS)
        if (!us_dy_rule_make(state->points.items[bin].at[US_DY_X1], &next[0], error) ||
            !us_dy_rule_make(state->points.items[bin].at[US_DY_X2], &next[1], error))
            return false;
    return next != NULL;
}

static bool make_channels(const struct us_request *request, struct state *state,
                          struct us_event_header *header, us_error *error)
{
    const struct us_dy_points *points = &state->points;
    size_t count = 0;
    state->collision_count = request->order == US_LO ? 1 : US_DY_COLLISIONS;
    for (size_t r = 0; r < points->reaction_count; r++) {
        state->first_channels[r] = count;
        count += state->collision_count * us_dy_class_count(points->reactions[r].boson);
    }
    if (!us_make_channels(request->pool, count, header, error))
        return false;
    struct us_channel *next = header->channels;
    for (size_t r = 0; r < points->reaction_count; r++) {
        for (size_t collision = 0; collision < state->collision_count; collision++) {
            us_dy_fill_channels(&state->electroweak, points->reactions[r],
                                (enum us_dy_collision)collision, next);
            if (next->entry_count == 0)
                return us_node_fail(request->card, error, "no quark couples to the W; check ckm");
            next += us_dy_class_count(points->reactions[r].boson);
        }
    }
    return true;
}

static bool describe_bins(const struct us_dy_points *points, struct us_pool *pool,
                          struct us_binning *binning, us_error *error)
{
    const enum us_dy_coordinate axes[] = {points->axes.first, points->axes.second};
    const char *const names[] = {us_dy_coordinate_names[axes[0]], us_dy_coordinate_names[axes[1]]};
    *binning = (struct us_binning){
        .title = "Drell-Yan lepton pairs",
        .unit = points->items[0].quantity->unit,
        .observable_count = US_COUNT(axes),
        .observables = us_pool_copy(pool, names, US_COUNT(names), sizeof *names, error),
        .bin_count = points->count,
        .edges = US_NEW(pool, points->count * US_COUNT(axes), struct us_interval, error),
    };
    if (!binning->observables || !binning->edges)
        return false;
    for (size_t bin = 0; bin < points->count; bin++) {
        const struct us_dy_point *point = &points->items[bin];
        if (strcmp(point->quantity->unit, binning->unit) != 0)
            binning->unit = "";
        for (size_t k = 0; k < US_COUNT(axes); k++)
            binning->edges[bin * US_COUNT(axes) + k] =
                (struct us_interval){point->at[axes[k]], point->at[axes[k]]};
    }
    return true;
}

static bool read_beams(const struct us_node *card, const struct us_dy_points *points,
                       struct us_event_header *header, us_error *error)
{
    const struct us_node *beams = us_node_find(card, "beams");
    header->leg_count = US_MAX_LEGS;
    if (beams && !us_beams_read(card, header->beams, &header->leg_count, error))
        return false;
    if (header->leg_count != US_MAX_LEGS || header->beams[0] == US_OBSERVED_HADRON ||
        header->beams[1] == US_OBSERVED_HADRON)
        return us_node_fail(beams, error,
                            "drell-yan needs two beams, of which the second is the target; write "
                            "[p, p], [p, pbar] or [pbar, p]");
    for (size_t r = 0; r < points->reaction_count; r++)
        if (header->beams[1] == US_ANTIPROTON && points->reactions[r].target.neutron_share > 0)
            return us_node_fail(beams, error,
                                "the target is the second beam; for antiprotons on a nucleus write "
                                "[pbar, p]");
    return true;
}

static bool prepare(const struct us_request *request, struct us_generator *generator,
                    us_error *error)
{
    static const struct us_term terms[] = {
        [BORN] = {.name = "born"}, [CORRECTION] = {.name = "nlo", .alphas = 1}};
    static const char *const unused[] = {"bins", "divide", "select", "unit", NULL};
    static const char *const scale_names[] = {"mass", NULL};
    const struct us_node *card = request->card;
    struct us_event_header *header = &generator->header;
    struct state *state = US_NEW(request->pool, 1, struct state, error);
    if (!state ||
        !us_refuse_keys(card, unused,
                        "it is computed at points, in the "
                        "unit of its quantity; for bins and lepton cuts use 'process: boson'",
                        error) ||
        !us_dy_electroweak_read(card, &state->electroweak, error) ||
        !us_dy_points_read(card, request->pool, &state->points, error) ||
        !read_beams(card, &state->points, header, error) ||
        !(state->scales = us_scales_read(card, scale_names, "mass", request->pool, error)) ||
        (request->order > US_LO && !make_rules(state, request->pool, error)))
        return false;
    header->exact_scales = true;
    generator->state = state;
    us_add_integrand(generator, (struct us_mc_integrand){.name = "points", .evaluate = evaluate});
    return us_set_terms(request, terms, US_COUNT(terms), header, error) &&
           make_channels(request, state, header, error) &&
           describe_bins(&state->points, request->pool, &header->binning, error);
}

static const char *const keys[] = {US_DY_SET_KEYS, "sets", "beams", "scale", "electroweak", NULL};

const struct us_process us_drell_yan_process = {
    .name = "drell-yan", .keys = keys, .highest_order = US_NLO, .prepare = prepare};
